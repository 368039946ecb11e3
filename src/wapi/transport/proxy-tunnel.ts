import { Socket } from 'node:net';
import { Client, type buildConnector } from 'undici';
import type { ProxyAddress } from '../address.js';
import { toError } from '../gateway-error.js';

/** The proxy gave no tunnel to the grid, so nothing has reached the grid. */
export class ProxyError extends Error {
  override readonly name = 'ProxyError';

  constructor(
    /** The proxy's status, or the reason why it gave none. */
    readonly outcome: number | Error,
  ) {
    super('The proxy gave no tunnel to the grid.');
  }
}

/**
 * Makes `connect` run its TLS handshake through a CONNECT tunnel, so that the certificate that it
 * sees is the grid's. undici's ProxyAgent would do the handshake itself, and skip our checks.
 */
export function throughProxy(
  connect: buildConnector.connector,
  proxy: ProxyAddress,
  timeoutMs: number,
): buildConnector.connector {
  return (target, callback) => {
    openTunnel(proxy, authorityOf(target), timeoutMs).then(
      (httpSocket) => {
        if (target.protocol === 'https:') connect({ ...target, httpSocket }, callback);
        else callback(null, httpSocket);
      },
      (error: unknown) => {
        callback(error instanceof ProxyError ? error : new ProxyError(toError(error)), null);
      },
    );
  };
}

function authorityOf({ protocol, hostname, port }: buildConnector.Options): string {
  const host = hostname.includes(':') ? `[${hostname}]` : hostname;
  return `${host}:${port || (protocol === 'https:' ? 443 : 80)}`;
}

async function openTunnel(
  { origin, authorization }: ProxyAddress,
  authority: string,
  timeoutMs: number,
): Promise<Socket> {
  const client = new Client(origin, { connect: { timeout: timeoutMs } });
  try {
    const { statusCode, socket } = await client.connect({
      path: authority,
      headers: { host: authority, ...(authorization && { 'proxy-authorization': authorization }) },
      signal: AbortSignal.timeout(timeoutMs),
    });
    if (statusCode === 200 && socket instanceof Socket) return socket;
    socket.on('error', () => undefined).destroy();
    throw new ProxyError(statusCode);
  } finally {
    void client.destroy();
  }
}
