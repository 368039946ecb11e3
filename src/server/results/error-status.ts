import { GraphQLError } from 'graphql';
import type { ErrorCode, GatewayError } from '../../wapi/gateway-error.js';
import { HttpRefusal, type HeaderMap } from '../errors/http-refusal.js';
import { accepts, type RequestState } from '../request-state.js';

export interface HttpOutcome {
  readonly status: number;
  readonly headers?: HeaderMap | undefined;
}

const STATUS_BY_CODE: Readonly<Record<ErrorCode, number>> = {
  BAD_USER_INPUT: 400,
  NOT_FOUND: 404,
  AMBIGUOUS: 400,
  CONFLICT: 409,
  EXHAUSTED: 409,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  LIMIT_EXCEEDED: 400,
  ROLLED_BACK: 409,
  GRID_UNAVAILABLE: 503,
  // Not a 5xx, which proxies and clients take as leave to send the request again.
  OUTCOME_UNKNOWN: 424,
  GRID_ERROR: 502,
  CURSOR_EXPIRED: 410,
};

export const GRAPHQL_RESPONSE_TYPE = 'application/graphql-response+json';

/** The status of a request that has no result: `error` is its first error, and `cause` the cause. */
export function refusalOutcome(
  error: unknown,
  cause: GatewayError,
  state: RequestState,
): HttpOutcome {
  // Yoga and plugins mark what they refuse of the HTTP request itself, such as its method.
  const { status, headers, spec } = (error instanceof GraphQLError && error.extensions.http) || {};
  if (status !== undefined && !spec) return { status, headers };
  const outcome = outcomeOfCause(cause, state);
  // By GraphQL over HTTP, clients of plain JSON expect a 200 for a fault in the document.
  const isInDocument =
    outcome.status === 400 && !(cause instanceof HttpRefusal) && state.kind !== 'file';
  return isInDocument && !accepts(state.request, GRAPHQL_RESPONSE_TYPE) ? { status: 200 } : outcome;
}

function outcomeOfCause(cause: GatewayError, state: RequestState): HttpOutcome {
  if (cause instanceof HttpRefusal) {
    return { status: cause.status, headers: { ...cause.headers, ...retryAfter(cause) } };
  }
  // Past admission, a refused login is the service account's, which the caller cannot mend.
  const status = STATUS_BY_CODE[cause.code === 'UNAUTHENTICATED' ? 'GRID_ERROR' : cause.code];
  const isRetryable = status >= 500 || cause.retryAfterSeconds !== undefined;
  if (isRetryable && state.mayHaveWritten) return { status: STATUS_BY_CODE.OUTCOME_UNKNOWN };
  return overloadOutcome([cause], state) ?? { status };
}

/** A 503 invites the whole request again, which must never repeat a write. */
export function overloadOutcome(
  causes: readonly GatewayError[],
  { mayHaveWritten }: RequestState,
): HttpOutcome | undefined {
  const overload = causes.find(({ retryAfterSeconds }) => retryAfterSeconds !== undefined);
  return overload && !mayHaveWritten ? { status: 503, headers: retryAfter(overload) } : undefined;
}

function retryAfter({ retryAfterSeconds }: GatewayError): HeaderMap | undefined {
  if (retryAfterSeconds === undefined) return undefined;
  return { 'retry-after': String(Math.max(1, Math.ceil(retryAfterSeconds))) };
}
