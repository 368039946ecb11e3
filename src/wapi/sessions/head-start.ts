/** A 401 comes from the grid's web server, long before the answer to a slow search. */
export const HEAD_START_MS = 250;
/** Shorter than any restart of a grid. */
const PAUSE_MS = 3000;

/**
 * A grid that restarts forgets its sessions, and a burst of calls with dead cookies would be a
 * burst of 401s. So the first call after a pause goes ahead alone, and the others follow once it
 * is answered or has had its head start.
 */
export class HeadStart {
  private underWay = 0;
  private lastLiveAt = -Infinity;
  /** Set while a call is ahead. Resolves when the others may follow. */
  private over: Promise<void> | undefined;

  /** Notes that the grid has just issued or accepted a cookie. */
  sawLiveSession(): void {
    this.lastLiveAt = performance.now();
  }

  async run<Result>(call: (isAlone: boolean) => Promise<Result>): Promise<Result> {
    this.underWay += 1;
    const isAlone = this.underWay === 1;
    const goesAhead = isAlone && performance.now() - this.lastLiveAt > PAUSE_MS;
    const letOthersFollow = goesAhead ? this.holdOthers() : undefined;
    try {
      if (this.over && !goesAhead) await this.over;
      return await call(isAlone);
    } finally {
      this.underWay -= 1;
      letOthersFollow?.();
    }
  }

  private holdOthers(): () => void {
    let wake: () => void;
    this.over = new Promise((resolve) => (wake = resolve));
    const end = (): void => {
      clearTimeout(timer);
      this.over = undefined;
      wake();
    };
    const timer = setTimeout(end, HEAD_START_MS);
    return end;
  }
}
