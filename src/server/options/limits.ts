import { DEFAULT_OPERATION_LIMITS } from '../../planning/operation.js';

const { maxInValues, maxRows, maxReads, maxScanRows } = DEFAULT_OPERATION_LIMITS;

/** Each is set by the variable of the same name: `maxDepth` by `MAX_DEPTH`. */
export const DEFAULT_LIMITS = {
  maxBodyBytes: 1024 * 1024,
  maxUploadBytes: 100 * 1024 * 1024,
  maxTokens: 30_000,
  maxBatch: 20,
  maxDepth: 20,
  maxAliases: 1000,
  maxFields: 10_000,
  maxMergeCost: 200_000,
  maxInValues,
  maxRows,
  maxReads,
  maxScanRows,
  /** Requests a minute for each caller; 0 for no limit. */
  rateLimit: 6000,
};

export type Limits = Readonly<typeof DEFAULT_LIMITS>;
