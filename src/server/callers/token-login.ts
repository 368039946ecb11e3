import { hash, timingSafeEqual } from 'node:crypto';
import type { Credentials } from '../../wapi/options.js';
import type { ApiToken } from '../options/auth-options.js';
import { bearerToken, unauthenticated, type Authenticate } from './caller.js';
import { accessOf, parseScope } from './scopes.js';

export function tokenLogin(tokens: readonly ApiToken[], credentials: Credentials): Authenticate {
  const known = tokens.map(({ name, key, scopes }) => ({
    digest: digestOf(key),
    caller: { name, access: accessOf(scopes.map(parseScope)), credentials },
  }));
  return (authorization) => {
    const offered = digestOf(bearerToken(authorization, 'your API key'));
    // Digests are of one length and every one is compared, so the time taken tells nothing.
    const [match] = known.filter(({ digest }) => timingSafeEqual(digest, offered));
    if (!match) throw unauthenticated('Bearer', 'This API key is not known to the gateway.');
    return match.caller;
  };
}

function digestOf(key: string): Buffer {
  return hash('sha256', key, 'buffer');
}
