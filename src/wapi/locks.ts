/** Mutual exclusion by name, within one process or between replicas. */
export interface Locks {
  /**
   * Runs `work` while holding every key. Rejects with a GatewayError, without running `work`, when
   * the keys cannot be had. What `work` returns or throws is never replaced by a failure to unlock.
   */
  withLocks<Result>(keys: readonly string[], work: () => Promise<Result>): Promise<Result>;
}
