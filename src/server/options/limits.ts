import { z } from 'zod';
import { DEFAULT_OPERATION_LIMITS } from '../../planning/operation.js';
import { DEFAULT_SCAN_MEMORY_MB } from '../../planning/reads/scan-store.js';
import { wholeNumber } from './field-checks.js';

const MEBIBYTE = 1024 * 1024;

/** Each is set by the variable of the same name: `maxDepth` by `MAX_DEPTH`. */
export const limitOptions = z.strictObject({
  maxBodyBytes: wholeNumber().default(MEBIBYTE),
  maxUploadBytes: wholeNumber(1, Number.MAX_SAFE_INTEGER).default(100 * MEBIBYTE),
  maxBatch: wholeNumber().default(20),
  maxTokens: wholeNumber().default(30_000),
  maxDepth: wholeNumber(1, 200).default(20),
  maxAliases: wholeNumber().default(1000),
  maxFields: wholeNumber().default(10_000),
  maxMergeCost: wholeNumber().default(200_000),
  maxTextLength: wholeNumber().default(65_536),
  maxListLength: wholeNumber().default(10_000),
  maxInValues: wholeNumber().default(DEFAULT_OPERATION_LIMITS.maxInValues),
  maxRows: wholeNumber().default(DEFAULT_OPERATION_LIMITS.maxRows),
  maxReads: wholeNumber().default(DEFAULT_OPERATION_LIMITS.maxReads),
  maxScanRows: wholeNumber().default(DEFAULT_OPERATION_LIMITS.maxScanRows),
  maxValues: wholeNumber().default(DEFAULT_OPERATION_LIMITS.maxValues),
  scanMemoryMb: wholeNumber(1, 65_536).default(DEFAULT_SCAN_MEMORY_MB),
  maxSubscriptions: wholeNumber().default(10_000),
  maxSubscriptionsPerCaller: wholeNumber().default(2000),
  liveMinSeconds: wholeNumber(1, 86_400).default(1),
  /** Requests a minute for each caller; 0 for no limit. */
  rateLimit: wholeNumber(0).default(6000),
});

export type Limits = Readonly<z.output<typeof limitOptions>>;

export const DEFAULT_LIMITS: Limits = limitOptions.parse({});
