import { errors, type JWTPayload } from 'jose';
import { LRUCache } from 'lru-cache';
import { GatewayError, toError } from '../../wapi/gateway-error.js';
import { callerOf, rightsOf, type Rights } from '../caller.js';
import type { JwtOptions } from '../options/auth-options.js';
import { parseGrant, parseScope, splitScopes } from '../options/scopes.js';
import {
  bearerToken,
  unauthenticated,
  type Authenticate,
  type LoginParts,
} from './authenticate.js';
import { checkExclusions } from './check-scopes.js';
import { Issuer } from './issuer.js';

const REMEMBERED_CLAIMS = 200;

export function jwtLogin(options: JwtOptions, parts: LoginParts): Authenticate {
  const issuer = new Issuer(options, parts.logger);
  const rightsByClaim = new LRUCache<string, Rights | GatewayError>({
    max: REMEMBERED_CLAIMS,
    memoMethod: (claim) => rightsOrRefusal(claim, parts),
  });
  let checkedAgainst = parts.model();
  return async (authorization) => {
    const token = bearerToken(authorization, 'your access token');
    const payload = await issuer.verify(token).catch(refuse);
    const name = [payload.sub, payload.client_id, payload.azp].find((id) => typeof id === 'string');
    if (!name) throw unauthenticated('Bearer', 'The token names no caller ("sub" or "client_id").');
    if (checkedAgainst !== parts.model()) rightsByClaim.clear();
    checkedAgainst = parts.model();
    const rights = rightsByClaim.memo(scopeClaimOf(payload, options));
    if (rights instanceof GatewayError) throw rights;
    return callerOf(name, rights, (payload.exp ?? 0) * 1000);
  };
}

function refuse(error: unknown): never {
  if (error instanceof GatewayError) throw error;
  const cause = error instanceof errors.JOSEError ? error.message : 'it cannot be verified';
  throw unauthenticated('Bearer', `The token was refused: ${cause}.`);
}

function scopeClaimOf(payload: JWTPayload, { scopeClaim }: JwtOptions): string {
  const claim = scopeClaim === undefined ? (payload.scope ?? payload.scp) : payload[scopeClaim];
  return [claim]
    .flat()
    .filter((scope) => typeof scope === 'string')
    .join(' ');
}

function rightsOrRefusal(
  claim: string,
  { config, model, logger }: LoginParts,
): Rights | GatewayError {
  try {
    const grant = parseGrant(claim.split(/\s+/).flatMap(splitScopes).filter(isMeantForUs));
    const { faults, warnings } = checkExclusions(grant, model());
    if (faults.length > 0) throw new Error(faults.join(' '));
    for (const warning of warnings) logger.warn({}, `A token's scopes: ${warning}`);
    return rightsOf(grant, config.wapi);
  } catch (error) {
    const cause = toError(error).message;
    return new GatewayError('FORBIDDEN', `The token's scopes were refused. ${cause}`);
  }
}

/**
 * A token also carries scopes for others, such as `openid`, and those are passed over. A word that
 * was meant to narrow the caller's rights is not, however malformed: the token is refused for it.
 */
function isMeantForUs(word: string): boolean {
  if (/^!|(?:^|[;'"])as[:=]/i.test(word)) return true;
  try {
    parseScope(word);
    return true;
  } catch {
    return false;
  }
}
