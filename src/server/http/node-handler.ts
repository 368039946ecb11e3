import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { Body } from './read-params.js';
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
    const hangUp = new AbortController();
    outgoing.on('close', () => {
      if (!outgoing.writableFinished) hangUp.abort();
    });
    const target = incoming.originalUrl ?? incoming.url ?? '/';
    const route = routeOf(target, basePath);
    const body = bodyOf(incoming);
    const url = `http://localhost${route === 'unknown' ? '/' : target}`;
    const init = { method: incoming.method, headers: headersOf(incoming), signal: hangUp.signal };
    const request = new responder.yoga.fetchAPI.Request(url, init);
    const address = incoming.socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, '');
    const reply = await responder.respond({ request, route, body, address });
    // What is left of a refused body is discarded, so that its sender gets to read the refusal.
    incoming.resume();
    await send(reply, outgoing);
  };
  return (incoming, outgoing) => {
    serve(incoming, outgoing).catch(() => outgoing.destroy());
  };
}

function bodyOf(incoming: NodeRequest): Body {
  if (incoming.readableEnded) return { chunks: null, parsed: incoming.body };
  return { chunks: incoming.iterator({ destroyOnReturn: false }) };
}

/** HTTP/2 names the host in a pseudo-header. */
function headersOf({ headers }: IncomingMessage): Record<string, string> {
  const named: Record<string, string> = {};
  for (const name in headers) {
    const value = headers[name];
    if (typeof value !== 'string') continue;
    if (name === ':authority') named.host = value;
    else if (!name.startsWith(':')) named[name] = value;
  }
  return named;
}

async function send({ status, headers, body }: Reply, outgoing: ServerResponse): Promise<void> {
  outgoing.writeHead(status, headers);
  if (body instanceof ReadableStream) await pipeline(body, outgoing);
  else outgoing.end(body && Buffer.from(body));
}
