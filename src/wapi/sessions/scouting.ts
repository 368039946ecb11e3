/** A 401 comes from the grid's web server, long before the answer to a slow search. */
const HEAD_START_MS = 250;
/** Shorter than any restart of a grid. */
const PAUSE_MS = 3000;

/**
 * A grid that restarts forgets its sessions, and a burst of calls with dead cookies would be a
 * burst of 401s. So the first call after a pause goes ahead alone, and the others follow once it
 * is answered or has had its head start.
 */
export class Scouting {
  private underWay = 0;
  private scout: Promise<unknown> | undefined;
  private lastLiveAt = -Infinity;
  private headStartEnds = 0;
  private allClear: Promise<unknown> | undefined;

  /** Notes that the grid has just issued or accepted a cookie. */
  sawLiveSession(): void {
    this.lastLiveAt = performance.now();
  }

  async run<Result>(call: (isAlone: boolean) => Promise<Result>): Promise<Result> {
    this.underWay += 1;
    const isAlone = this.underWay === 1;
    const isScout = isAlone && performance.now() - this.lastLiveAt > PAUSE_MS;
    try {
      if (this.scout && performance.now() < this.headStartEnds) {
        const waitMs = this.headStartEnds - performance.now();
        this.allClear ??= Promise.race([
          this.scout.catch(() => undefined),
          new Promise((resolve) => setTimeout(resolve, waitMs).unref()),
        ]);
        await this.allClear;
      }
      const result = call(isAlone);
      if (isScout) {
        this.scout = result;
        this.headStartEnds = performance.now() + HEAD_START_MS;
      }
      return await result;
    } finally {
      this.underWay -= 1;
      if (isScout) this.scout = this.allClear = undefined;
    }
  }
}
