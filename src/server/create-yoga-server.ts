import { createYoga, type CORSOptions, type YogaServerInstance } from 'graphql-yoga';
import { useExplorer } from './explorer/use-explorer.js';
import type { GatewayParts } from './gateway-parts.js';
import type { ServerContext } from './plugins/gateway-plugin.js';
import { useAdmission } from './plugins/use-admission.js';
import { useAnswers } from './plugins/use-answers.js';
import { useFileRoutes } from './plugins/use-file-routes.js';
import { useOperations } from './plugins/use-operations.js';
import { useRequestParams } from './plugins/use-request-params.js';
import { useServiceRoutes } from './plugins/use-service-routes.js';

export function createYogaServer(parts: GatewayParts): YogaServerInstance<ServerContext, object> {
  const { basePath, corsOrigins, limits } = parts.config;
  const exposedHeaders = ['content-disposition', 'retry-after', 'x-request-id'];
  // Given a list, Yoga would answer other origins with "null", which sandboxed pages match.
  const corsFor = ({ headers }: Request): CORSOptions => {
    const origin = headers.get('origin') ?? '';
    return corsOrigins.includes(origin) && { origin, exposedHeaders, maxAge: 600 };
  };
  return createYoga<ServerContext, object>({
    graphqlEndpoint: `${basePath}/graphql`,
    healthCheckEndpoint: `${basePath}/healthz`,
    cors: corsOrigins.length > 0 && corsFor,
    landingPage: false,
    multipart: false,
    // The plugins below do these in their own way.
    graphiql: false,
    logging: false,
    maskedErrors: false,
    maxRequestBodySize: false,
    parserAndValidationCache: false,
    // In the order in which a request meets them. All that follows admission has a known caller.
    plugins: [
      useExplorer(parts),
      useServiceRoutes(parts),
      useAdmission(parts),
      useFileRoutes(parts),
      useRequestParams(limits.maxBodyBytes),
      useOperations(parts),
      useAnswers(),
    ],
  });
}
