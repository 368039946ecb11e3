import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { nodeBody } from './request-body.js';
import type { Reply, Responder } from './responder.js';
import { routeOf } from './route-of.js';

/** Express adds these. */
export type NodeRequest = IncomingMessage & { originalUrl?: string; body?: unknown };

export type NodeHandler = (request: NodeRequest, response: ServerResponse) => void;

/**
 * Yoga has an adapter of its own, but it leaves the caller waiting when a streamed body fails,
 * and drops the connection before a refusal of a long body can be read.
 */
export function nodeHandler(responder: Responder, basePath: string): NodeHandler {
  const serve = async (incoming: NodeRequest, outgoing: ServerResponse): Promise<void> => {
    const target = incoming.originalUrl ?? incoming.url ?? '/';
    const route = routeOf(target, basePath);
    const signal = route === 'files' ? abortOnClose(outgoing) : hangUpSignal(incoming.socket);
    const url = `http://localhost${route === 'unknown' ? '/' : target}`;
    const init = { method: incoming.method, headers: headersOf(incoming), signal };
    const reply = await responder.respond({
      request: new responder.fetchAPI.Request(url, init),
      route,
      body: nodeBody(incoming),
      address: incoming.socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, ''),
    });
    // What is left of a refused body is discarded, so that its sender gets to read the refusal.
    incoming.resume();
    await send(reply, outgoing);
  };
  return (incoming, outgoing) => {
    serve(incoming, outgoing).catch(() => outgoing.destroy());
  };
}

/** A copy, since Yoga's Request writes to it. HTTP/2 names the host in a pseudo-header. */
function headersOf({ headers }: IncomingMessage): Record<string, string> {
  const copy: Record<string, string> = {};
  for (const name in headers) {
    const value = headers[name];
    if (typeof value === 'string') copy[name === ':authority' ? 'host' : name] = value;
  }
  return copy;
}

const hangUpSignals = new WeakMap<EventEmitter, AbortSignal>();

/** A signal is slow to make. Operations only look at theirs, so one connection's can share it. */
function hangUpSignal(socket: EventEmitter): AbortSignal {
  let signal = hangUpSignals.get(socket);
  if (!signal) hangUpSignals.set(socket, (signal = abortOnClose(socket)));
  return signal;
}

function abortOnClose(emitter: EventEmitter): AbortSignal {
  const controller = new AbortController();
  emitter.once('close', () => controller.abort());
  return controller.signal;
}

async function send({ status, headers, body }: Reply, outgoing: ServerResponse): Promise<void> {
  outgoing.writeHead(status, headers);
  if (body instanceof ReadableStream) await pipeline(body, outgoing);
  else outgoing.end(body);
}
