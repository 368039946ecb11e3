import { LRUCache } from 'lru-cache';

/** Each is undefined until it has been measured. The last two are of the latest batch's kind. */
export interface LearntCosts {
  /** The grid's time for a call. */
  readonly callMs: number | undefined;
  /** Its time for each member of a batch. */
  readonly memberMs: number | undefined;
  /** How many times the work it gets done with calls side by side. At 1 nothing is gained. */
  readonly parallelGain: number | undefined;
}

/** A batch as it would be sent unsplit. */
export interface BatchShape {
  /** Equal for batches whose members cost about the same. */
  readonly kind: string;
  readonly members: number;
  /** More than one where the batch is too large for a call. */
  readonly calls: number;
  readonly largestCall: number;
}

/** Smaller calls save too little to be worth a slot. */
export const FEWEST_MEMBERS_A_CALL = 8;

const LEAST_GAIN = 0.1;
const LEAST_GAIN_MS = 10;
/** No grid is known to answer this soon, and times of that order are mostly the machine's noise. */
const QUICK_CALL_MS = 10;
const LEAST_GAIN_IF_QUICK_MS = 100;
/** Fewer calls are preferred if they take at most this much longer. */
const AS_GOOD = 1.05;
const CALL_SAMPLES = 5;
const BATCH_SAMPLES = 3;
const SAMPLES_TO_TRUST = 2;
const BATCHES_BEFORE_RELEARNING = 200;
const MOST_KINDS = 500;

interface KindCosts {
  /** The latest batches that went unsplit. */
  readonly unsplit: { readonly members: number; readonly ms: number }[];
  /** By number of calls: how many times longer they took side by side than one would alone. */
  readonly slowdowns: Map<number, number[]>;
  batches: number;
  /** Whether a first split was found not worth a try. */
  seemedCheap: boolean;
}

/**
 * What the grid's work costs, and so how a batch is best sent. With `k` calls, `n` members take
 *
 *     (call + member × n / k) × slowdown(k)
 *
 * The slowdown is 1 on a grid that runs calls side by side, and `k` on one that takes them in turn.
 * It counts as 1 until it is measured, which is what makes the first splits happen. Noise only ever
 * adds time, so each cost is taken from the quickest of its recent samples. A search of leases
 * costs more than a read by reference, so all but the cost of a call is kept by kind of batch.
 */
export class GridCosts {
  private readonly callTimes: number[] = [];
  private readonly kinds = new LRUCache<string, KindCosts>({ max: MOST_KINDS });
  private latest: KindCosts | undefined;

  get learnt(): LearntCosts {
    const { latest } = this;
    const widest = latest && measuredSplits(latest).at(-1);
    return {
      callMs: this.callMs,
      memberMs: latest && this.memberMsOf(latest),
      parallelGain: widest && Math.max(1, widest.calls / widest.slowdown),
    };
  }

  recordCall(ms: number): void {
    keepLatest(this.callTimes, ms, CALL_SAMPLES);
  }

  recordUnsplit(batch: BatchShape, ms: number): void {
    this.latest = this.costsOf(batch);
    keepLatest(this.latest.unsplit, { members: batch.largestCall, ms }, BATCH_SAMPLES);
  }

  /** A split that met other calls counts only as a trial, which must end on a busy grid too. */
  recordSplit(batch: BatchShape, calls: number, ms: number, wasAlone: boolean): void {
    const costs = this.costsOf(batch);
    const aloneMs = this.callTime(costs, Math.ceil(batch.members / calls));
    const samples = costs.slowdowns.get(calls) ?? [];
    if (!aloneMs || (!wasAlone && samples.length >= SAMPLES_TO_TRUST)) return;
    keepLatest(samples, Math.max(1, ms / aloneMs), BATCH_SAMPLES);
    costs.slowdowns.set(calls, samples);
    this.latest = costs;
  }

