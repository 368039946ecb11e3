import { isIPv4, isIPv6 } from 'node:net';
import { unescape } from 'node:querystring';

export interface GridAddress {
  readonly origin: string;
  /** The WAPI version that the URL names. */
  readonly version: string | undefined;
}

const EXAMPLES = 'gm.example.com or https://gm.example.com/wapi/v2.12/';
const WAPI_PATH = /^(?:\/wapi(?:\/v(?<version>\d+(?:\.\d+)+))?)?\/*$/i;

/** Reads `WAPI_URL`. Its errors never quote the text, which may hold a password. */
export function parseGridAddress(text: string): GridAddress {
  const url = toUrl(text.trim());
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    throw new Error(`WAPI_URL is not a grid's address: write it as ${EXAMPLES}.`);
  }
  if (url.username !== '' || url.password !== '') {
    throw new Error('WAPI_URL holds a login: move it to WAPI_USERNAME and WAPI_PASSWORD.');
  }
  if (url.protocol === 'http:' && !isLoopback(url.hostname)) {
    throw new Error(
      `WAPI_URL would send passwords to ${url.hostname} unencrypted: use https://, as http:// is for loopback only.`,
    );
  }
  const path = WAPI_PATH.exec(url.pathname);
  if (!path || url.search !== '' || url.hash !== '') {
    throw new Error(`WAPI_URL must end with the host or the WAPI version, as in ${EXAMPLES}.`);
  }
  return { origin: url.origin, version: path.groups?.version };
}

export interface ProxyAddress {
  readonly origin: string;
  /** The value of `Proxy-Authorization`, where the URL holds a login. */
  readonly authorization: string | undefined;
}

/** Reads `WAPI_PROXY`. Its errors never quote the text, which may hold a password. */
export function parseProxy(text: string): ProxyAddress {
  const absolute = text.includes('://') ? text.trim() : `http://${text.trim()}`;
  const url = URL.canParse(absolute) ? new URL(absolute) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.pathname + url.search + url.hash !== '/') {
    throw new Error(
      'WAPI_PROXY must look like http://proxy.example.com:3128 or https://user:password@proxy.example.com, with "/", "?" and "#" in a password percent-encoded.',
    );
  }
  const login = Buffer.from(`${unescape(url.username)}:${unescape(url.password)}`);
  const hasLogin = url.username !== '' || url.password !== '';
  return {
    origin: url.origin,
    authorization: hasLogin ? `Basic ${login.toString('base64')}` : undefined,
  };
}

/** An http:// grid is on loopback, and its passwords must not leave the host by way of a proxy. */
export function checkProxyRoute(gridOrigin: string, proxy: string): void {
  const { hostname } = new URL(parseProxy(proxy).origin);
  if (gridOrigin.startsWith('https:') || isLoopback(hostname)) return;
  throw new Error(
    `WAPI_PROXY would send passwords to ${hostname} unencrypted: use an https:// WAPI_URL, or no proxy.`,
  );
}

function toUrl(text: string): URL | undefined {
  const address = isIPv6(text) ? `[${text}]` : text;
  const absolute = address.includes('://') ? address : `https://${address}`;
  return URL.canParse(absolute) ? new URL(absolute) : undefined;
}

export function isLoopback(hostname: string): boolean {
  if (isIPv4(hostname)) return hostname.startsWith('127.');
  return ['localhost', '::1', '[::1]'].includes(hostname.toLowerCase());
}

/** Reads `WAPI_VERSION`, with or without its `v`. */
export function parseVersion(text: string): string {
  const version = /^v?(\d+(?:\.\d+)+)$/i.exec(text.trim())?.[1];
  if (version === undefined) {
    throw new Error(`WAPI_VERSION must be a version such as 2.12, not "${text}".`);
  }
  return version;
}

/** Orders 2.2 before 2.13, which the grid's own list does not. */
export function compareVersions(left: string, right: string): number {
  return left.localeCompare(right, 'en', { numeric: true });
}
