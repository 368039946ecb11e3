import { GatewayError } from '../gateway-error.js';
import { overloaded } from '../transport/failures.js';
import type { Locks } from '../locks.js';
import { acquireAll, LocalPermits, type Acquire, type Permits } from './permits.js';

const LOCK_WAIT_MS = 120_000;
const RETRY_AFTER_SECONDS = 5;

/** Waiters queue in this process, so that only the first of them asks the shared store. */
export function createLocks(shared?: Permits): Locks {
  const stores = shared ? [new LocalPermits(), shared] : [new LocalPermits()];
  return {
    async withLocks(keys, work) {
      // One order for everyone rules out a deadlock.
      const steps = [...new Set(keys)].sort().flatMap((key) => {
        const stock = { name: `lock:${key}`, size: 1 };
        return stores.map(
          (store): Acquire =>
            (waitMs) =>
              store.acquire(stock, waitMs),
        );
      });
      const release = await acquireAll(steps, LOCK_WAIT_MS).catch(() => {
        throw new GatewayError(
          'GRID_UNAVAILABLE',
          'This write needs a lock that the replicas share, and Redis (REDIS_URL) is away: nothing was sent.',
          { retryAfterSeconds: RETRY_AFTER_SECONDS },
        );
      });
      if (!release) {
        throw overloaded(
          `This write waited ${LOCK_WAIT_MS / 1000} s behind others on the same network or object: nothing was sent.`,
          RETRY_AFTER_SECONDS,
        );
      }
      try {
        return await work();
      } finally {
        release();
      }
    },
  };
}
