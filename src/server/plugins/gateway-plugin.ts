import type { FetchAPI, Plugin } from 'graphql-yoga';
import { answerErrors, type Answer } from '../http/answer.js';
import type { Exchange } from '../exchange.js';
import type { Body } from '../http/read-params.js';
import type { Route } from '../http/route-of.js';

export interface ServerContext {
  readonly exchange: Exchange;
  readonly route: Route;
  readonly body: Body;
}

export type GatewayPlugin = Plugin<object, ServerContext>;

export function toResponse({ body, status, headers }: Answer, fetchAPI: FetchAPI): Response {
  return new fetchAPI.Response(body, { status, headers });
}

/** Yoga catches errors from `onRequestParse` onward, so an `onRequest` hook answers its own. */
export function errorResponse(error: unknown, exchange: Exchange, fetchAPI: FetchAPI): Response {
  return toResponse(answerErrors([error], exchange), fetchAPI);
}
