import { isUtf8 } from 'node:buffer';
import { unauthenticated, type Caller } from './caller.js';
import { FULL_ACCESS } from './scopes.js';

/** Reads the caller's Basic credentials. Only the grid can tell whether they are right. */
export function gridLogin(authorization: string | null): Caller {
  const bytes = Buffer.from(/^Basic +(\S+)$/i.exec(authorization ?? '')?.[1] ?? '', 'base64');
  // Python's requests and a browser's btoa() send Latin-1.
  const login = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  const [, username, password] = /^([^:]+):(.+)$/.exec(login) ?? [];
  if (username === undefined || password === undefined) {
    throw unauthenticated('Basic', 'Log in with your grid user name and password (HTTP Basic).');
  }
  return { name: username, access: FULL_ACCESS, credentials: { username, password } };
}
