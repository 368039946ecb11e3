import { performance } from 'node:perf_hooks';
import type { BatchPlan, BatchPlanner } from '../connection.js';
import { FEWEST_MEMBERS_A_CALL, GridCosts, type LearntCosts } from './grid-costs.js';

/** How busy the way to the grid is. */
export interface CallLoad {
  readonly active: number;
  readonly spareSlots: number;
  /** Counts every call that gets a slot. */
  readonly admitted: number;
}

/** One operation has no more calls under way than this. */
export const MOST_CALLS_AT_ONCE = 8;
/** A longer answer shows the cost of its rows more than that of a call. */
const LONGEST_SMALL_ANSWER = 32 * 1024;

/**
 * A clock that runs only while this process has nothing to do but wait. Time that it spends
 * working, or kept from the processor in mid-work, is not the grid's and must not cause a split.
 */
export function waitingTime(): number {
  return performance.nodeTiming.idleTime;
}

/** Times calls and batches as they pass, and splits batches by what that has shown. */
export class BatchSizer implements BatchPlanner {
  private readonly costs = new GridCosts();

  constructor(
    private readonly load: CallLoad,
    private readonly clock: () => number = waitingTime,
  ) {}

  get learnt(): LearntCosts {
    return this.costs.learnt;
  }

  /** To be called before a single read. The result takes the size of a good answer. */
  timeCall(): ((bytes: number) => void) | undefined {
    if (this.load.active > 0) return undefined;
    const stop = this.startTiming();
    return (bytes) => {
      const { ms, wasAlone } = stop(1);
      if (wasAlone && bytes <= LONGEST_SMALL_ANSWER) this.costs.recordCall(ms);
    };
  }

  plan(kind: string, unsplitSizes: readonly number[]): BatchPlan | undefined {
    const members = unsplitSizes.reduce((sum, size) => sum + size, 0);
    if (members < 2 * FEWEST_MEMBERS_A_CALL) return undefined;
    const largestCall = Math.max(...unsplitSizes);
    const batch = { kind, members, calls: unsplitSizes.length, largestCall };
    const calls = this.costs.chooseCalls(batch, Math.min(this.load.spareSlots, MOST_CALLS_AT_ONCE));
    const stop = this.startTiming();
    return {
      calls,
      done: () => {
        const { ms, wasAlone } = stop(calls);
        if (calls > batch.calls) this.costs.recordSplit(batch, calls, ms, wasAlone);
        else if (wasAlone) this.costs.recordUnsplit(batch, ms);
      },
    };
  }

  /** Any further call, be it another caller's or a second try, makes the time say little. */
  private startTiming(): (calls: number) => { ms: number; wasAlone: boolean } {
    const { active, admitted } = this.load;
    const start = this.clock();
    return (calls) => ({
      ms: this.clock() - start,
      wasAlone: active === 0 && this.load.admitted - admitted <= calls,
    });
  }
}
