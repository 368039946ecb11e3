import type { Plugin } from 'graphql-yoga';
import { z } from 'zod';
import type { Snapshot } from '../../model/snapshot.js';
import { typeMatcher } from '../../model/type-pattern.js';
import { LOG_LEVELS, type Logger } from '../telemetry/logger.js';
import { authOptions } from './auth-options.js';
import { expecting, flag, text, textParsedBy, wholeNumber } from './field-checks.js';
import { DEFAULT_LIMITS } from './limits.js';
import { faultsOf, OptionsError, type OptionFault } from './options-error.js';
import { wapiOptions } from './wapi-options.js';

const limits = z.strictObject({
  maxBodyBytes: wholeNumber().default(DEFAULT_LIMITS.maxBodyBytes),
  maxUploadBytes: wholeNumber(1, Number.MAX_SAFE_INTEGER).default(DEFAULT_LIMITS.maxUploadBytes),
  maxTokens: wholeNumber().default(DEFAULT_LIMITS.maxTokens),
  maxBatch: wholeNumber().default(DEFAULT_LIMITS.maxBatch),
  maxDepth: wholeNumber(1, 200).default(DEFAULT_LIMITS.maxDepth),
  maxAliases: wholeNumber().default(DEFAULT_LIMITS.maxAliases),
  maxFields: wholeNumber().default(DEFAULT_LIMITS.maxFields),
  maxMergeCost: wholeNumber().default(DEFAULT_LIMITS.maxMergeCost),
  maxInValues: wholeNumber().default(DEFAULT_LIMITS.maxInValues),
  maxRows: wholeNumber().default(DEFAULT_LIMITS.maxRows),
  maxReads: wholeNumber().default(DEFAULT_LIMITS.maxReads),
  maxScanRows: wholeNumber().default(DEFAULT_LIMITS.maxScanRows),
  rateLimit: wholeNumber(0).default(DEFAULT_LIMITS.rateLimit),
});

const origin = text
  .refine((value) => /^https?:\/\/[^/*@?#]+\/?$/i.test(value) && URL.canParse(value), {
    error: 'must list whole origins, such as https://portal.example.com, with no path or "*".',
  })
  .transform((value) => new URL(value).origin);

const hostName = text
  .regex(/^[\w.-]+$/, 'must list host names, with no scheme, port or "*".')
  .toLowerCase();

const notManifest = expecting('a JSON object of operation texts by id');

const persistedOperations = z
  .strictObject({
    /** Operation texts by id, as graphql-codegen's client preset writes them. */
    manifest: z.record(z.string(), z.string(notManifest), notManifest).optional(),
    /** Refuse every operation that the manifest lacks. */
    only: flag.default(false),
  })
  .refine(({ manifest, only }) => manifest !== undefined || !only, {
    path: ['manifest'],
    error: 'is required for an allow-list.',
  });

function isObjectOrFunction(value: unknown): boolean {
  return value instanceof Object;
}

export const gatewayOptions = z.strictObject(
  {
    wapi: wapiOptions,
    /** Stands in for the grid's `_schema`. A function is asked again at each reload. */
    snapshot: z
      .custom<Snapshot | (() => Snapshot | Promise<Snapshot>)>(
        isObjectOrFunction,
        expecting('a snapshot, or a function that returns one'),
      )
      .optional(),
    /** The WAPI types to expose, as in `record:*,zone_*,!record:rpz:*`. */
    objects: textParsedBy(typeMatcher).optional(),
    /** The WAPI fields to take out of the schema, with commas between. */
    hiddenFields: text.optional(),
    auth: authOptions.default({ mode: 'grid' }),
    readOnly: flag.default(false),
    /** What a delete does, unless it says otherwise, when other objects would go along. */
    deleteCascades: flag.default(true),
    federation: flag.default(false),
    explorer: flag.default(true),
    /** `true` compiles a query once it has been repeated; `'always'`, on first sight. */
    jit: z.literal([true, false, 'always'], expecting('true, false or always')).default(true),
    limits: limits.prefault({}),
    persistedOperations: persistedOperations.optional(),
    corsOrigins: z.array(origin, expecting('a list of origins')).default([]),
    allowedHosts: z.array(hostName, expecting('a list of host names')).default([]),
    /** What stands before `/graphql`, `/files`, `/healthz`, `/readyz` and `/metrics`. */
    basePath: z
      .string(expecting('text'))
      .regex(/^(\/[\w.~-]+)*\/?$/, 'must be a path such as /ipam.')
      .transform((path) => path.replace(/\/$/, ''))
      .default(''),
    redisUrl: text.regex(/^rediss?:\/\/./, 'must be a redis:// or rediss:// URL.').optional(),
    /** Takes the place of the JSON log on standard output. A pino logger fits. */
    logger: z.custom<Logger>(isObjectOrFunction, expecting('a logger')).optional(),
    logLevel: z.enum(LOG_LEVELS, expecting(`one of ${LOG_LEVELS.join(', ')}`)).default('info'),
    /** Yoga and Envelop plugins. They see a request once its caller is admitted. */
    plugins: z
      .array(
        z.custom<Plugin>(isObjectOrFunction, expecting('a plugin')),
        expecting('a list of plugins'),
      )
      .default([]),
    /** Adds fields of your own to the schema, at start and at each reload. */
    extendSchema: z
      .custom<(...parts: never[]) => void>(
        (value) => typeof value === 'function',
        expecting('a function'),
      )
      .optional(),
  },
  expecting('an object'),
);

export type GatewayOptions = z.input<typeof gatewayOptions>;
export type GatewayConfig = z.output<typeof gatewayOptions>;

/** Apart from the rest, so that a missing account is reported beside any other fault. */
const accountNeeds = z.object({
  wapi: z.object({ username: z.unknown().optional(), password: z.unknown().optional() }),
  auth: z.object({ mode: z.unknown() }).default({ mode: 'grid' }),
  snapshot: z.unknown().optional(),
});

export function accountFaults(options: unknown): OptionFault[] {
  const { data } = accountNeeds.safeParse(options);
  if (!data || (data.auth.mode === 'grid' && data.snapshot !== undefined)) return [];
  const use = data.snapshot === undefined ? "reads the grid's schema" : "does the callers' work";
  return (['username', 'password'] as const)
    .filter((name) => data.wapi[name] === undefined)
    .map((name) => ({
      option: `wapi.${name}`,
      problem: `is required: the service account ${use}.`,
    }));
}

export function checkGatewayOptions(options: unknown): GatewayConfig {
  const { data, error } = gatewayOptions.safeParse(options);
  const faults = [...faultsOf(error), ...accountFaults(options)];
  if (!data || faults.length > 0) throw new OptionsError(faults);
  return data;
}
