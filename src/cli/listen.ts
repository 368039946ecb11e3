import { once } from 'node:events';
import { createServer as createHttpServer, type RequestListener } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { isIPv6 } from 'node:net';
import { listenFailure } from './listen-failure.js';
import type { ListenOptions } from './settings/serve-config.js';

/** Longer than the usual 60 s of load balancers, so that the idle side to close is theirs. */
const KEEP_ALIVE_MS = 75_000;
const IDLE_SWEEP_MS = 50;

export interface Listener {
  readonly origin: string;
  /** Stops accepting, and resolves once every request under way has had its answer. */
  drain(): Promise<void>;
}

export async function listen(handle: RequestListener, options: ListenOptions): Promise<Listener> {
  const { host, port, cert, key } = options;
  const server = cert === undefined ? createHttpServer() : createHttpsServer({ cert, key });
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  const listener: RequestListener = (request, response) => {
    if (!server.listening) response.setHeader('connection', 'close');
    handle(request, response);
  };
  server.on('request', listener);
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
    async drain() {
      // close() ends only the connections that are idle at that moment.
      const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
      await once(server.close(), 'close');
      clearInterval(sweep);
    },
  };
}
