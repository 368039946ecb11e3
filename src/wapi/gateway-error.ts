export const ERROR_CODES = [
  'BAD_USER_INPUT',
  'NOT_FOUND',
  'AMBIGUOUS',
  'CONFLICT',
  'EXHAUSTED',
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'LIMIT_EXCEEDED',
  'ROLLED_BACK',
  'GRID_UNAVAILABLE',
  'OUTCOME_UNKNOWN',
  'GRID_ERROR',
  'CURSOR_EXPIRED',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** A refusal in the grid's own words. */
export interface WapiRefusal {
  readonly status: number;
  /** Such as `Client.Ibap.Proto`. An HTML or plain-text answer has none. */
  readonly code?: string;
  readonly text: string;
}

export interface GatewayErrorDetails {
  readonly wapi?: WapiRefusal | undefined;
  /** Set when the gateway is overloaded and the same request may succeed later. */
  readonly retryAfterSeconds?: number | undefined;
  /** Set when the grid may still be running a write. Resolves once it is taken to have stopped. */
  readonly writeEnded?: Promise<void> | undefined;
}

/** An error whose message is a sentence that any caller may read. */
export class GatewayError extends Error {
  override readonly name = 'GatewayError';
  readonly wapi: WapiRefusal | undefined;
  readonly retryAfterSeconds: number | undefined;
  readonly writeEnded: Promise<void> | undefined;

  constructor(
    readonly code: ErrorCode,
    message: string,
    details: GatewayErrorDetails = {},
  ) {
    // It is an outcome and not a defect, and a result may hold thousands: their stacks cost seconds.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
    this.wapi = details.wapi;
    this.retryAfterSeconds = details.retryAfterSeconds;
    this.writeEnded = details.writeEnded;
  }

  get extensions(): { code: ErrorCode; wapi?: WapiRefusal } {
    return this.wapi ? { code: this.code, wapi: this.wapi } : { code: this.code };
  }
}

/** For an error that wraps a GatewayError, and has as little use for a stack. */
export function withoutStack<Made>(make: () => Made): Made {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return make();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export function badInput(message: string): GatewayError {
  return new GatewayError('BAD_USER_INPUT', message);
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
