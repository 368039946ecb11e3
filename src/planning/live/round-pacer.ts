/** What a round builds before other requests get a turn: some tens of milliseconds of work. */
const VALUES_A_TURN = 20_000;

/**
 * Spreads a round's work over turns of the event loop. Subscribers who share a read all get it at
 * one moment, and would then build their results without a pause. It goes by size and not by the
 * clock, so that small queries always stay together, and their next reads leave in one call.
 */
export class RoundPacer {
  private spent = 0;
  private isTurnDue = false;
  private readonly waiting: { readonly values: number; readonly go: () => void }[] = [];

  /** Resolves when it is time to build about this many values. */
  async wait(values: number): Promise<void> {
    if (this.spent < VALUES_A_TURN) this.spend(values);
    else await new Promise<void>((go) => this.waiting.push({ values, go }));
  }

  private spend(values: number): void {
    this.spent += values;
    if (this.isTurnDue) return;
    this.isTurnDue = true;
    setImmediate(() => this.startTurn());
  }

  private startTurn(): void {
    this.isTurnDue = false;
    this.spent = 0;
    // The smallest first, so that one heavy query does not hold up many light ones.
    this.waiting.sort((a, b) => a.values - b.values);
    while (this.spent < VALUES_A_TURN) {
      const next = this.waiting.shift();
      if (!next) return;
      this.spend(next.values);
      next.go();
    }
  }
}
