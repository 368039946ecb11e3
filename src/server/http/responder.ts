import type { WorkTracker } from '../../wapi/work-tracker.js';
import { createYogaServer, type YogaServer } from '../create-yoga-server.js';
import { Exchange } from '../exchange.js';
import type { GatewayParts } from '../gateway-parts.js';
import { errorResponse } from '../plugins/gateway-plugin.js';
import type { HeaderMap } from '../errors/http-refusal.js';
import type { Body } from './read-params.js';
import { isCallerRoute, type Route } from './route-of.js';

export interface Arrival {
  readonly request: Request;
  readonly route: Route;
  readonly body: Body;
  readonly address: string | undefined;
}

export interface Reply {
  readonly status: number;
  readonly headers: HeaderMap;
  /** Only a file is a stream. */
  readonly body: ArrayBuffer | ReadableStream<Uint8Array> | null;
}

/** Takes a request through Yoga, whichever kind of server it came from. */
export class Responder {
  readonly yoga: YogaServer;

  constructor(
    private readonly parts: GatewayParts,
    private readonly work: WorkTracker,
  ) {
    this.yoga = createYogaServer(parts);
  }

  async respond({ request, route, body, address }: Arrival): Promise<Reply> {
    const { logger, telemetry } = this.parts;
    const exchange = new Exchange(request, address, logger);
    const isReported = isCallerRoute(route) && request.method !== 'OPTIONS';
    if (isReported) telemetry.started(exchange);
    this.work.begin();
    let response: Response;
    try {
      response = await this.yoga.handleRequest(request, { exchange, route, body });
    } catch (error) {
      response = errorResponse(error, exchange, this.yoga.fetchAPI);
    } finally {
      this.work.end();
    }
    if (isReported) telemetry.finished(exchange, response.status);

    const headers: HeaderMap = {
      // An answer belongs to one caller.
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      'x-request-id': exchange.id,
    };
    response.headers.forEach((value, name) => (headers[name.toLowerCase()] = value));
    return { status: response.status, headers, body: await bodyOf(response) };
  }
}

/** Yoga's responses are of a class of its own, and always whole. */
function bodyOf(response: Response): Reply['body'] | Promise<ArrayBuffer> {
  if (response.status === 204) return null;
  return Object.getPrototypeOf(response) === Response.prototype
    ? response.body
    : response.arrayBuffer();
}
