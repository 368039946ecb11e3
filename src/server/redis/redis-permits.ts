import { Mutex, Semaphore, type LockOptions } from 'redis-semaphore';
import type { Permits, Quota, Release } from '../../wapi/protection/permits.js';
import { KEY_PREFIX, type RedisConnection } from './connect-redis.js';

/** How long the permits of a replica that died stay taken. */
const LEASE_MS = 15_000;
/** Short, since it holds up every replica, and to lose it costs only a turn. */
const NEXT_IN_LINE_LEASE_MS = 900;
const POLL_MS = 5;

// The library renews a lease from a timer, where an error from Redis would end the process.
const tryAgainLater = (): boolean => true;

class MutexLease extends Mutex {
  protected override _refresh(): Promise<boolean> {
    return super._refresh().catch(tryAgainLater);
  }

  /** Unlike `release`, this also undoes an attempt whose answer was lost. */
  giveBack(): Promise<void> {
    this.stopRefresh();
    this._acquired = false;
    return this._release();
  }
}

class SemaphoreLease extends Semaphore {
  protected override _refresh(): Promise<boolean> {
    return super._refresh().catch(tryAgainLater);
  }

  giveBack(): Promise<void> {
    this.stopRefresh();
    this._acquired = false;
    return this._release();
  }
}

/** Permits that all replicas draw from. */
export class RedisPermits implements Permits {
  constructor(private readonly redis: RedisConnection) {}

  async acquire(quota: Quota, giveUp: AbortSignal): Promise<Release | undefined> {
    let attempt: Promise<Release | undefined> | undefined;
    try {
      return await this.redis.unlessAway(() => (attempt = this.acquireInTurn(quota, giveUp)));
    } catch (error) {
      attempt?.then((release) => release?.()).catch(() => undefined);
      throw error;
    }
  }

  /**
   * Waiters poll, so a replica that gives a permit back would win it again every time. To prevent
   * that, only the holder of a mutex may ask, and the one who just released must get that as well.
   */
  private async acquireInTurn(
    { name, size }: Quota,
    giveUp: AbortSignal,
  ): Promise<Release | undefined> {
    const { client, onWarning } = this.redis;
    const turn = leaseOptions(NEXT_IN_LINE_LEASE_MS, () => undefined);
    const endTurn = await this.take(
      new MutexLease(client, `${KEY_PREFIX}:next:${name}`, turn),
      giveUp,
    );
    if (!endTurn) return undefined;
    const key = `${KEY_PREFIX}:${name}`;
    const options = leaseOptions(LEASE_MS, () =>
      onWarning(`Redis forgot the permit "${name}" while it was in use.`),
    );
    try {
      return await this.take(new SemaphoreLease(client, key, size, options), giveUp);
    } finally {
      endTurn();
    }
  }

  private async take(
    lease: MutexLease | SemaphoreLease,
    giveUp: AbortSignal,
  ): Promise<Release | undefined> {
    const release = (): void => this.redis.release(() => lease.giveBack());
    try {
      return (await lease.tryAcquire(giveUp)) ? release : undefined;
    } catch (error) {
      if (giveUp.aborted && error === giveUp.reason) return undefined;
      // A Redis that was only silent runs the command when it wakes.
      release();
      throw error;
    }
  }
}

function leaseOptions(leaseMs: number, onLockLost: () => void): LockOptions {
  return {
    acquireTimeout: Infinity,
    retryInterval: POLL_MS,
    lockTimeout: leaseMs,
    refreshInterval: leaseMs / 3,
    onLockLost,
  };
}
