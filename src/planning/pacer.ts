import { setImmediate as nextTurn } from 'node:timers/promises';
import Denque from 'denque';
import { LONG_STEP_MS, type Pausable, TURN_MS } from '../model/pausable.js';

/** Past this much work, a member of a group no longer holds up the reads of the others. */
const LONG_WORK_MS = 100;
/** Enough promise jobs for a step to get from a read to the values that GraphQL builds of it. */
const JOBS_A_STEP = 32;

type Start = () => void;
type End = 'front' | 'back';

/**
 * Shares the event loop between operations. One answer of the grid can settle thousands of promises,
 * and Node runs all that follows from them before it looks at another request. So work waits here
 * for its turn. Steps start one after another, and after some milliseconds of them the event loop
 * goes round and the next operation comes first.
 *
 * Pacers form a tree: the process, then its operations, and in a round of live queries one more
 * level. An operation's loaders go by `whenIdle`, so a pause never takes a read out of its batch.
 */
export class Pacer {
  private static readonly process = new Pacer(null);
  private static readonly idleWaiters = new Map<Pacer, Start[]>();
  private static isRunning = false;
  private static usedMs = 0;
  private static turnEnded: Promise<void> | undefined;

  /** Steps, and members that have steps. */
  private readonly queue = new Denque<Start | Pacer>();
  private lastSteps = 0;
  private spentMs = 0;

  constructor(private readonly group: Pacer | null = Pacer.process) {}

  get isLong(): boolean {
    return this.spentMs > LONG_WORK_MS;
  }

  /** Resolves when the caller may take one step, which should be a few milliseconds at most. */
  turn(): Promise<void> {
    return this.waitAt('back');
  }

  /** Settles as `promise` does, in a turn: a thousand failures are as much work as results. */
  async after<Result>(promise: Promise<Result>): Promise<Result> {
    try {
      return await promise;
    } finally {
      await this.turn();
    }
  }

  async run<Result>(work: Pausable<Result>): Promise<Result> {
    await this.turn();
    for (;;) {
      const until = performance.now() + TURN_MS;
      do {
        const progress = work.next();
        if (progress.done) return progress.value;
      } while (performance.now() < until);
      // So that the order of an operation's reads does not depend on the clock.
      await this.waitAt('front');
    }
  }

  /** A `batchScheduleFn` for DataLoader: calls `send` once no step is waiting or under way. */
  readonly whenIdle = (send: () => void): void => {
    const waiters = Pacer.idleWaiters.get(this) ?? [];
    Pacer.idleWaiters.set(this, waiters);
    // Through a promise, so that `send` runs in the asynchronous context of its own request.
    void new Promise<void>((resolve) => waiters.push(resolve)).then(send);
    if (!Pacer.isRunning) void Pacer.runSteps();
  };

  /** A `batchScheduleFn` for a loader that makes reads: calls `send` in the last waiting step. */
  readonly whenLast = (send: () => void): void => {
    this.lastSteps += 1;
    void this.turn().then(() => {
      this.lastSteps -= 1;
      if (this.queue.length > this.lastSteps) this.whenLast(send);
      else send();
    });
  };

  private waitAt(end: End): Promise<void> {
    return new Promise((start) => {
      this.add(start, end);
      if (!Pacer.isRunning) void Pacer.runSteps();
    });
  }

  private add(entry: Start | Pacer, end: End): void {
    if (end === 'front') this.queue.unshift(entry);
    else this.queue.push(entry);
    if (this.queue.length === 1) this.group?.add(this, 'back');
  }

  /** Starts the first step, and gives the pacer whose it was. */
  private startStep(): Pacer {
    const first = this.queue.peekFront();
    const owner = first instanceof Pacer ? first.startStep() : this;
    if (!(first instanceof Pacer)) first?.();
    if (!(first instanceof Pacer) || first.queue.length === 0) this.queue.shift();
    return owner;
  }

  private sendToBack(): void {
    const { group } = this;
    if (group?.queue.peekFront() === this) {
      group.queue.shift();
      group.queue.push(this);
    }
    group?.sendToBack();
  }

  private get isIdle(): boolean {
    for (let at = 0; at < this.queue.length; at++) {
      const entry = this.queue.peekAt(at);
      if (!(entry instanceof Pacer && entry.isLong)) return false;
    }
    return true;
  }

  private static async runSteps(): Promise<void> {
    Pacer.isRunning = true;
    let last: Pacer | undefined;
    do {
      if (Pacer.usedMs >= TURN_MS) await Pacer.turnEnded;
      // Only now, so that it also goes behind the requests that have come in meanwhile.
      last?.sendToBack();
      Pacer.turnEnded ??= nextTurn().then(() => {
        Pacer.usedMs = 0;
        Pacer.turnEnded = undefined;
      });
      const startedAt = performance.now();
      last = await Pacer.runFirstOperation();
      await promisesSettled();
      Pacer.usedMs += performance.now() - startedAt;
      for (const [pacer, waiters] of Pacer.idleWaiters) {
        if (!pacer.isIdle) continue;
        Pacer.idleWaiters.delete(pacer);
        for (const resolve of waiters) resolve();
      }
    } while (Pacer.process.queue.length > 0);
    Pacer.isRunning = false;
  }

  /**
   * No tick comes between these steps, and a small operation has time for all of its own, so that
   * a DataLoader in a user's resolver gathers its keys as it would anywhere else. Gives the pacer
   * whose step used up the time, if any did.
   */
  private static async runFirstOperation(): Promise<Pacer | undefined> {
    const { queue } = Pacer.process;
    const operation = queue.peekFront();
    if (!(operation instanceof Pacer)) return undefined;
    let now = performance.now();
    const until = now + Math.max(TURN_MS, LONG_STEP_MS - operation.spentMs);
    while (queue.peekFront() === operation) {
      const owner = Pacer.process.startStep();
      for (let job = 0; job < JOBS_A_STEP; job++) await Promise.resolve();
      const ms = performance.now() - now;
      now += ms;
      for (let pacer: Pacer | null = owner; pacer; pacer = pacer.group) pacer.spentMs += ms;
      if (now >= until) return owner;
    }
    return undefined;
  }
}

/** Node runs a tick that a promise job has asked for only when no promise job is left. */
function promisesSettled(): Promise<void> {
  return new Promise((resolve) => process.nextTick(resolve));
}
