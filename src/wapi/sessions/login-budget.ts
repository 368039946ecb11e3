import {
  acquireAll,
  LocalPermits,
  type Acquire,
  type Permits,
  type Quota,
  type Release,
} from '../protection/permits.js';
import { overloaded, shuttingDown } from '../transport/failures.js';

/** A real grid refused everyone after five 401s in about six seconds. */
export const FAILURE_WINDOW_MS = 7000;

interface LoginQuota extends Quota {
  /** Each replica's share while the shared store is away. */
  readonly sizeAlone: number;
}

const ALL_LOGINS: LoginQuota = { name: 'logins', size: 4, sizeAlone: 2 };
const UNPROVEN_LOGINS: LoginQuota = { name: 'unproven-logins', size: 2, sizeAlone: 1 };
/** A waiter gives up when no login ahead of it has succeeded for this long. */
const PATIENCE_MS = FAILURE_WINDOW_MS + 1000;
const LONGEST_WAIT_MS = 120_000;
const MOST_WAITERS = 1000;

/** Ends a login attempt. Only its first call counts. */
export type SettleLogin = (hasFailed: boolean) => void;

/**
 * Keeps 401s under the rate that locks a grid. Every login holds a permit while it is under way,
 * and one that fails keeps it for the whole window, so no window can see more failures than there
 * are permits, however parallel the attempts. Passwords that have never worked may hold only half
 * of them: the rest lets those who were logged in renew their sessions.
 */
export class LoginBudget {
  private readonly local = new LocalPermits();
  private readonly waiters = {
    proven: new Set<AbortController>(),
    unproven: new Set<AbortController>(),
  };
  private isShut = false;
  private readonly lastSuccessAt = { proven: -Infinity, unproven: -Infinity };

  constructor(private readonly shared: Permits | undefined) {}

  async reserve(isProven: boolean): Promise<SettleLogin> {
    const release = await this.wait(isProven);
    if (!release) {
      if (this.isShut) throw shuttingDown();
      throw overloaded(
        'Too many logins have failed just now, and one more could lock the grid for everyone: try again shortly.',
        FAILURE_WINDOW_MS / 1000,
      );
    }
    let isSettled = false;
    return (hasFailed) => {
      if (isSettled) return;
      isSettled = true;
      if (hasFailed) {
        releaseAfterWindow(release);
        return;
      }
      // Renewals do not move the line of newcomers, who wait for permits of their own.
      this.lastSuccessAt.proven = performance.now();
      if (!isProven) this.lastSuccessAt.unproven = performance.now();
      release();
    };
  }

  /** Counts a 401 that no one could reserve for, because it answered a cookie. */
  chargeRefusedCookie(): void {
    void this.wait(true).then((release) => {
      if (release) releaseAfterWindow(release);
    });
  }

  /** Fails the logins that wait, and all later ones. */
  shut(): void {
    this.isShut = true;
    for (const waiter of [...this.waiters.proven, ...this.waiters.unproven]) waiter.abort();
  }

  private async wait(isProven: boolean): Promise<Release | undefined> {
    const kind = isProven ? 'proven' : 'unproven';
    if (this.isShut || (!isProven && this.waiters.unproven.size >= MOST_WAITERS)) return undefined;
    const giveUp = new AbortController();
    const lastMoment = performance.now() + LONGEST_WAIT_MS;
    const checkProgress = (): void => {
      const leftMs =
        Math.min(this.lastSuccessAt[kind] + PATIENCE_MS, lastMoment) - performance.now();
      if (leftMs > 0) timer = setTimeout(checkProgress, leftMs);
      else giveUp.abort();
    };
    let timer = setTimeout(checkProgress, PATIENCE_MS);
    this.waiters[kind].add(giveUp);
    try {
      const quotas = isProven ? [ALL_LOGINS] : [UNPROVEN_LOGINS, ALL_LOGINS];
      return await acquireAll(quotas.flatMap((quota) => this.permitsOf(quota, giveUp.signal)));
    } finally {
      clearTimeout(timer);
      this.waiters[kind].delete(giveUp);
    }
  }

  private permitsOf(quota: LoginQuota, giveUp: AbortSignal): Acquire[] {
    const { local, shared } = this;
    const own: Acquire = () => local.acquire(quota, giveUp);
    if (!shared) return [own];
    const share = { name: `${quota.name}-alone`, size: quota.sizeAlone };
    return [own, () => shared.acquire(quota, giveUp).catch(() => local.acquire(share, giveUp))];
  }
}

function releaseAfterWindow(release: Release): void {
  setTimeout(release, FAILURE_WINDOW_MS).unref();
}
