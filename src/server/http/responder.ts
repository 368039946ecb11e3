import type { FetchAPI } from 'graphql-yoga';
import type { WorkTracker } from '../../wapi/work-tracker.js';
import { createYogaServer } from '../create-yoga-server.js';
import type { HeaderMap } from '../errors/http-refusal.js';
import { Exchange } from '../exchange.js';
import type { GatewayParts } from '../gateway-parts.js';
import { errorResponse, type ServerContext } from '../plugins/gateway-plugin.js';
import type { RequestBody } from './request-body.js';
import { isCallerRoute, type Route } from './route-of.js';

export interface Arrival {
  readonly request: Request;
  readonly route: Route;
  readonly body: RequestBody;
  readonly address: string | undefined;
}

export interface Reply {
  readonly status: number;
  readonly headers: HeaderMap;
  /** Only a file is a stream. */
  readonly body: Uint8Array<ArrayBuffer> | ReadableStream<Uint8Array> | null;
}

/** Takes a request through Yoga, whichever kind of server it came from. */
export class Responder {
  /** Yoga's own Request and Response, which are much quicker to make than the standard ones. */
  readonly fetchAPI: FetchAPI;
  /** Given one context, Yoga makes a prototype of it, which is slow; given two, it copies them. */
  private readonly handle: (
    request: Request,
    context: ServerContext,
    more: object,
  ) => Response | Promise<Response>;

  constructor(
    private readonly parts: GatewayParts,
    private readonly work: WorkTracker,
  ) {
    const yoga = createYogaServer(parts);
    this.fetchAPI = yoga.fetchAPI;
    this.handle = yoga.handleRequest.bind(yoga);
  }

  async respond({ request, route, body, address }: Arrival): Promise<Reply> {
    const { logger, telemetry } = this.parts;
    const exchange = new Exchange(request, address, logger);
    const isReported = isCallerRoute(route) && request.method !== 'OPTIONS';
    if (isReported) telemetry.started(exchange);
    this.work.begin();
    let response: Response;
    try {
      response = await this.handle(request, { exchange, route, body }, {});
    } catch (error) {
      response = errorResponse(error, exchange, this.fetchAPI);
    } finally {
      this.work.end();
    }
    const { status } = response;
    if (isReported) telemetry.finished(exchange, status);

    const headers: HeaderMap = {
      // An answer belongs to one caller.
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      'x-request-id': exchange.id,
    };
    response.headers.forEach((value, name) => (headers[name.toLowerCase()] = value));
    return { status, headers, body: await bodyOf(response) };
  }
}

/** Yoga's responses are always whole. */
function bodyOf(response: Response): Reply['body'] | Promise<Reply['body']> {
  if (response.status === 204 || response.status === 304) return null;
  return Object.getPrototypeOf(response) === Response.prototype ? response.body : response.bytes();
}
