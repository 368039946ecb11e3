import { LRUCache } from 'lru-cache';
import type { GridLimits } from '../options.js';
import { hungUp, overloaded, shuttingDown } from '../transport/failures.js';
import type { Answer } from '../transport/send-request.js';
import { Breaker, failingFast, isTimeout, type CheckGrid } from './breaker.js';
import { CallQueue, type Ticket } from './call-queue.js';
import { waitAtMost, type Permits, type Release } from './permits.js';

/** A caller with this many timeouts in a row gives way to others, until a call of theirs ends. */
const TIMEOUTS_BEFORE_GIVING_WAY = 4;
/** A shared permit that takes longer than this was in use, and not just far away. */
const SHARED_PERMIT_MS = 25;
/** The grid counts as busy for this long after a call has had to wait. */
const BUSY_MS = 1000;

/** Decides when a call may go to the grid: in its turn, under the cap, and not to a dead grid. */
export class CallGate {
  readonly queue: CallQueue;
  /** All calls that have got a slot. */
  admitted = 0;
  private readonly breaker: Breaker;
  private readonly timeoutsByCaller = new LRUCache<string, number>({ max: 1000 });
  private lastWaitAt = -Infinity;
  private isShut = false;

  constructor(
    private readonly limits: GridLimits,
    private readonly shared: Permits | undefined,
  ) {
    this.queue = new CallQueue(limits.concurrency, limits.queueSize);
    this.breaker = new Breaker(limits.timeoutMs, () => this.queue.refuse(() => true, failingFast));
  }

  get isFailingFast(): boolean {
    return this.breaker.isOpen;
  }

  get active(): number {
    return this.queue.active;
  }

  /** The slots that nobody else is likely to want. */
  get spareSlots(): number {
    const isBusy = performance.now() - this.lastWaitAt < BUSY_MS;
    return isBusy ? 0 : this.limits.concurrency - this.queue.active;
  }

  /**
   * A call that has left runs to its end even if its caller hangs up: the grid would go on working
   * on it, and to free its slot early would let the grid see more calls than the cap.
   */
  async pass<Result extends Answer | undefined>(
    { caller, signal, isBackground }: Ticket,
    call: () => Promise<Result>,
    check: CheckGrid,
  ): Promise<Result> {
    const givesWay = (this.timeoutsByCaller.get(caller) ?? 0) >= TIMEOUTS_BEFORE_GIVING_WAY;
    const ticket = { caller, signal, isBackground: isBackground || givesWay };
    this.checkIsWanted(ticket);
    const turn = this.queue.enter(ticket);
    if (turn) {
      await turn;
      if (!ticket.isBackground) this.lastWaitAt = performance.now();
    }
    this.admitted += 1;
    let releaseShared: Release | undefined;
    try {
      this.checkIsWanted(ticket);
      if (this.shared) {
        releaseShared = await this.acquireShared(this.shared);
        this.checkIsWanted(ticket);
      }
      const answer = await this.breaker.run(call, check);
      this.timeoutsByCaller.delete(caller);
      return answer;
    } catch (error) {
      if (isTimeout(error)) {
        this.timeoutsByCaller.set(caller, (this.timeoutsByCaller.get(caller) ?? 0) + 1);
      }
      throw error;
    } finally {
      releaseShared?.();
      this.queue.leave(ticket);
    }
  }

  /** Fails the calls that wait, and all later ones. */
  shut(): void {
    this.isShut = true;
    this.breaker.stopChecking();
    this.queue.refuse(() => true, shuttingDown);
  }

  private checkIsWanted({ signal }: Ticket): void {
    if (this.isShut) throw shuttingDown();
    if (signal?.aborted) throw hungUp();
    if (this.breaker.isOpen) throw failingFast();
  }

  /** While the shared store is away, this replica's own cap has to do. */
  private async acquireShared(shared: Permits): Promise<Release | undefined> {
    const { concurrency, timeoutMs } = this.limits;
    const quota = { name: 'calls', size: concurrency };
    const start = performance.now();
    let release: Release | undefined;
    try {
      release = await waitAtMost(timeoutMs, (giveUp) => shared.acquire(quota, giveUp));
    } catch {
      return undefined;
    }
    // This replica's own calls ask one after another, which takes some time for each.
    const expectedMs = SHARED_PERMIT_MS * this.queue.active;
    if (performance.now() - start > expectedMs) this.lastWaitAt = performance.now();
    if (release) return release;
    throw overloaded(
      `Other replicas kept all ${concurrency} calls to the grid (WAPI_CONCURRENCY) busy: try again shortly.`,
    );
  }
}
