import { randomUUID } from 'node:crypto';
import type { Span } from '@opentelemetry/api';
import type { GraphQLParams } from 'graphql-yoga';
import type { OperationOptions } from '../planning/operation.js';
import type { RunningOperation } from '../planning/running-operation.js';
import type { CallTrace } from '../wapi/call-report.js';
import type { ErrorCode } from '../wapi/gateway-error.js';
import type { Admitted } from './caller.js';
import type { DocumentSize } from './execution/measure-document.js';
import type { Logger } from './options/gateway-options.js';
import type { RequestBody } from './request-body.js';

export type Route =
  'graphql' | 'files' | 'healthz' | 'readyz' | 'metrics' | 'explorer' | 'root' | 'unknown';

const ROUTES = new Map<string, Route>([
  ['', 'root'],
  ['/graphql', 'graphql'],
  ['/healthz', 'healthz'],
  ['/readyz', 'readyz'],
  ['/metrics', 'metrics'],
  ['/files', 'files'],
]);

/** `target` is a path with its query string. */
export function routeOf(target: string, basePath: string): Route {
  if (!target.startsWith(basePath)) return 'unknown';
  const path = target.slice(basePath.length).replace(/\/?(?:\?.*)?$/s, '');
  if (path.startsWith('/files/')) return 'files';
  if (path.startsWith('/graphql/explorer/')) return 'explorer';
  return ROUTES.get(path) ?? 'unknown';
}

/** The routes that need a login. Probes, scrapes and strays would drown the log and the metrics. */
export function isCallerRoute(route: Route): boolean {
  return route === 'graphql' || route === 'files';
}

/** What the gateway reads of a request, apart from its body. A Fetch `Request` fits. */
export interface RequestHead {
  readonly method: string;
  readonly headers: { get(name: string): string | null };
  readonly signal: AbortSignal;
}

export function accepts({ headers }: RequestHead, mediaType: string): boolean {
  return (headers.get('accept') ?? '*/*').toLowerCase().includes(mediaType);
}

export function takesGzip({ headers }: RequestHead): boolean {
  return /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/i.test(headers.get('accept-encoding') ?? '');
}

/** How a request came in, whichever kind of server took it. */
export interface Arrival {
  readonly route: Route;
  /** The path and query string, as the caller sent them. */
  readonly target: string;
  readonly body: RequestBody;
  /** The peer's IP address; unknown for a call of `fetch` or on a Unix socket. */
  readonly address: string | undefined;
  /** Aborted when the caller hangs up. */
  readonly signal: AbortSignal;
}

/** All that is learnt about one HTTP request on its way through the plugins. */
export class RequestState {
  readonly id: string;
  readonly startedAt = performance.now();
  readonly route: Route;
  readonly target: string;
  readonly body: RequestBody;
  readonly address: string | undefined;
  readonly signal: AbortSignal;
  span: Span | undefined;
  admitted: Admitted | undefined;
  /** Of each operation, once its text is known. */
  readonly params: GraphQLParams[] = [];
  isBatch = false;
  /** The characters of a GraphQL request's body, once it has been read. */
  bodyLength = 0;
  /** By `performance.now()`. */
  bodyReadAt = 0;
  /** Of all the documents that have been parsed. */
  size: DocumentSize | undefined;
  /** Of the arguments of all the operations that have begun. */
  argumentBytes = 0;
  /** What a plugin wants this request's operations to have in place of the usual. */
  operationOptions: Partial<OperationOptions> | undefined;
  /** The first to run. The rest of a batch use its loader and its budget. */
  firstOperation: RunningOperation | undefined;
  /** The type of the operation once its document is known to be valid, or `batch`, or `file`. */
  kind: string | undefined;
  operationName: string | undefined;
  callCount = 0;
  /** Kept only when the caller asks for them. */
  readonly calls: CallTrace[] | undefined;
  /** A write has taken effect or may have, so the request must not be invited again. */
  mayHaveWritten = false;
  readonly errorCodes: ErrorCode[] = [];
  /** Set when the result is a stream, which outlasts the making of the response. */
  streamEnded: Promise<void> | undefined;

  constructor(
    readonly request: RequestHead,
    arrival: Arrival,
    readonly logger: Logger,
  ) {
    this.route = arrival.route;
    this.target = arrival.target;
    this.body = arrival.body;
    this.address = arrival.address;
    this.signal = arrival.signal;
    const offeredId = request.headers.get('x-request-id') ?? '';
    this.id = /^[\w.:=-]{1,128}$/.test(offeredId) ? offeredId : randomUUID();
    const wantsCalls = /^(?:true|1)$/i.test(request.headers.get('x-wapi-trace') ?? '');
    this.calls = wantsCalls ? [] : undefined;
  }

  /** For the plugins after admission. Were one ever reached without it, this fails shut. */
  get entry(): Admitted {
    if (!this.admitted) throw new Error('The request has not been admitted.');
    return this.admitted;
  }
}
