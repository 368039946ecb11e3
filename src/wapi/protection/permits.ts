import { Semaphore, withTimeout } from 'async-mutex';

/** Gives a permit back. Never throws. */
export type Release = () => void;

/** A named stock of permits. A lock is a stock of one. */
export interface Stock {
  readonly name: string;
  readonly size: number;
}

export interface Permits {
  /** Resolves to undefined when none came free in time. Rejects when their store is away. */
  acquire(stock: Stock, waitMs: number): Promise<Release | undefined>;
}

export type Acquire = (waitMs: number) => Promise<Release | undefined>;

/** Permits within this process, first come, first served. */
export class LocalPermits implements Permits {
  private readonly inUse = new Map<string, { semaphore: Semaphore; users: number }>();

  async acquire({ name, size }: Stock, waitMs: number): Promise<Release | undefined> {
    const entry = this.inUse.get(name) ?? { semaphore: new Semaphore(size), users: 0 };
    this.inUse.set(name, entry);
    entry.users += 1;
    const leave = (): void => {
      entry.users -= 1;
      if (entry.users === 0) this.inUse.delete(name);
    };
    try {
      const [, release] = await withTimeout(entry.semaphore, waitMs).acquire();
      return () => {
        release();
        leave();
      };
    } catch {
      leave();
      return undefined;
    }
  }
}

/** Takes several permits in order, within one deadline: all of them or none. */
export async function acquireAll(
  steps: readonly Acquire[],
  waitMs: number,
): Promise<Release | undefined> {
  const deadline = performance.now() + waitMs;
  const held: Release[] = [];
  const releaseAll = (): void => {
    for (const release of held.splice(0).reverse()) release();
  };
  try {
    for (const acquire of steps) {
      const release = await acquire(Math.max(1, deadline - performance.now()));
      if (!release) {
        releaseAll();
        return undefined;
      }
      held.push(release);
    }
  } catch (error) {
    releaseAll();
    throw error;
  }
  return releaseAll;
}
