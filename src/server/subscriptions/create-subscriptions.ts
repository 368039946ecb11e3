import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { handleProtocols } from 'graphql-ws';
import { WebSocketServer } from 'ws';
import { GatewayError, toError } from '../../wapi/gateway-error.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import type { GatewayParts } from '../gateway-parts.js';
import type { RunInProcess } from '../in-process.js';
import type { GatewayPlugin } from '../plugins/gateway-plugin.js';
import { routeOf } from '../request-state.js';
import { OpenStreams, shuttingDown } from './open-streams.js';
import { Slots } from './slots.js';
import { GOING_AWAY, SocketSession } from './socket-session.js';
import { useSubscriptions } from './use-subscriptions.js';

export type UpgradeHandler = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

export interface Subscriptions {
  readonly plugin: GatewayPlugin;
  readonly upgrade: UpgradeHandler;
  /** Ends every subscription and WebSocket, and refuses new ones. It may be called again. */
  readonly close: () => Promise<void>;
}

/** What belongs to the handshake or to one request, and not to every operation of a socket. */
const OWN_HEADERS = /^(?:connection|upgrade|sec-websocket-.*|content-.*|idempotency-key|:.*)$/;

const STATUS_BY_CODE = new Map([
  ['FORBIDDEN', 403],
  ['GRID_UNAVAILABLE', 503],
]);

export function createSubscriptions(parts: GatewayParts, run: RunInProcess): Subscriptions {
  const { config, admission, events, metrics } = parts;
  const streams = new OpenStreams(config.limits);
  const slots = new Slots('WebSockets', config.limits);
  const sessions = new Set<SocketSession>();
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    autoPong: false,
    maxPayload: config.limits.maxBodyBytes,
    handleProtocols,
  });
  let closing: Promise<void> | undefined;
  // A document that was valid may no longer be, so its client must send it again.
  events.on('reload', () => streams.endAll());
  metrics.watchSubscriptions(() => ({ subscriptions: streams.count, sockets: sessions.size }));

  /** The login is checked later, since a browser can send it only in its first message. */
  function checkHandshake(request: IncomingMessage): Headers {
    if (routeOf(request.url ?? '/', config.basePath) !== 'graphql') {
      throw new HttpRefusal(404, 'NOT_FOUND', `GraphQL is served at ${config.basePath}/graphql.`);
    }
    if (closing) throw shuttingDown();
    const headers = new Headers();
    for (const [name, value] of Object.entries(request.headers)) {
      if (typeof value === 'string' && !OWN_HEADERS.test(name)) headers.set(name, value);
    }
    admission.checkSite(headers);
    return headers;
  }

  async function close(): Promise<void> {
    streams.close();
    const { message } = shuttingDown();
    await Promise.all([...sessions].map((session) => session.end(GOING_AWAY, message)));
  }

  return {
    plugin: useSubscriptions(parts, streams),
    upgrade(request, socket, head) {
      try {
        const headers = checkHandshake(request);
        const address = request.socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, '');
        server.handleUpgrade(request, socket, head, (webSocket) => {
          const session = new SocketSession(webSocket, { parts, run, slots, headers, address });
          sessions.add(session);
          webSocket.once('close', () => sessions.delete(session));
        });
      } catch (error) {
        refuse(socket, error);
      }
    },
    close: () => (closing ??= close()),
  };
}

function refuse(socket: Duplex, error: unknown): void {
  const code = error instanceof GatewayError ? error.code : 'BAD_USER_INPUT';
  const status = error instanceof HttpRefusal ? error.status : (STATUS_BY_CODE.get(code) ?? 400);
  const body = JSON.stringify({
    errors: [{ message: toError(error).message, extensions: { code } }],
  });
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`,
    'connection: close',
    'content-type: application/json; charset=utf-8',
    `content-length: ${Buffer.byteLength(body)}`,
  ];
  socket.on('error', () => socket.destroy());
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}
