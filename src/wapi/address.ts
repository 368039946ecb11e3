import { isIPv4, isIPv6 } from 'node:net';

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
