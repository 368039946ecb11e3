import { fetchBody } from './request-body.js';
import type { Responder } from './responder.js';
import { routeOf } from './route-of.js';

export type FetchHandler = (input: Request | string | URL, init?: RequestInit) => Promise<Response>;

export function fetchHandler(responder: Responder, basePath: string): FetchHandler {
  return async (input, init) => {
    const request = input instanceof Request && !init ? input : new Request(input, init);
    const { status, headers, body } = await responder.respond({
      request,
      route: routeOf(new URL(request.url).pathname, basePath),
      body: fetchBody(request),
      address: undefined,
    });
    return new Response(body, { status, headers });
  };
}
