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

/** Lists the grid's types and versions. Any login may make it, and it costs the grid little. */
export const ROOT_SCHEMA_CALL: WapiCall = {
  method: 'GET',
  path: '',
  query: [['_schema', '1']],
  effect: 'read',
};

export interface CallOptions {
  /** Aborted when nobody waits for the answers any more. Reads that have not left are dropped. */
  readonly signal?: AbortSignal | undefined;
  /** Such calls give way to others, and their batches stay whole. For polling and long scans. */
  readonly isBackground?: boolean | undefined;
}

/** How one batch of reads is to be sent. */
export interface BatchPlan {
  /** The calls to spread its members over, side by side. */
  readonly calls: number;
  /** To be called when every member has been answered without an error. */
  readonly done: () => void;
}

export interface BatchPlanner {
  /**
   * `kind` is equal for batches whose members cost the grid about the same. `unsplitSizes` are the
   * members of each call that the batch takes at the least. Gives nothing for a small batch.
   */
  plan(kind: string, unsplitSizes: readonly number[]): BatchPlan | undefined;
}

/** One caller's way to the grid. */
export interface WapiConnection {
  /** Equal for connections that the grid treats as the same login. Holds no secret. */
  readonly identity: string;
  /** Whether `WAPI_BATCH_SIZE` is set. */
  readonly hasFixedBatchSize?: boolean;
  /** Absent where batches are to stay as large as they may be. */
  readonly batchPlanner?: BatchPlanner | undefined;
  /** Resolves to the body of a 2xx answer (null when empty); rejects with a GatewayError. */
  send(call: WapiCall): Promise<Json>;
  /** The same login and caller, with the given options replaced. */
  withOptions(changes: CallOptions): WapiConnection;
}
