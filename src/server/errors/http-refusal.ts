import { GatewayError, type ErrorCode, type WapiRefusal } from '../../wapi/gateway-error.js';

export type HeaderMap = Record<string, string>;

export interface RefusalDetails {
  readonly wapi?: WapiRefusal | undefined;
  readonly retryAfterSeconds?: number | undefined;
  readonly headers?: HeaderMap | undefined;
}

/** A refusal of the whole request, with the HTTP status and headers that go with it. */
export class HttpRefusal extends GatewayError {
  readonly headers: HeaderMap | undefined;

  constructor(
    readonly status: number,
    code: ErrorCode,
    message: string,
    details: RefusalDetails = {},
  ) {
    super(code, message, details);
    this.headers = details.headers;
  }
}

export function limitExceeded(what: string, setting: string, limit: number): GatewayError {
  return new GatewayError('LIMIT_EXCEEDED', `${what} than ${setting} allows (${limit}).`);
}

/** The HTTP request itself is at fault, not the operation in it. */
export function malformed(message: string): HttpRefusal {
  return new HttpRefusal(400, 'BAD_USER_INPUT', message);
}
