import { setImmediate } from 'node:timers/promises';

/** About ten milliseconds, where comparing two values is one unit. */
const UNITS_A_TURN = 100_000;

/** Long work, as a generator that yields how many units it has done since it last did. */
export type Work<Result> = Generator<number, Result>;

/**
 * Lets other callers in between stretches of long work. It goes by the amount of work and not by
 * the clock, so that small work never pauses, which would take its reads out of their batch.
 */
export class Pacer {
  private units = 0;
  private paused: Promise<void> | undefined;

  get isDue(): boolean {
    return this.units >= UNITS_A_TURN;
  }

  count(units: number): void {
    this.units += units;
    // The count starts anew with the next turn, whether or not anyone waits for it.
    if (this.isDue) void this.pause();
  }

  /** All who wait go on together, and the first of them may make another pause due. */
  pause(): Promise<void> {
    return (this.paused ??= setImmediate().then(() => {
      this.units = 0;
      this.paused = undefined;
    }));
  }

  async run<Result>(work: Work<Result>): Promise<Result> {
    for (;;) {
      while (this.isDue) await this.pause();
      const progress = work.next();
      if (progress.done) return progress.value;
      this.count(progress.value);
    }
  }
}
