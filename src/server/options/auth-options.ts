import { z } from 'zod';
import { isLoopback } from '../../wapi/address.js';
import { toError } from '../../wapi/gateway-error.js';
import { EVERY_SCOPE, parseGrant } from './scopes.js';
import { expecting, flag, text } from './field-checks.js';

const SHORTEST_KEY = 16;

const scopes = z
  .array(text, expecting('a list of scopes'))
  .min(1, 'needs at least one scope, such as "read:*".')
  .superRefine((words, context) => {
    try {
      parseGrant(words);
    } catch (error) {
      context.addIssue({ code: 'custom', message: toError(error).message });
    }
  });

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
      (tokens) => new Set(tokens.map(({ key }) => bareKey(key))).size === tokens.length,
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

/** Whether keys that were fetched from this URL can be believed. */
export function isSecureUrl(value: string): boolean {
  const url = URL.parse(value);
  return url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback(url.hostname));
}

/** Quotes around a key are no part of it, whether they stand in the tokens file or in a header. */
export function bareKey(key: string): string {
  return /^(["'`])(.+)\1$/.exec(key)?.[2] ?? key;
}
