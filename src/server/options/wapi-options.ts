import { z } from 'zod';
import { DEFAULT_OPERATION_LIMITS } from '../../planning/operation.js';
import { parseGridAddress, parseVersion } from '../../wapi/address.js';
import type { Credentials, GridOptions } from '../../wapi/options.js';
import { parseFingerprint } from '../../wapi/transport/tls-connector.js';
import { expecting, flag, text, textParsedBy, wholeNumber } from './field-checks.js';

export const pemCertificate = text.includes('-----BEGIN CERTIFICATE-----', {
  error: 'must hold a PEM certificate; "openssl x509 -inform der" converts a binary one.',
});

export const wapiOptions = z.strictObject(
  {
    url: textParsedBy(parseGridAddress),
    version: textParsedBy(parseVersion).optional(),
    username: text.optional(),
    password: text.optional(),
    /** PEM text. */
    ca: pemCertificate.optional(),
    fingerprint: textParsedBy(parseFingerprint).optional(),
    insecure: flag.optional(),
    batchSize: wholeNumber().default(DEFAULT_OPERATION_LIMITS.batchSize),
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
