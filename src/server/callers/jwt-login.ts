import { errors, jwtVerify, type JWTPayload } from 'jose';
import { LRUCache } from 'lru-cache';
import type { Access } from '../../planning/operation.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { Credentials } from '../../wapi/options.js';
import type { JwtOptions } from '../options/auth-options.js';
import type { Logger } from '../telemetry/logger.js';
import { bearerToken, unauthenticated, type Authenticate } from './caller.js';
import { issuerKeys } from './issuer-keys.js';
import { accessOf, parseScope, type Scope } from './scopes.js';

const CLOCK_TOLERANCE_SECONDS = 30;

export function jwtLogin(
  options: JwtOptions,
  credentials: Credentials,
  logger: Logger,
): Authenticate {
  const keys = issuerKeys(options, logger);
  const checks = {
    issuer: options.issuer,
    audience: options.audience,
    requiredClaims: ['exp'],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  const accessByScopes = new LRUCache<string, Access>({
    max: 200,
    memoMethod: (scopes) => accessOf(scopes.split(' ').flatMap(scopeIfOurs)),
  });
  return async (authorization) => {
    const token = bearerToken(authorization, 'your access token');
    const { payload } = await jwtVerify(token, keys, checks).catch(refuse);
    const name = [payload.sub, payload.client_id, payload.azp].find((id) => typeof id === 'string');
    if (!name) throw unauthenticated('Bearer', 'The token names no caller ("sub" or "client_id").');
    return { name, access: accessByScopes.memo(scopesOf(payload, options)), credentials };
  };
}

function refuse(error: unknown): never {
  if (error instanceof GatewayError) throw error;
  const cause = error instanceof errors.JOSEError ? error.message : 'it cannot be verified';
  throw unauthenticated('Bearer', `The token was refused: ${cause}.`);
}

function scopesOf(payload: JWTPayload, { scopeClaim }: JwtOptions): string {
  const claim = scopeClaim === undefined ? (payload.scope ?? payload.scp) : payload[scopeClaim];
  return [claim]
    .flat()
    .filter((scope) => typeof scope === 'string')
    .join(' ');
}

/** A token also carries scopes that are meant for others, such as `openid`. */
function scopeIfOurs(scope: string): Scope[] {
  try {
    return [parseScope(scope)];
  } catch {
    return [];
  }
}
