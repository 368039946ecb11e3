import { DEFAULT_BATCH_SIZE } from '../wapi/batching/reader.js';
import type { WapiConnection } from '../wapi/connection.js';
import type { ErrorCode } from '../wapi/gateway-error.js';
import type { Locks } from '../wapi/locks.js';
import type { BudgetLimits } from './budget.js';
import type { ScanStore } from './reads/scan-store.js';

/** What a caller's scopes allow, by WAPI type. Whoever may write a type may also read it. */
export interface Access {
  canRead(wapiType: string): boolean;
  canWrite(wapiType: string): boolean;
  /** Equal for callers with the same scopes, who may share scans of rows that scopes can hide. */
  readonly key?: string | undefined;
}

export interface OperationLimits extends BudgetLimits {
  /** `WAPI_BATCH_SIZE`: the members of one `/request`. */
  readonly batchSize: number;
}

export const DEFAULT_OPERATION_LIMITS: OperationLimits = {
  maxInValues: 1000,
  maxRows: 100_000,
  maxReads: 5000,
  maxScanRows: 500_000,
  maxValues: 3_000_000,
  batchSize: DEFAULT_BATCH_SIZE,
};

/** One write, sent to the grid or only planned. It holds no field values, which may be secret. */
export interface WriteRecord {
  readonly mutation: string;
  readonly wapiType: string;
  /** The object's ref, where known. */
  readonly ref: string | undefined;
  readonly outcome: 'DONE' | 'QUEUED' | 'PLANNED' | ErrorCode;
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
  /** The scans that operations share. Whoever gives it has it forget them at every write. */
  readonly scans?: ScanStore | undefined;
  /** Set for a round of a live query, which must show changes under a cursor too. */
  readonly isLive?: boolean | undefined;
  /** Aborted when the caller has hung up. */
  readonly signal?: AbortSignal | undefined;
  /** `DELETE_CASCADES`: what a delete's `cascade` is when not given. True when left out. */
  readonly deleteCascades?: boolean | undefined;
}
