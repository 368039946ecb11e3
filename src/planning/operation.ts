import type { WapiConnection } from '../wapi/connection.js';
import type { ErrorCode } from '../wapi/gateway-error.js';
import type { Locks } from '../wapi/locks.js';

/** What a caller's scopes allow, by WAPI type. Whoever may write a type may also read it. */
export interface Access {
  canRead(wapiType: string): boolean;
  canWrite(wapiType: string): boolean;
}

export interface OperationLimits {
  /** `MAX_IN_VALUES`: the searches that the `in` lists of one filter may fan out to. */
  readonly maxInValues: number;
  /** `MAX_ROWS`: the objects that one operation may read. */
  readonly maxRows: number;
  /** `MAX_READS`: the WAPI reads of one operation, each member of a batch counted. */
  readonly maxReads: number;
  /** `MAX_SCAN_ROWS`: the rows that one count or sort may scan. */
  readonly maxScanRows: number;
  /** `WAPI_BATCH_SIZE`: the members of one `/request`. */
  readonly batchSize: number;
}

export const DEFAULT_OPERATION_LIMITS: OperationLimits = {
  maxInValues: 1000,
  maxRows: 100_000,
  maxReads: 5000,
  maxScanRows: 20_000,
  batchSize: 250,
};

/** One write, sent to the grid or only planned. It holds no field values, which may be secret. */
export interface WriteRecord {
  readonly mutation: string;
  readonly wapiType: string;
  /** The object's ref, where known. */
  readonly ref: string | undefined;
  readonly outcome: 'DONE' | 'QUEUED' | ErrorCode;
  /** Set when the write was only planned, under `@dryRun`. */
  readonly dryRun?: boolean | undefined;
}

/** What the server provides for one GraphQL operation. */
export interface OperationOptions {
  readonly connection: WapiConnection;
  readonly access: Access;
  readonly limits: OperationLimits;
  readonly locks: Locks;
  readonly onWrite: (record: WriteRecord) => void;
  /** Aborted when the caller has hung up. */
  readonly signal?: AbortSignal | undefined;
  /** `DELETE_CASCADES`: what a delete's `cascade` is when not given. True when left out. */
  readonly deleteCascades?: boolean | undefined;
}
