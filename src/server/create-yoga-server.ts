import { createYoga, type YogaServerInstance } from 'graphql-yoga';
import type { GatewayParts } from './gateway-parts.js';
import type { ServerContext } from './plugins/gateway-plugin.js';
import { useAdmission } from './plugins/use-admission.js';
import { useAnswers } from './plugins/use-answers.js';
import { useFileRoutes } from './plugins/use-file-routes.js';
import { useOperations } from './plugins/use-operations.js';
import { useRequestParams } from './plugins/use-request-params.js';
import { useServiceRoutes } from './plugins/use-service-routes.js';

export type YogaServer = YogaServerInstance<ServerContext, object>;

export function createYogaServer(parts: GatewayParts): YogaServer {
  const { basePath, corsOrigins, explorer, limits } = parts.config;
  const exposedHeaders = ['content-disposition', 'retry-after', 'x-request-id'];
  return createYoga<ServerContext, object>({
    graphqlEndpoint: `${basePath}/graphql`,
    healthCheckEndpoint: `${basePath}/healthz`,
    graphiql: explorer && { title: 'wapi-graphql' },
    // Given a list, Yoga would answer other origins with "null", which sandboxed pages match.
    cors: ({ headers }) => {
      const origin = headers.get('origin') ?? '';
      return corsOrigins.includes(origin) && { origin, exposedHeaders, maxAge: 600 };
    },
    landingPage: false,
    multipart: false,
    // The plugins below do these in their own way.
    logging: false,
    maskedErrors: false,
    maxRequestBodySize: false,
    parserAndValidationCache: false,
    // In the order in which a request meets them. All that follows admission has a known caller.
    plugins: [
      useServiceRoutes(parts),
      useAdmission(parts),
      useFileRoutes(parts),
      useRequestParams(limits.maxBodyBytes),
      useOperations(parts),
      useAnswers(),
    ],
  });
}
