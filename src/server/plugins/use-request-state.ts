import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import type { FetchAPI } from 'graphql-yoga';
import { toError } from '../../wapi/gateway-error.js';
import type { GatewayParts } from '../gateway-parts.js';
import { fetchBody, nodeBody } from '../request-body.js';
import { isCallerRoute, RequestState, routeOf, type Arrival } from '../request-state.js';
import type { GatewayPlugin, ServerContext } from './gateway-plugin.js';

/** Opens each request's state, and at its end writes its log line and our common headers. */
export function useRequestState({ config, logger, telemetry, work }: GatewayParts): GatewayPlugin {
  const open = (request: Request, context: Partial<ServerContext>): RequestState =>
    (context.state ??= new RequestState(
      request,
      arrivalOf(request, context, config.basePath),
      logger,
    ));
  return {
    instrumentation: {
      async request({ request }, handle) {
        work.begin();
        try {
          await handle();
        } catch (error) {
          // Yoga has made the URL from the Host header, and parses it before any plugin runs.
          if (!URL.canParse(request.url)) throw withoutStack(400, 'The Host header is not valid.');
          const { name, stack } = toError(error);
          logger.error({ type: name, stack }, 'a plugin failed');
          throw withoutStack(500, 'A plugin failed; the log has the cause.');
        } finally {
          work.end();
        }
      },
    },

    onRequest({ request, serverContext }) {
      const state = open(request, serverContext);
      if (isCallerRoute(state.route)) telemetry.started(state);
    },

    onResponse(event) {
      const { request, serverContext, response, fetchAPI } = event;
      // Yoga answers a preflight before any plugin has seen it.
      const state = open(request, serverContext);
      const { headers, status } = response;
      // A response belongs to one caller.
      if (!headers.has('cache-control')) headers.set('cache-control', 'no-store');
      headers.set('x-content-type-options', 'nosniff');
      headers.set('x-request-id', state.id);

      const { req, res } = serverContext;
      // What is left of a refused body is discarded, so that its sender gets to read the refusal.
      req?.resume();
      if (res && state.route === 'files') event.setResponse(breakingOff(response, res, fetchAPI));

      if (!isCallerRoute(state.route) || request.method === 'OPTIONS') return;
      if (state.streamEnded) void state.streamEnded.then(() => telemetry.finished(state, status));
      else telemetry.finished(state, status);
    },
  };
}

/** Of an error that nothing has caught, Yoga sends the caller its stack, or else its message. */
function withoutStack(status: number, message: string): Error {
  return Object.assign(new Error(message), { status, stack: '' });
}

function arrivalOf(request: Request, context: Partial<ServerContext>, basePath: string): Arrival {
  const { req, res, inProcess } = context;
  if (req && res) {
    // HTTP/2 names the host in a pseudo-header, which Yoga leaves out.
    const authority = req.headers[':authority'];
    if (typeof authority === 'string') request.headers.set('host', authority);
    const target = req.originalUrl ?? req.url ?? '/';
    return {
      route: routeOf(target, basePath),
      target,
      body: nodeBody(req),
      address: req.socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, ''),
      signal: hangUpSignal(res),
    };
  }
  const { pathname, search } = new URL(request.url);
  return {
    route: routeOf(pathname, basePath),
    target: pathname + search,
    body: fetchBody(request),
    address: inProcess?.address,
    signal: request.signal,
  };
}

/** Yoga's own signal is an imitation, which stops working once `AbortSignal.any` has seen it. */
function hangUpSignal(res: ServerResponse): AbortSignal {
  const controller = new AbortController();
  if (res.destroyed) controller.abort();
  res.once('close', () => {
    if (!res.writableFinished) controller.abort();
  });
  return controller.signal;
}

/** When a streamed body fails, Yoga leaves the caller waiting for the rest. This cuts the line. */
function breakingOff(response: Response, res: ServerResponse, fetchAPI: FetchAPI): Response {
  if (Object.getPrototypeOf(response) !== Response.prototype || !response.body) return response;
  const body = Readable.from(response.body, { objectMode: false }).on('error', () => res.destroy());
  if (res.destroyed) void response.body.cancel().catch(() => undefined);
  // Yoga's own Response takes a Node stream, which its type does not say.
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions
  return new fetchAPI.Response(body as unknown as BodyInit, {
    status: response.status,
    headers: Object.fromEntries(response.headers),
  });
}
