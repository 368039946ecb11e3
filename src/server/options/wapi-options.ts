import { z } from 'zod';
import { parseGridAddress, parseProxy, parseVersion } from '../../wapi/address.js';
import type { Credentials, GridOptions } from '../../wapi/options.js';
import { parseFingerprint } from '../../wapi/transport/tls-connector.js';
import { ACCOUNT_NAME } from './scopes.js';
import { expecting, flag, text, textParsedBy, wholeNumber } from './field-checks.js';

export const pemCertificate = text.includes('-----BEGIN CERTIFICATE-----', {
  error: 'must hold a PEM certificate; "openssl x509 -inform der" converts a binary one.',
});

const namedAccount = z.strictObject(
  {
    /** What follows `as:` in a scope. Case does not matter. */
    name: text
      .regex(ACCOUNT_NAME, 'needs a name of letters, digits, ".", "_", "@" and "-".')
      .toLowerCase(),
    username: text,
    password: text,
  },
  expecting('a name, a user name and a password'),
);

const accounts = z
  .array(namedAccount, expecting('a list of accounts'))
  .refine(
    (list) => new Set(list.map(({ name }) => name)).size === list.length,
    'holds the same name twice.',
  );

export const wapiOptions = z.strictObject(
  {
    url: textParsedBy(parseGridAddress),
    version: textParsedBy(parseVersion).optional(),
    username: text.optional(),
    password: text.optional(),
    /** Further grid accounts, for callers with the scope `as:NAME`. */
    accounts: accounts.optional(),
    /** An HTTP proxy through which the grid is reached. It may hold a password. */
    proxy: textParsedBy(parseProxy).optional(),
    /** PEM text. */
    ca: pemCertificate.optional(),
    fingerprint: textParsedBy(parseFingerprint).optional(),
    insecure: flag.optional(),
    /** Unset, the size is learnt from the grid's speed. */
    batchSize: wholeNumber().optional(),
    concurrency: wholeNumber().optional(),
    timeoutMs: wholeNumber().optional(),
    queueSize: wholeNumber().optional(),
    maxSessions: wholeNumber().optional(),
  },
  expecting('an object'),
);

export type WapiOptions = z.output<typeof wapiOptions>;

export function serviceAccount({ username, password }: WapiOptions): Credentials | undefined {
  return username === undefined || password === undefined ? undefined : { username, password };
}

export function toGridOptions(wapi: WapiOptions): GridOptions {
  return { ...wapi, account: serviceAccount(wapi) };
}
