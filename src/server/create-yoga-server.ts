import { createYoga, type CORSOptions } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { BYTES_PER_CHARACTER } from './execution/check-document.js';
import { useExplorer } from './explorer/use-explorer.js';
import type { GatewayParts } from './gateway-parts.js';
import { useIdempotencyKeys } from './idempotency/use-idempotency-keys.js';
import type { YogaServer } from './in-process.js';
import type { GatewayPlugin, ServerContext } from './plugins/gateway-plugin.js';
import { useAdmission } from './plugins/use-admission.js';
import { useBatches } from './plugins/use-batches.js';
import { useBodyChecks } from './plugins/use-body-checks.js';
import { useDocumentLimits } from './plugins/use-document-limits.js';
import { useExecution } from './plugins/use-execution.js';
import { useFileRoutes } from './plugins/use-file-routes.js';
import { useOperationContext } from './plugins/use-operation-context.js';
import { usePauses } from './plugins/use-pauses.js';
import { usePersistedOperations } from './plugins/use-persisted-operations.js';
import { usePresentedResults } from './plugins/use-presented-results.js';
import { useRequestState } from './plugins/use-request-state.js';
import { useServedSchema } from './plugins/use-served-schema.js';
import { useServiceRoutes } from './plugins/use-service-routes.js';
import { useValueLimits } from './plugins/use-value-limits.js';

const MEGABYTE = 1024 * 1024;

export function createYogaServer(parts: GatewayParts, subscriptions: GatewayPlugin): YogaServer {
  const { config } = parts;
  const { basePath, corsOrigins, limits } = config;
  return createYoga<ServerContext, object>({
    // In the order in which a request meets them.
    plugins: [
      useRequestState(parts),
      useExplorer(parts),
      useServiceRoutes(parts),
      // All that follows has a known caller.
      useAdmission(parts),
      useFileRoutes(parts),
      useBodyChecks(limits.maxBodyBytes),
      useBatches(parts),
      usePersistedOperations(config),
      useServedSchema(parts),
      useDocumentLimits(limits),
      useOperationContext(parts),
      useValueLimits(limits),
      usePauses(parts),
      useExecution(config),
      subscriptions,
      ...config.plugins,
      usePresentedResults(),
      useIdempotencyKeys(parts),
    ],
    graphqlEndpoint: `${basePath}/graphql`,
    cors: corsOrigins.length > 0 && ((request) => corsFor(request, corsOrigins)),
    batching: { limit: limits.maxBatch },
    // Yoga's default caches count their entries, whatever their size.
    parserAndValidationCache: {
      documentCache: cacheByText(32 * MEGABYTE),
      errorCache: cacheByText(4 * MEGABYTE),
    },
    landingPage: false,
    multipart: false,
    // The plugins above do these. Yoga's health check would answer any URL that ends like its own,
    // and cannot be turned off, so it gets an ending that no URL has.
    healthCheckEndpoint: '\n',
    graphiql: false,
    logging: false,
    maskedErrors: false,
    maxRequestBodySize: false,
  });
}

/** Given a list, Yoga would answer other origins with "null", which sandboxed pages match. */
function corsFor({ headers }: Request, origins: readonly string[]): CORSOptions {
  const origin = headers.get('origin') ?? '';
  const exposedHeaders = [
    'content-disposition',
    'idempotent-replayed',
    'retry-after',
    'x-request-id',
  ];
  return origins.includes(origin) && { origin, exposedHeaders, maxAge: 600 };
}

function cacheByText<Value extends object>(bytes: number): LRUCache<string, Value> {
  return new LRUCache({
    max: 1000,
    maxSize: bytes,
    sizeCalculation: (_value, text) => (text.length + 1) * BYTES_PER_CHARACTER,
  });
}
