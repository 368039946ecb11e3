import { isUtf8 } from 'node:buffer';
import { hash, timingSafeEqual } from 'node:crypto';
import { isLoopback } from '../../wapi/address.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { callerOf, rightsOf, type Caller, type Rights } from '../caller.js';
import { bareKey, type ApiToken } from '../options/auth-options.js';
import { FULL_ACCESS, parseGrant } from '../options/scopes.js';
import type { WapiOptions } from '../options/wapi-options.js';
import {
  bearerToken,
  unauthenticated,
  type Authenticate,
  type LoginParts,
} from './authenticate.js';

/** The way of logging in that `AUTH` names. */
export async function createLogin(parts: LoginParts): Promise<Authenticate> {
  const { auth, wapi } = parts.config;
  switch (auth.mode) {
    case 'grid':
      return gridLogin;
    case 'token':
      return tokenLogin(auth.tokens, wapi);
    case 'jwt':
      return (await import('./jwt-login.js')).jwtLogin(auth, parts);
    case 'none':
      return noLogin(rightsOf(parseGrant(auth.scopes), wapi), auth.allowRemote);
  }
}

/** Reads the caller's Basic credentials. Only the grid can tell whether they are right. */
function gridLogin(authorization: string | null): Caller {
  const bytes = Buffer.from(/^Basic +(\S+)$/i.exec(authorization ?? '')?.[1] ?? '', 'base64');
  // Python's requests and a browser's btoa() send Latin-1.
  const login = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  const [, username, password] = /^([^:]+):(.+)$/.exec(login) ?? [];
  if (username === undefined || password === undefined) {
    throw unauthenticated('Basic', 'Log in with your grid user name and password (HTTP Basic).');
  }
  const credentials = { username, password };
  return callerOf(username, { access: FULL_ACCESS, credentials, digest: 'grid' });
}

function tokenLogin(tokens: readonly ApiToken[], wapi: WapiOptions): Authenticate {
  const digestOf = (key: string): Buffer => hash('sha256', bareKey(key), 'buffer');
  const known = tokens.map(({ name, key, scopes }) => ({
    digest: digestOf(key),
    caller: callerOf(name, rightsOf(parseGrant(scopes), wapi)),
  }));
  return (authorization) => {
    const offered = digestOf(bearerToken(authorization, 'your API key'));
    // Digests are of one length and every one is compared, so the time taken tells nothing.
    const [match] = known.filter(({ digest }) => timingSafeEqual(digest, offered));
    if (!match) throw unauthenticated('Bearer', 'This API key is not known to the gateway.');
    return match.caller;
  };
}

/** A gateway in its user's own server cannot see what that server listens on, only who calls. */
function noLogin(rights: Rights, allowRemote: boolean): Authenticate {
  return (_authorization, address) => {
    if (address !== undefined && !allowRemote && !isLoopback(address)) {
      throw new GatewayError(
        'FORBIDDEN',
        'With AUTH=none the gateway serves loopback only, unless AUTH_NONE_ALLOW_REMOTE is set.',
      );
    }
    return callerOf(`anonymous@${address ?? 'local'}`, rights);
  };
}
