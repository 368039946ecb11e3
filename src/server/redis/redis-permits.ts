import type { Redis } from 'ioredis';
import { Mutex, Semaphore, type LockOptions } from 'redis-semaphore';
import type { Permits, Release, Stock } from '../../wapi/protection/permits.js';
import { KEY_PREFIX } from './connect-redis.js';

/** How long the permits of a replica that died stay taken. */
const LEASE_MS = 15_000;
const POLL_MS = 5;

// The library renews a lease from a timer, where an error from Redis would end the process.
const tryAgainLater = (): boolean => true;

class LeasedMutex extends Mutex {
  protected override _refresh(): Promise<boolean> {
    return super._refresh().catch(tryAgainLater);
  }
}

class LeasedSemaphore extends Semaphore {
  protected override _refresh(): Promise<boolean> {
    return super._refresh().catch(tryAgainLater);
  }
}

/** Permits that all replicas draw from. */
export class RedisPermits implements Permits {
  constructor(
    private readonly redis: Redis,
    private readonly onWarning: (message: string) => void,
  ) {}

  /**
   * Waiters poll, so a replica that gives a permit back would win it again every time. To prevent
   * that, whoever is next holds a turnstile, which the one who just released must pass as well.
   */
  async acquire({ name, size }: Stock, waitMs: number): Promise<Release | undefined> {
    const deadline = performance.now() + waitMs;
    const leaveTurnstile = await this.take({ name: `next:${name}`, size: 1 }, waitMs);
    if (!leaveTurnstile) return undefined;
    try {
      return await this.take({ name, size }, Math.max(POLL_MS, deadline - performance.now()));
    } finally {
      leaveTurnstile();
    }
  }

  private async take({ name, size }: Stock, waitMs: number): Promise<Release | undefined> {
    const key = `${KEY_PREFIX}:${name}`;
    const options: LockOptions = {
      acquireTimeout: waitMs,
      retryInterval: POLL_MS,
      lockTimeout: LEASE_MS,
      refreshInterval: LEASE_MS / 3,
      onLockLost: () => this.onWarning(`Redis forgot the permit "${name}" while it was in use.`),
    };
    const lease =
      size === 1
        ? new LeasedMutex(this.redis, key, options)
        : new LeasedSemaphore(this.redis, key, size, options);
    if (!(await lease.tryAcquire())) return undefined;
    // A lease that cannot be given back runs out.
    return () => void lease.release().catch(() => undefined);
  }
}
