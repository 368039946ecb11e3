import { z } from 'zod';
import { EVERY_SCOPE, parseScope } from '../callers/scopes.js';
import { expecting, flag, isSecureUrl, text, textParsedBy } from './field-checks.js';

const SHORTEST_KEY = 16;

const scopes = z
  .array(textParsedBy(parseScope), expecting('a list of scopes'))
  .min(1, 'needs at least one scope, such as "read:*".');

const apiToken = z.strictObject({
  /** The caller's name in logs. Two tokens may share one while a key is being replaced. */
  name: text,
  key: text.regex(
    new RegExp(`^[!-~]{${SHORTEST_KEY},}$`),
    `needs a key of at least ${SHORTEST_KEY} printable ASCII characters; "openssl rand -hex 32" makes one.`,
  ),
  scopes,
});

const secureUrl = text.refine(isSecureUrl, 'must be an https:// URL (http:// for loopback only).');

const tokenAuth = z.object({
  mode: z.literal('token'),
  tokens: z
    .array(apiToken, expecting('a list of tokens'))
    .min(1, 'needs at least one token.')
    .refine(
      (tokens) => new Set(tokens.map(({ key }) => key)).size === tokens.length,
      'holds the same key twice.',
    ),
});

const jwtAuth = z.object({
  mode: z.literal('jwt'),
  issuer: secureUrl,
  audience: text,
  /** By default, the `jwks_uri` of the issuer's OpenID configuration. */
  jwksUrl: secureUrl.optional(),
  /** By default `scope`, or else `scp`. */
  scopeClaim: text.optional(),
});

const noAuth = z.object({
  mode: z.literal('none'),
  scopes: scopes.default([...EVERY_SCOPE]),
  /** Also serve callers from beyond loopback. */
  allowRemote: flag.default(false),
});

export const authOptions = z.discriminatedUnion(
  'mode',
  [z.object({ mode: z.literal('grid') }), tokenAuth, jwtAuth, noAuth],
  { error: 'must be one of grid, token, jwt and none.' },
);

export type ApiToken = z.output<typeof apiToken>;
export type JwtOptions = z.output<typeof jwtAuth>;
