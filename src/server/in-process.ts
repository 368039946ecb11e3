import type { RequestListener } from 'node:http';
import type { FormattedExecutionResult } from 'graphql';
import type { GraphQLParams, YogaServerInstance } from 'graphql-yoga';
import { z } from 'zod';
import { textOfQuery, type OperationRequest, type Untyped } from '../graphql/context.js';
import { stated } from '../graphql/schema-writer.js';
import { badInput, GatewayError, toError } from '../wapi/gateway-error.js';
import type { ServerContext } from './plugins/gateway-plugin.js';

const persistedDocument = z.object({ __meta__: z.object({ hash: z.string() }) });

/** Yoga as it is called: the first plugin adds the request's state to the context. */
export interface YogaServer extends Pick<
  YogaServerInstance<ServerContext, object>,
  'fetchAPI' | 'graphqlEndpoint' | 'dispose'
> {
  handleRequest(request: Request, context?: Partial<ServerContext>): Response | Promise<Response>;
  requestListener: RequestListener;
}

export interface InProcessRequest {
  readonly params: GraphQLParams;
  readonly headers?: HeadersInit | undefined;
  /** The peer's IP address, where there is a peer. */
  readonly address?: string | undefined;
  /** Of the WebSocket message that brought it, which is kept for as long as it runs. */
  readonly messageLength?: number;
  readonly signal?: AbortSignal | undefined;
  /** Asks for the whole result at once, whatever the operation defers. */
  readonly isWhole?: boolean;
}

/** Never rejects: a refusal comes as a result with errors. A stream is handed over unread. */
export type RunInProcess = (
  request: InProcessRequest,
) => Promise<FormattedExecutionResult | AsyncIterable<FormattedExecutionResult>>;

/**
 * Takes an operation that came by no HTTP request through all that a request meets. Envelop's
 * phases alone would pass by admission, and by each plugin that decides for a request.
 */
export function inProcessRunner(yoga: YogaServer): RunInProcess {
  const url = `http://localhost${yoga.graphqlEndpoint}`;
  const parse: (text: string) => FormattedExecutionResult = JSON.parse;
  return async ({ params, headers: given, address, messageLength, signal, isWhole }) => {
    let stream: AsyncIterable<FormattedExecutionResult> | undefined;
    const inProcess: ServerContext['inProcess'] = {
      address,
      messageLength,
      takeStream: (results) => (stream = results),
    };
    try {
      const headers = new Headers(given);
      headers.set('content-type', 'application/json');
      headers.set('accept', isWhole ? 'application/json' : 'application/json, text/event-stream');
      for (const name of ['content-length', 'accept-encoding']) headers.delete(name);
      const init = { method: 'POST', headers, body: bodyOf(params), signal };
      const response = await yoga.handleRequest(new yoga.fetchAPI.Request(url, init), {
        inProcess,
      });
      return stream ?? parse(await response.text());
    } catch (error) {
      const message = `The operation could not be run. ${toError(error).message}`;
      const code = error instanceof GatewayError ? error.code : 'GRID_ERROR';
      return { errors: [{ message, extensions: { code } }] };
    }
  };
}

function bodyOf(params: GraphQLParams): string {
  try {
    return JSON.stringify(params);
  } catch (error) {
    throw error instanceof RangeError
      ? new GatewayError('LIMIT_EXCEEDED', 'Its variables nest deeper than MAX_DEPTH allows.')
      : badInput('Its variables must be JSON, with no BigInt and no value that holds itself.');
  }
}

export interface ExecuteRequest<Data, Variables> extends OperationRequest<Data, Variables> {
  /** As in an HTTP request. The caller's login goes in `authorization`. */
  readonly headers?: HeadersInit;
  readonly signal?: AbortSignal;
}

export type Execute = <Data = Untyped, Variables = Untyped>(
  request: ExecuteRequest<Data, Variables>,
) => Promise<FormattedExecutionResult<Data>>;

export function executor(run: RunInProcess): Execute {
  return async <Data, Variables>(request: ExecuteRequest<Data, Variables>) => {
    const { query, variables, operationName, headers, signal } = request;
    // An allow-list knows a generated document by this id, since it may hold another spelling.
    const documentId = persistedDocument.safeParse(query).data?.__meta__.hash;
    const params = { query: textOfQuery(request), variables, operationName, documentId };
    const result = await run({ params: stated(params), headers, signal, isWhole: true });
    return stated<FormattedExecutionResult<Data>>(result);
  };
}

export type FetchHandler = (input: Request | string | URL, init?: RequestInit) => Promise<Response>;

/** Yoga's own `fetch` gives an imitation of `Response`, which some servers do not take. */
export function fetchHandler(yoga: YogaServer): FetchHandler {
  return async (input, init) => {
    const request = input instanceof Request && !init ? input : new Request(input, init);
    const response = await yoga.handleRequest(request);
    if (Object.getPrototypeOf(response) === Response.prototype) return response;
    const { status } = response;
    const headers = new Headers();
    response.headers.forEach((value, name) => headers.append(name, value));
    if (status === 204 || status === 304) return new Response(null, { status, headers });
    const isWhole = headers.has('content-length');
    return new Response(isWhole ? await response.bytes() : streamOf(response), { status, headers });
  };
}

function streamOf({ body }: Response): ReadableStream<Uint8Array> | null {
  if (!body) return null;
  const chunks = body[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    // Ending `chunks` would wait for the chunk that is being asked for.
    cancel: () => void body.cancel().catch(() => undefined),
  });
}
