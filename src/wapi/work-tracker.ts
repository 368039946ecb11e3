/** Counts work under way, so that shutdown can wait for it. */
export class WorkTracker {
  private underWay = 0;
  private readonly waiters: (() => void)[] = [];

  get count(): number {
    return this.underWay;
  }

  begin(): void {
    this.underWay += 1;
  }

  end(): void {
    this.underWay -= 1;
    if (this.underWay > 0 || this.waiters.length === 0) return;
    for (const wake of this.waiters.splice(0)) wake();
  }

  async finished(): Promise<void> {
    if (this.underWay > 0) await new Promise<void>((wake) => this.waiters.push(wake));
  }
}