  /** The number of calls for a batch: a power of two up to `slots`, or else `batch.calls`. */
  chooseCalls(batch: BatchShape, slots: number): number {
    const costs = this.costsOf(batch);
    const unsplitMs = this.callTime(costs, batch.largestCall);
    if (unsplitMs === undefined) return batch.calls;
    // The way that is not taken is not measured, so now and then both are tried anew.
    if (++costs.batches % BATCHES_BEFORE_RELEARNING === 0) {
      costs.slowdowns.clear();
      costs.seemedCheap = false;
      return batch.calls;
    }
    const worthwhileMs = unsplitMs - this.leastGainMs(costs, unsplitMs);
    const mostCalls = Math.min(slots, batch.members / FEWEST_MEMBERS_A_CALL);
    const splits: { calls: number; ms: number }[] = [];
    for (let calls = 2; calls <= mostCalls; calls *= 2) {
      const aloneMs = this.callTime(costs, Math.ceil(batch.members / calls)) ?? Infinity;
      const ms = aloneMs * slowdownOf(costs, calls);
      if (calls > batch.calls && ms <= worthwhileMs) splits.push({ calls, ms });
    }
    if (splits.length === 0 && mostCalls >= 2 * batch.calls) costs.seemedCheap = true;
    // The widest split is tried first, since it tells of all the narrower ones.
    if (measuredSplits(costs).length === 0) return splits.at(-1)?.calls ?? batch.calls;
    const bestMs = Math.min(...splits.map(({ ms }) => ms));
    return splits.find(({ ms }) => ms <= bestMs * AS_GOOD)?.calls ?? batch.calls;
  }

  /** Doubled for a kind that was passed over, or else noise would start trials at any time. */
  private leastGainMs(costs: KindCosts, unsplitMs: number): number {
    const floorMs = (this.callMs ?? 0) < QUICK_CALL_MS ? LEAST_GAIN_IF_QUICK_MS : LEAST_GAIN_MS;
    const isUntried = measuredSplits(costs).length === 0;
    return Math.max(unsplitMs * LEAST_GAIN, floorMs) * (costs.seemedCheap && isUntried ? 2 : 1);
  }

  /** The second quickest where there are enough, since too low a cost would favour splitting. */
  private get callMs(): number | undefined {
    return this.callTimes.toSorted((a, b) => a - b)[this.callTimes.length > 2 ? 1 : 0];
  }

  private memberMsOf({ unsplit }: KindCosts): number | undefined {
    const { callMs } = this;
    if (callMs === undefined || unsplit.length < SAMPLES_TO_TRUST) return undefined;
    return Math.max(0, Math.min(...unsplit.map(({ members, ms }) => (ms - callMs) / members)));
  }

  private callTime(costs: KindCosts, members: number): number | undefined {
    const memberMs = this.memberMsOf(costs);
    return memberMs === undefined ? undefined : (this.callMs ?? 0) + memberMs * members;
  }

  private costsOf({ kind, calls }: BatchShape): KindCosts {
    const key = `${calls} ${kind}`;
    let costs = this.kinds.get(key);
    if (!costs)
      this.kinds.set(
        key,
        (costs = { unsplit: [], slowdowns: new Map(), batches: 0, seemedCheap: false }),
      );
    return costs;
  }
}

/** In order of their number of calls. */
function measuredSplits({ slowdowns }: KindCosts): { calls: number; slowdown: number }[] {
  return [...slowdowns]
    .filter(([, samples]) => samples.length >= SAMPLES_TO_TRUST)
    .map(([calls, samples]) => ({ calls, slowdown: Math.min(...samples) }))
    .sort((a, b) => a.calls - b.calls);
}

/** If eight calls took four times as long, the grid has two workers, which tells of fewer calls. */
function slowdownOf(costs: KindCosts, calls: number): number {
  const measured = measuredSplits(costs);
  const wider = measured.find((split) => split.calls >= calls);
  if (wider) return Math.max(1, (wider.slowdown * calls) / wider.calls);
  return measured.at(-1)?.slowdown ?? 1;
}

function keepLatest<Sample>(samples: Sample[], sample: Sample, count: number): void {
  if (samples.push(sample) > count) samples.shift();
}
