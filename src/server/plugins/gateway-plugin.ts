import type { FetchAPI, Plugin } from 'graphql-yoga';
import type { Exchange } from '../exchange.js';
import { answerErrors, type Answer } from '../http/answer.js';
import type { RequestBody } from '../http/request-body.js';
import type { Route } from '../http/route-of.js';

export interface ServerContext {
  readonly exchange: Exchange;
  readonly route: Route;
  readonly body: RequestBody;
}

export type GatewayPlugin = Plugin<object, ServerContext>;

export function toResponse({ body, status, headers }: Answer, fetchAPI: FetchAPI): Response {
  return new fetchAPI.Response(body, { status, headers });
}

export function errorResponse(error: unknown, exchange: Exchange, fetchAPI: FetchAPI): Response {
  return toResponse(answerErrors([error], exchange), fetchAPI);
}

interface Step {
  readonly request: Request;
  readonly serverContext: ServerContext;
  readonly fetchAPI: FetchAPI;
}

/**
 * A plugin that sees the requests of some routes before Yoga parses them. It ends a request by
 * giving a response or by throwing, and costs the other routes no promise.
 */
export function onRoutes(
  isMine: (route: Route) => boolean,
  step: (event: Step) => Promise<Response | undefined>,
): GatewayPlugin {
  return {
    onRequest(event) {
      const { route, exchange } = event.serverContext;
      if (!isMine(route)) return undefined;
      return step(event).then(
        (response) => response && event.endResponse(response),
        // Answered here, since an error thrown past Yoga would get no CORS headers.
        (error: unknown) => event.endResponse(errorResponse(error, exchange, event.fetchAPI)),
      );
    },
  };
}
