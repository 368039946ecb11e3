import { GatewayError } from './gateway-error.js';
import { acquireAll, waitAtMost, type Acquire, type Release } from './protection/permits.js';
import { overloaded } from './transport/failures.js';

/** Mutual exclusion by name, within one process or between replicas. */
export interface Locks {
  /**
   * Runs `work` while holding each of `keys` alone, and each of `shared` beside others who share
   * it. Calls are served in the order of their arrival, on all of their keys at once. To nest calls
   * is safe if no key is ever used both by an outer call and by an inner one.
   *
   * Rejects with a GatewayError, without running `work`, when the keys cannot be had. When `work`
   * fails with a write that the grid may still be running, the keys stay held until that has ended.
   */
  withLocks<Result>(
    keys: readonly string[],
    work: () => Promise<Result>,
    shared?: readonly string[],
  ): Promise<Result>;
}

/** The keys of one call. No key occurs twice. */
export interface LockClaim {
  readonly exclusive: readonly string[];
  readonly shared: readonly string[];
}

export interface LockStore {
  /** Resolves to undefined when `giveUp` is aborted first. Rejects when the store is away. */
  acquire(claim: LockClaim, giveUp: AbortSignal): Promise<Release | undefined>;
}

const LOCK_WAIT_MS = 120_000;
const RETRY_AFTER_SECONDS = 5;

/** Waiters queue in this process, so that only the first of them asks the replicas' store. */
export function createLocks(replicas?: LockStore): Locks {
  const local = new LocalLocks();

  function acquire(claim: LockClaim, giveUp: AbortSignal): Promise<Release | undefined> {
    const parts: Acquire[] = [() => local.acquire(claim, giveUp)];
    if (replicas)
      parts.push(() => replicas.acquire(claim, giveUp).catch(() => withoutStore(claim)));
    return acquireAll(parts);
  }

  return {
    async withLocks(keys, work, shared = []) {
      if (keys.length + shared.length === 0) return work();
      const exclusive = new Set(keys);
      const claim = {
        exclusive: [...exclusive],
        shared: [...new Set(shared)].filter((key) => !exclusive.has(key)),
      };
      const release = await waitAtMost(LOCK_WAIT_MS, (giveUp) => acquire(claim, giveUp));
      if (!release) {
        throw overloaded(
          `This write waited ${LOCK_WAIT_MS / 1000} s behind others on the same network or object: nothing was sent.`,
          RETRY_AFTER_SECONDS,
        );
      }
      let writeEnded: Promise<void> | undefined;
      try {
        return await work();
      } catch (error) {
        if (error instanceof GatewayError) writeEnded = error.writeEnded;
        throw error;
      } finally {
        if (writeEnded) void writeEnded.then(release);
        else release();
      }
    },
  };
}

/** A write that only shares keys goes on, since those that it would harm are refused here. */
function withoutStore({ exclusive }: LockClaim): Release {
  if (exclusive.length === 0) return () => undefined;
  throw new GatewayError(
    'GRID_UNAVAILABLE',
    'This write needs a lock that the replicas share, and Redis (REDIS_URL) is away: nothing was sent.',
    { retryAfterSeconds: RETRY_AFTER_SECONDS },
  );
}

/** Calls that may hold a key together: one that wants it alone, or any number that share it. */
interface Group {
  readonly isExclusive: boolean;
  hasKey: boolean;
  /** Each is called when the group gets the key. */
  readonly members: Set<() => void>;
}

/** A call joins the lines of all its keys at once, so no two calls can wait for each other. */
class LocalLocks implements LockStore {
  private readonly lines = new Map<string, Group[]>();

  acquire({ exclusive, shared }: LockClaim, giveUp: AbortSignal): Promise<Release | undefined> {
    return new Promise((resolve) => {
      let missing = 0;
      const onKey = (): void => {
        missing -= 1;
        if (missing > 0) return;
        giveUp.removeEventListener('abort', stopWaiting);
        resolve(release);
      };
      const places = [
        ...exclusive.map((key) => ({ key, group: this.join(key, true, onKey) })),
        ...shared.map((key) => ({ key, group: this.join(key, false, onKey) })),
      ];
      const release = (): void => {
        for (const { key, group } of places.splice(0)) this.leave(key, group, onKey);
      };
      const stopWaiting = (): void => {
        resolve(undefined);
        release();
      };
      missing = places.filter(({ group }) => !group.hasKey).length;
      if (missing === 0) resolve(release);
      else giveUp.addEventListener('abort', stopWaiting);
    });
  }

  private join(key: string, isExclusive: boolean, member: () => void): Group {
    const line = this.lines.get(key) ?? [];
    this.lines.set(key, line);
    let group = line.at(-1);
    if (!group || group.isExclusive || isExclusive) {
      group = { isExclusive, hasKey: line.length === 0, members: new Set() };
      line.push(group);
    }
    group.members.add(member);
    return group;
  }

  private leave(key: string, group: Group, member: () => void): void {
    group.members.delete(member);
    if (group.members.size > 0) return;
    const line = this.lines.get(key) ?? [];
    line.splice(line.indexOf(group), 1);
    if (line.length === 0) this.lines.delete(key);
    // Groups that share become neighbours when a waiter between them gives up.
    for (const next of line) {
      if (next.isExclusive && next !== line[0]) return;
      if (!next.hasKey) for (const onKey of next.members) onKey();
      next.hasKey = true;
      if (next.isExclusive) return;
    }
  }
}
