import { isIP } from 'node:net';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { GatewayConfig } from '../options/gateway-options.js';

export interface HeaderReader {
  get(name: string): string | null;
}

/**
 * Refuses what a page on another site makes a browser send, since the browser adds its saved
 * login. Browsers mark such requests with headers that a page cannot set; other clients send none.
 */
export function checkOrigin(headers: HeaderReader, { corsOrigins }: GatewayConfig): void {
  const origin = headers.get('origin');
  const site = headers.get('sec-fetch-site');
  if (site === 'same-origin' || site === 'none') return;
  if (origin !== null && corsOrigins.includes(origin)) return;
  // Over plain HTTP, browsers send no Sec-Fetch-Site except to loopback.
  if (site === null && (origin === null || URL.parse(origin)?.host === headers.get('host'))) return;
  throw new GatewayError(
    'FORBIDDEN',
    'This request came from a page on another site, which CORS_ORIGINS does not list.',
  );
}

/**
 * A page whose own name has been re-pointed at the gateway (DNS rebinding) counts as same-origin.
 * That gains it nothing where a login is needed, but under AUTH=none its name is all that tells.
 */
export function checkHost(headers: HeaderReader, { auth, allowedHosts }: GatewayConfig): void {
  if (auth.mode !== 'none' && allowedHosts.length === 0) return;
  const host = headers.get('host');
  if (host === null) return;
  const name = host.replace(/\.?(?::\d*)?$|^\[|\](?::\d*)?$/g, '').toLowerCase();
  if (name === 'localhost' || isIP(name) !== 0 || allowedHosts.includes(name)) return;
  throw new GatewayError(
    'FORBIDDEN',
    `The gateway was reached as ${JSON.stringify(name)}, which ALLOWED_HOSTS does not list.`,
  );
}
