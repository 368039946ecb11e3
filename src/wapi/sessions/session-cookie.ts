import type { HttpHeaders } from '../transport/exchange.js';

const DEFAULT_TIMEOUT_SECONDS = 600;
/** A cookie is given up early, since one that has expired costs a 401, which may count. */
const USABLE_SHARE = 0.9;

/** The `ibapauth=…` pair that an answer sets, quotes and all. */
export function findCookie(headers: HttpHeaders): string | undefined {
  const set = headers['set-cookie'];
  if (set === undefined) return undefined;
  const line = typeof set === 'string' ? set : set.findLast((each) => each.startsWith('ibapauth='));
  return /^ibapauth=(?:"[^"]+"|[^;"]+)/.exec(line ?? '')?.[0];
}

/** How long to use a cookie after its login. It is not known that use prolongs a session. */
export function usableLifeMs(cookie: string): number {
  const seconds = Number(/[",=]timeout=(\d+)/.exec(cookie)?.[1] ?? DEFAULT_TIMEOUT_SECONDS);
  return seconds * 1000 * USABLE_SHARE;
}
