/** Gives back what was acquired. Never throws. */
export type Release = () => void;

/** A named number of permits. */
export interface Quota {
  readonly name: string;
  readonly size: number;
}

export interface Permits {
  /**
   * Resolves to undefined when `giveUp` is aborted before a permit comes free. Rejects when the
   * permits' store is away.
   */
  acquire(quota: Quota, giveUp: AbortSignal): Promise<Release | undefined>;
}

export type Acquire = () => Promise<Release | undefined>;

interface Usage {
  held: number;
  readonly waiters: Set<() => void>;
}

/** Permits within this process, first come, first served. */
export class LocalPermits implements Permits {
  private readonly usages = new Map<string, Usage>();

  acquire({ name, size }: Quota, giveUp: AbortSignal): Promise<Release | undefined> {
    const usage = this.usages.get(name) ?? { held: 0, waiters: new Set() };
    this.usages.set(name, usage);
    const release = (): void => {
      const [next] = usage.waiters;
      if (next) next();
      else usage.held -= 1;
    };
    if (usage.held < size) {
      usage.held += 1;
      return Promise.resolve(release);
    }
    if (giveUp.aborted) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const stopWaiting = (outcome: Release | undefined): void => {
        usage.waiters.delete(admit);
        giveUp.removeEventListener('abort', leave);
        resolve(outcome);
      };
      const admit = (): void => stopWaiting(release);
      const leave = (): void => stopWaiting(undefined);
      usage.waiters.add(admit);
      giveUp.addEventListener('abort', leave);
    });
  }
}

/** Acquires several things in order: all of them or none. */
export async function acquireAll(parts: readonly Acquire[]): Promise<Release | undefined> {
  const held: Release[] = [];
  const releaseAll = (): void => {
    for (const release of held.splice(0).reverse()) release();
  };
  try {
    for (const acquire of parts) {
      const release = await acquire();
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

/** Runs `wait` with a signal that is aborted after `waitMs`. */
export async function waitAtMost<Result>(
  waitMs: number,
  wait: (giveUp: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), waitMs);
  try {
    return await wait(giveUp.signal);
  } finally {
    clearTimeout(timer);
  }
}
