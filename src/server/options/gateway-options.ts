import { z } from 'zod';
import type { AnyPlugin, ExtendSchema } from '../../graphql/extension.js';
import { parseHiddenFields } from '../../model/hidden-fields.js';
import type { Snapshot } from '../../model/snapshot.js';
import { typeMatcher } from '../../model/type-pattern.js';
import { accountFaults } from './account-faults.js';
import { authOptions } from './auth-options.js';
import { expecting, flag, text, textParsedBy } from './field-checks.js';
import { limitOptions } from './limits.js';
import { faultsOf, OptionsError } from './options-error.js';
import { wapiOptions } from './wapi-options.js';

const LOG_LEVELS = ['info', 'warn', 'error', 'silent'] as const;

type LogMethod = (fields: Record<string, unknown>, message: string) => void;

export interface Logger {
  readonly info: LogMethod;
  readonly warn: LogMethod;
  readonly error: LogMethod;
}

const origin = text
  .refine((value) => /^https?:\/\/[^/*@?#]+\/?$/i.test(value) && URL.canParse(value), {
    error: 'must list whole origins, such as https://portal.example.com, with no path or "*".',
  })
  .transform((value) => new URL(value).origin);

const hostName = text
  .regex(/^[\w.-]+$/, 'must list host names, with no scheme, port or "*".')
  .toLowerCase();

const notManifest = expecting('a JSON object of operation texts by id, or an Apollo manifest');

/** What Apollo's `generate-persisted-query-manifest` writes. */
const apolloManifest = z
  .looseObject({
    format: z.literal('apollo-persisted-query-manifest'),
    version: z.literal(1),
    operations: z.array(z.looseObject({ id: z.string(), body: z.string() })),
  })
  .transform(({ operations }) => Object.fromEntries(operations.map(({ id, body }) => [id, body])));

const persistedOperations = z
  .strictObject({
    /** Operation texts by id, as graphql-codegen's client preset writes them, or Apollo's manifest. */
    manifest: z.union([z.record(z.string(), z.string()), apolloManifest], notManifest).optional(),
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
    hiddenFields: textParsedBy(parseHiddenFields).optional(),
    auth: authOptions.default({ mode: 'grid' }),
    readOnly: flag.default(false),
    /** What a delete does, unless it says otherwise, when other objects would go along. */
    deleteCascades: flag.default(true),
    federation: flag.default(false),
    explorer: flag.default(true),
    /** `true` compiles a query once it has been repeated; `'always'`, on first sight. */
    jit: z.literal([true, false, 'always'], expecting('true, false or always')).default(true),
    limits: limitOptions.prefault({}),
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
        z.custom<AnyPlugin>(isObjectOrFunction, expecting('a plugin')),
        expecting('a list of plugins'),
      )
      .default([]),
    /** Adds fields of your own to the schema, at start and at each reload. */
    extendSchema: z
      .custom<ExtendSchema>((value) => typeof value === 'function', expecting('a function'))
      .optional(),
  },
  expecting('an object'),
);

export type GatewayOptions = z.input<typeof gatewayOptions>;
export type GatewayConfig = z.output<typeof gatewayOptions>;

export function checkGatewayOptions(options: unknown): GatewayConfig {
  const { data, error } = gatewayOptions.safeParse(options);
  const faults = [...faultsOf(error), ...accountFaults(options)];
  if (!data || faults.length > 0) throw new OptionsError(faults);
  return data;
}
