import { overloaded } from '../transport/failures.js';
import {
  acquireAll,
  LocalPermits,
  type Acquire,
  type Permits,
  type Release,
  type Stock,
} from '../protection/permits.js';

/** A real grid refused everyone after five 401s in about six seconds. */
export const FAILURE_WINDOW_MS = 7000;

const ALL_LOGINS: Stock = { name: 'logins', size: 4 };
const UNPROVEN_LOGINS: Stock = { name: 'unproven-logins', size: 2 };
/** Stands in for a shared stock whose store is away, and is small since each replica has one. */
const standIn = ({ name }: Stock): Stock => ({
  name: `${name}-alone`,
  size: name === ALL_LOGINS.name ? 2 : 1,
});
const WAIT_MS = FAILURE_WINDOW_MS + 1000;
const MOST_WAITERS = 1000;

/**
 * Keeps 401s under the rate that locks a grid. Every login holds a permit while it is under way,
 * and one that fails keeps it for the whole window, so no window can see more failures than there
 * are permits, however parallel the attempts. Passwords that have never worked may hold only half
 * of them: the rest lets those who were logged in renew their sessions.
 */
export class LoginBudget {
  private readonly local = new LocalPermits();
  private unprovenWaiters = 0;

  constructor(private readonly shared: Permits | undefined) {}

  /** Resolves to a function that settles the attempt. */
  async reserve(isProven: boolean): Promise<(hasFailed: boolean) => void> {
    const release = await (isProven ? this.acquire([ALL_LOGINS]) : this.acquireUnproven());
    if (!release) {
      throw overloaded(
        'Too many logins have failed just now, and one more could lock the grid for everyone: try again shortly.',
        FAILURE_WINDOW_MS / 1000,
      );
    }
    return (hasFailed) => {
      if (hasFailed) releaseAfterWindow(release);
      else release();
    };
  }

  /** Counts a 401 that no one could reserve for, because it answered a cookie. */
  chargeRefusedCookie(): void {
    void this.acquire([ALL_LOGINS]).then((release) => {
      if (release) releaseAfterWindow(release);
    });
  }

  private async acquireUnproven(): Promise<Release | undefined> {
    if (this.unprovenWaiters >= MOST_WAITERS) return undefined;
    this.unprovenWaiters += 1;
    try {
      return await this.acquire([UNPROVEN_LOGINS, ALL_LOGINS]);
    } finally {
      this.unprovenWaiters -= 1;
    }
  }

  private acquire(stocks: readonly Stock[]): Promise<Release | undefined> {
    const { local, shared } = this;
    const steps = stocks.flatMap((stock): Acquire[] => {
      const own: Acquire = (waitMs) => local.acquire(stock, waitMs);
      if (!shared) return [own];
      return [
        own,
        (waitMs) =>
          shared.acquire(stock, waitMs).catch(() => local.acquire(standIn(stock), waitMs)),
      ];
    });
    return acquireAll(steps, WAIT_MS);
  }
}

function releaseAfterWindow(release: Release): void {
  setTimeout(release, FAILURE_WINDOW_MS).unref();
}
