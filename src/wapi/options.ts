import type { Permits } from './protection/permits.js';

export interface Credentials {
  readonly username: string;
  readonly password: string;
}

/** How connections are made, and which certificate they trust. */
export interface ConnectorOptions {
  /** `WAPI_PROXY` */
  readonly proxy?: string | undefined;
  /** The text of `WAPI_CA_FILE`. */
  readonly ca?: string | undefined;
  /** `WAPI_CERT_FINGERPRINT`. Where it is set, it alone decides. */
  readonly fingerprint?: string | undefined;
  /** `WAPI_INSECURE` */
  readonly insecure?: boolean | undefined;
}

export interface GridLimits {
  /** `WAPI_CONCURRENCY`: the calls that the grid sees at once. */
  readonly concurrency: number;
  /** `WAPI_TIMEOUT_MS`: how long the grid may take over one call. */
  readonly timeoutMs: number;
  /** `WAPI_QUEUE_SIZE`: the calls that may wait for their turn. */
  readonly queueSize: number;
  /** `MAX_SESSIONS`: the logins that are kept. */
  readonly maxSessions: number;
}

export const DEFAULT_GRID_LIMITS: GridLimits = {
  concurrency: 8,
  timeoutMs: 60_000,
  queueSize: 1000,
  maxSessions: 1000,
};

export interface GridOptions extends ConnectorOptions, Partial<GridLimits> {
  /** `WAPI_URL` */
  readonly url: string;
  /** `WAPI_VERSION` */
  readonly version?: string | undefined;
  /** `WAPI_BATCH_SIZE`. Where it is set, no batch is split to make it quicker. */
  readonly batchSize?: number | undefined;
  /** The service account. */
  readonly account?: Credentials | undefined;
  /** `WAPI_ACCOUNTS`: the operator's further accounts. */
  readonly accounts?: readonly Credentials[] | undefined;
  /** The version of the snapshot that the gateway starts from, which spares asking the grid. */
  readonly snapshotVersion?: string | undefined;
  /** What the replicas share, where there are several. */
  readonly sharedPermits?: Permits | undefined;
}

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function limitsOf(options: GridOptions): GridLimits {
  return {
    concurrency: options.concurrency ?? DEFAULT_GRID_LIMITS.concurrency,
    timeoutMs: Math.min(options.timeoutMs ?? DEFAULT_GRID_LIMITS.timeoutMs, LONGEST_TIMER_MS),
    queueSize: options.queueSize ?? DEFAULT_GRID_LIMITS.queueSize,
    maxSessions: options.maxSessions ?? DEFAULT_GRID_LIMITS.maxSessions,
  };
}

/** A short WAPI_TIMEOUT_MS makes the gateway impatient, but does not make the grid any quicker. */
const LEAST_WAIT_FOR_LATE_ANSWER_MS = 15_000;

/** How long after it was sent a write that has timed out is taken to be still running. */
export function longestWriteMs(timeoutMs: number): number {
  return timeoutMs + Math.max(timeoutMs, LEAST_WAIT_FOR_LATE_ANSWER_MS);
}
