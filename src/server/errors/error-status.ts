import { GraphQLError } from 'graphql';
import type { ErrorCode, GatewayError } from '../../wapi/gateway-error.js';
import type { Exchange } from '../exchange.js';
import { HttpRefusal, type HeaderMap } from './http-refusal.js';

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
};

/** The status of a request that has no result, only this error. */
export function refusalOutcome(cause: GatewayError, exchange: Exchange): HttpOutcome {
  if (cause instanceof HttpRefusal) {
    return { status: cause.status, headers: { ...cause.headers, ...retryAfter(cause) } };
  }
  // Past admission, a refused login is the service account's, which the caller cannot mend.
  const status = STATUS_BY_CODE[cause.code === 'UNAUTHENTICATED' ? 'GRID_ERROR' : cause.code];
  const isRetryable = status >= 500 || cause.retryAfterSeconds !== undefined;
  if (isRetryable && exchange.mayHaveWritten) return { status: STATUS_BY_CODE.OUTCOME_UNKNOWN };
  return overloadOutcome([cause], exchange) ?? { status };
}

/** A 503 invites the whole request again, which must never repeat a write. */
export function overloadOutcome(
  causes: readonly GatewayError[],
  { mayHaveWritten }: Exchange,
): HttpOutcome | undefined {
  const overload = causes.find(({ retryAfterSeconds }) => retryAfterSeconds !== undefined);
  return overload && !mayHaveWritten ? { status: 503, headers: retryAfter(overload) } : undefined;
}

function retryAfter({ retryAfterSeconds }: GatewayError): HeaderMap | undefined {
  if (retryAfterSeconds === undefined) return undefined;
  return { 'retry-after': String(Math.max(1, Math.ceil(retryAfterSeconds))) };
}

/** Yoga marks what it refuses of the HTTP request itself, such as a body that is not JSON. */
export function yogaOutcome(error: unknown): HttpOutcome | undefined {
  const { status, headers } = (error instanceof GraphQLError && error.extensions.http) || {};
  return status === undefined ? undefined : { status, headers };
}
