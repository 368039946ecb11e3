import { once } from 'node:events';
import { createServer as createHttpServer, IncomingMessage, type RequestListener } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { isIPv6 } from 'node:net';
import type { Duplex } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type { Gateway } from '../server/create-gateway.js';
import { toError } from '../wapi/gateway-error.js';
import type { ListenOptions } from './settings/serve-config.js';

/** Longer than the usual 60 s of load balancers, so that the idle side to close is theirs. */
const KEEP_ALIVE_MS = 75_000;
const IDLE_SWEEP_MS = 50;
/** A request may be on its way over a connection that has only just been opened. */
const FIRST_REQUEST_MS = 250;

export interface Listener {
  readonly origin: string;
  /**
   * Stops accepting, and resolves once every request under way has had its answer. When `signal`
   * aborts, the connections that remain are cut.
   */
  drain(signal: AbortSignal): Promise<void>;
}

/**
 * A server that listens for upgrades is handed every one, with its body unread. But Java's HttpClient
 * and `curl --http2` offer h2c on ordinary requests, which must stay ordinary. Node 20 has no option
 * for that, and goes by this property.
 */
class UpgradingToWebSocketOnly extends IncomingMessage {
  declare private offersUpgrade: boolean | null;

  get upgrade(): boolean {
    if (this.method === 'CONNECT') return true;
    return this.offersUpgrade === true && /\bwebsocket\b/i.test(this.headers.upgrade ?? '');
  }

  set upgrade(value: boolean | null) {
    this.offersUpgrade = value;
  }
}

export async function listen(
  { handle, upgrade }: Pick<Gateway, 'handle' | 'upgrade'>,
  options: ListenOptions,
): Promise<Listener> {
  const { host, port, cert, key } = options;
  const plain = { IncomingMessage: UpgradingToWebSocketOnly };
  const server =
    cert === undefined ? createHttpServer(plain) : createHttpsServer({ ...plain, cert, key });
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  const sockets = new Set<Duplex>();
  let requestsUnderWay = 0;
  server.on('connection', (socket: Duplex) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
  });
  const listener: RequestListener = (request, response) => {
    if (!server.listening) response.setHeader('connection', 'close');
    requestsUnderWay += 1;
    response.once('close', () => (requestsUnderWay -= 1));
    handle(request, response);
  };
  server.on('request', listener);
  server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    requestsUnderWay += 1;
    socket.once('close', () => (requestsUnderWay -= 1));
    upgrade(request, socket, head);
  });
  try {
    await once(server.listen(port, host.replace(/^\[(.*)\]$/, '$1')), 'listening');
  } catch (error) {
    throw listenFailure(error, port, 'PORT or --port');
  }

  const address = server.address();
  const boundPort = typeof address === 'object' && address ? address.port : port;
  const scheme = cert === undefined ? 'http' : 'https';
  return {
    origin: `${scheme}://${isIPv6(host) ? `[${host}]` : host}:${boundPort}`,
    async drain(signal) {
      server.close();
      const earliestCut = Date.now() + FIRST_REQUEST_MS;
      while (sockets.size > 0 && !signal.aborted) {
        if (requestsUnderWay === 0 && Date.now() > earliestCut) break;
        await delay(IDLE_SWEEP_MS);
        server.closeIdleConnections();
      }
      // Node does not count as idle a connection that has sent nothing, or half of its headers.
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** Words a failure to listen; any other error is returned as it is. */
export function listenFailure(thrown: unknown, port: number, portSetting: string): Error {
  const error: NodeJS.ErrnoException = toError(thrown);
  if (error.syscall !== 'listen' && error.syscall !== 'getaddrinfo') return error;
  const advice: Readonly<Record<string, string>> = {
    EADDRINUSE: `Port ${port} is in use: stop what is on it, or choose another with ${portSetting}.`,
    EACCES: `This user may not listen on port ${port}: choose one above 1023 with ${portSetting}.`,
  };
  const message = advice[error.code ?? ''] ?? 'HOST is not an address of this machine.';
  return new Error(message, { cause: error });
}
