import {
  createRemoteJWKSet,
  decodeProtectedHeader,
  errors,
  jwtVerify,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
} from 'jose';
import { z } from 'zod';
import { GatewayError, toError } from '../../wapi/gateway-error.js';
import { isSecureUrl, type JwtOptions } from '../options/auth-options.js';
import type { Logger } from '../options/gateway-options.js';

const CLOCK_TOLERANCE_SECONDS = 30;
const DISCOVERY_TIMEOUT_MS = 5000;
/** How long a key that the issuer has withdrawn may still be believed. */
const KEYS_LIFE_MS = 10 * 60_000;
/** Anyone can send a token with an unknown key, so that may cause a fetch only this often. */
const SHORTEST_PAUSE_MS = 5000;
/** The pause after one failed fetch, after two in a row, and so on. */
const BACK_OFF_MS = [0, 1000, 2000, 4000];

const openIdConfiguration = z.object({ jwks_uri: z.string().refine(isSecureUrl) });

interface Keys {
  readonly find: JWTVerifyGetKey;
  readonly url: string;
  readonly fetchedAt: number;
}

/**
 * Checks tokens against the keys that `JWT_ISSUER` publishes. They are first fetched for the first
 * token, so that the gateway starts while the issuer is away. jose could time the fetches, but it
 * neither backs off nor follows a `jwks_uri` that has moved.
 */
export class Issuer {
  private readonly checks: JWTVerifyOptions;
  private keys: Keys | undefined;
  private fetching: Promise<Keys> | undefined;
  private failures = 0;
  private pausedUntil = 0;

  constructor(
    private readonly options: JwtOptions,
    private readonly logger: Logger,
  ) {
    const { issuer, audience } = options;
    const clockTolerance = CLOCK_TOLERANCE_SECONDS;
    this.checks = { issuer, audience, requiredClaims: ['exp'], clockTolerance };
  }

  /** Rejects with jose's error for a bad token, and with a GatewayError while there are no keys. */
  async verify(token: string): Promise<JWTPayload> {
    try {
      return await this.verifyByKeys(token, KEYS_LIFE_MS);
    } catch (error) {
      const mayHaveNewKey =
        error instanceof errors.JWKSNoMatchingKey ||
        (error instanceof errors.JWSSignatureVerificationFailed && !namesItsKey(token));
      if (!mayHaveNewKey) throw error;
      return this.verifyByKeys(token, SHORTEST_PAUSE_MS);
    }
  }

  private async verifyByKeys(token: string, maxAgeMs: number): Promise<JWTPayload> {
    const findKey: JWTVerifyGetKey = async (...parts) =>
      (await this.keysNoOlderThan(maxAgeMs)).find(...parts);
    try {
      return (await jwtVerify(token, findKey, this.checks)).payload;
    } catch (error) {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      for await (const key of error) {
        try {
          return (await jwtVerify(token, key, this.checks)).payload;
        } catch (refusal) {
          if (!(refusal instanceof errors.JWSSignatureVerificationFailed)) throw refusal;
        }
      }
      throw new errors.JWSSignatureVerificationFailed();
    }
  }

  private async keysNoOlderThan(maxAgeMs: number): Promise<Keys> {
    if (this.keys && Date.now() - this.keys.fetchedAt < maxAgeMs) return this.keys;
    if (Date.now() < this.pausedUntil) throw unavailable();
    this.fetching ??= this.fetchKeys().finally(() => (this.fetching = undefined));
    return this.fetching;
  }

  private async fetchKeys(): Promise<Keys> {
    try {
      const url = await this.keysUrl();
      const never = { cacheMaxAge: Infinity, cooldownDuration: Infinity };
      const find = createRemoteJWKSet(new URL(url), never);
      await find.reload();
      this.failures = 0;
      return (this.keys = { find, url, fetchedAt: Date.now() });
    } catch (error) {
      this.pausedUntil = Date.now() + (BACK_OFF_MS[this.failures] ?? SHORTEST_PAUSE_MS);
      this.failures += 1;
      const cause = toError(error).message;
      this.logger.warn({ issuer: this.options.issuer, cause }, 'issuer keys unavailable');
      throw unavailable();
    }
  }

  private async keysUrl(): Promise<string> {
    try {
      return this.options.jwksUrl ?? (await discover(this.options.issuer));
    } catch (error) {
      if (this.keys) return this.keys.url;
      throw error;
    }
  }
}

function namesItsKey(token: string): boolean {
  return decodeProtectedHeader(token).kid !== undefined;
}

function unavailable(): GatewayError {
  return new GatewayError(
    'GRID_UNAVAILABLE',
    'The gateway cannot fetch the keys of JWT_ISSUER, so it cannot check your token.',
    { retryAfterSeconds: SHORTEST_PAUSE_MS / 1000 },
  );
}

async function discover(issuer: string): Promise<string> {
  const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const response = await fetch(url, { signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS) });
  const { data } = openIdConfiguration.safeParse(await response.json().catch(() => undefined));
  if (data) return data.jwks_uri;
  throw new Error(`${url} answered ${response.status} and no https jwks_uri; set JWT_JWKS_URL.`);
}
