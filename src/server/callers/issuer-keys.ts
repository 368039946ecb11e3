import { createRemoteJWKSet, errors, type JWTVerifyGetKey } from 'jose';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { GatewayError, toError } from '../../wapi/gateway-error.js';
import type { JwtOptions } from '../options/auth-options.js';
import { isSecureUrl } from '../options/field-checks.js';
import type { Logger } from '../telemetry/logger.js';

const DISCOVERY_TIMEOUT_MS = 5000;
const RETRY_SECONDS = 5;

const openIdConfiguration = z.object({ jwks_uri: z.string().refine(isSecureUrl) });

/** Finds the keys on first use, so that the gateway starts while the issuer is away. */
export function issuerKeys({ issuer, jwksUrl }: JwtOptions, logger: Logger): JWTVerifyGetKey {
  const keySets = new LRUCache<string, JWTVerifyGetKey>({
    max: 1,
    fetchMethod: async () => createRemoteJWKSet(new URL(jwksUrl ?? (await discover(issuer)))),
  });
  return async (header, token) => {
    try {
      return await (
        await keySets.forceFetch(issuer)
      )(header, token);
    } catch (error) {
      if (isFaultOfToken(error)) throw error;
      logger.warn({ issuer, cause: toError(error).message }, 'issuer keys unavailable');
      throw new GatewayError(
        'GRID_UNAVAILABLE',
        'The gateway cannot fetch the keys of JWT_ISSUER, so it cannot check your token.',
        { retryAfterSeconds: RETRY_SECONDS },
      );
    }
  };
}

function isFaultOfToken(error: unknown): boolean {
  return (
    error instanceof errors.JWKSNoMatchingKey ||
    error instanceof errors.JWKSMultipleMatchingKeys ||
    error instanceof errors.JOSENotSupported
  );
}

async function discover(issuer: string): Promise<string> {
  const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const response = await fetch(url, { signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS) });
  const { data } = openIdConfiguration.safeParse(await response.json().catch(() => undefined));
  if (data) return data.jwks_uri;
  throw new Error(`${url} answered ${response.status} and no https jwks_uri; set JWT_JWKS_URL.`);
}
