import type { Json } from './json.js';

export type HttpMethod = 'GET' | 'POST' | 'PUT' | 'DELETE';

export interface WapiCall {
  readonly method: HttpMethod;
  /** An object type, an id from `parseRef`, `request`, or '' for the root. Safe in a URL as is. */
  readonly path: string;
  /** Names and values, not yet encoded. */
  readonly query?: readonly (readonly [name: string, value: string])[];
  readonly body?: Json;
  /** A read may be retried or cancelled. A write is sent at most once and always awaited. */
  readonly effect: 'read' | 'write';
}

/** One caller's way to the grid. */
export interface WapiConnection {
  /** Equal for connections that the grid treats as the same login. Holds no secret. */
  readonly identity: string;
  /** Resolves to the body of a 2xx answer (null when empty); rejects with a GatewayError. */
  send(call: WapiCall): Promise<Json>;
}
