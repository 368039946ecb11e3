import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { LockClaim, LockStore } from '../../wapi/locks.js';
import type { Release } from '../../wapi/protection/permits.js';
import { KEY_PREFIX, type RedisConnection } from './connect-redis.js';

/** A waiter asks again after a tenth of its wait so far, within these bounds. */
const SHORTEST_POLL_MS = 5;
const LONGEST_POLL_MS = 250;
/** How long a waiter whose replica died holds up those behind it. */
const WAITER_LEASE_MS = 3000;
/** A holder outlives a silence of Redis this long, less one renewal. */
const HOLDER_LEASE_MS = 15_000;
const RENEW_EVERY_MS = 5000;
/** Longer than a claim may wait. */
const LINE_LIFE_MS = 180_000;

/*
 * redis-semaphore has neither shared locks nor a way to take thousands at once. Here each lock
 * is a list of claims in the order of their arrival, marked `x` (exclusive) or `s` (shared). A claim
 * counts while a key of its own, its lease, is there and does not read `over`.
 *
 * KEYS are the lease and then the lists, exclusive ones first. ARGV starts with their number.
 */
const ENTRY = `
  local function entry(index) return (index - 1 <= tonumber(ARGV[1]) and 'x' or 's') .. KEYS[1] end`;

/** Answers 0 once the claim holds every lock, and else the index of the first that it waits for. */
const ACQUIRE = `${ENTRY}
  local from, waiterMs, holderMs, lineMs = tonumber(ARGV[2]), ARGV[3], ARGV[4], ARGV[5]
  local lease = redis.call('get', KEYS[1])
  if lease == 'over' then return redis.error_reply('The claim was given up.') end
  if not lease then
    from = 2
    for index = 2, #KEYS do
      redis.call('lrem', KEYS[index], 0, entry(index))
      redis.call('rpush', KEYS[index], entry(index))
      redis.call('pexpire', KEYS[index], lineMs)
    end
  end
  for index = from, #KEYS do
    local own = entry(index)
    for _, other in ipairs(redis.call('lrange', KEYS[index], 0, -1)) do
      if other == own then break end
      if own:sub(1, 1) == 'x' or other:sub(1, 1) == 'x' then
        if redis.call('get', other:sub(2)) == 'live' then
          redis.call('set', KEYS[1], 'live', 'px', waiterMs)
          return index
        end
        redis.call('lrem', KEYS[index], 1, other)
      end
    end
  end
  redis.call('set', KEYS[1], 'live', 'px', holderMs)
  return 0`;

const RENEW = `
  if redis.call('get', KEYS[1]) ~= 'live' then return 0 end
  redis.call('pexpire', KEYS[1], ARGV[2])
  for index = 2, #KEYS do redis.call('pexpire', KEYS[index], ARGV[3]) end
  return 1`;

/** The mark `over` stops an ACQUIRE that was held up on its way from taking the locks after all. */
const RELEASE = `${ENTRY}
  for index = 2, #KEYS do redis.call('lrem', KEYS[index], 0, entry(index)) end
  return redis.call('set', KEYS[1], 'over', 'px', ARGV[2])`;

type RunScript = (script: string, ...args: number[]) => Promise<unknown>;

/** Locks that all replicas respect. */
export class RedisLocks implements LockStore {
  private readonly leaseMs: number;

  /** A replica may die just after it has sent a write, which may then run for `longestWriteMs`. */
  constructor(
    private readonly redis: RedisConnection,
    longestWriteMs: number,
  ) {
    this.leaseMs = longestWriteMs + HOLDER_LEASE_MS;
  }

  async acquire(
    { exclusive, shared }: LockClaim,
    giveUp: AbortSignal,
  ): Promise<Release | undefined> {
    const { redis } = this;
    if (redis.isAway) throw new Error('Redis is away.');
    const keys = [
      `${KEY_PREFIX}:claim:${randomUUID()}`,
      ...[...exclusive, ...shared].map((key) => `${KEY_PREFIX}:lock:${key}`),
    ];
    const run: RunScript = (script, ...args) =>
      redis.client.call('eval', [script, keys.length, ...keys, exclusive.length, ...args]);
    const release = (): void => redis.release(() => run(RELEASE, HOLDER_LEASE_MS));
    let isHeld = false;
    try {
      isHeld = await this.waitForTurn(run, giveUp);
    } finally {
      if (!isHeld) release();
    }
    if (!isHeld) return undefined;
    const stopRenewing = this.keepRenewing(run);
    return () => {
      stopRenewing();
      release();
    };
  }

  private async waitForTurn(run: RunScript, giveUp: AbortSignal): Promise<boolean> {
    // A claim cannot lose a lock to one behind it, so a later look starts where the last stopped.
    let waitingAt = 2;
    const start = performance.now();
    while (!giveUp.aborted) {
      const look = (): Promise<unknown> =>
        run(ACQUIRE, waitingAt, WAITER_LEASE_MS, this.leaseMs, this.lineLifeMs);
      waitingAt = Number(await this.redis.unlessAway(look));
      if (waitingAt === 0) return true;
      const pollMs = Math.max(SHORTEST_POLL_MS, (performance.now() - start) / 10);
      await delay(Math.min(pollMs, LONGEST_POLL_MS));
    }
    return false;
  }

  private get lineLifeMs(): number {
    return this.leaseMs + LINE_LIFE_MS;
  }

  private keepRenewing(run: RunScript): () => void {
    const renew = async (): Promise<void> => {
      if ((await run(RENEW, this.leaseMs, this.lineLifeMs)) === 1) return;
      clearInterval(timer);
      this.redis.onWarning('Redis forgot a lock while it was in use.');
    };
    const timer = setInterval(() => void renew().catch(() => undefined), RENEW_EVERY_MS).unref();
    return () => clearInterval(timer);
  }
}
