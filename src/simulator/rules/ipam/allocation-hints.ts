import { overlaps, type Span } from '../../net/cidr.js';
import { spanOf } from '../../store/row-span.js';
import type { Row } from '../../store/table.js';

/**
 * For each network or range, the run of addresses at its start that is known to be in use. Without
 * it, filling a /16 would be quadratic.
 */
export class AllocationHints {
  private readonly used = new Map<string, Span>();

  firstCandidate(source: Row): bigint | undefined {
    const run = this.used.get(source.ref);
    return run && run.last + 1n;
  }

  note(source: Row, run: Span): void {
    if (run.first <= run.last) this.used.set(source.ref, run);
  }

  /** Cuts each run short at the addresses of a row that has changed or gone. */
  release(row: Row): void {
    for (const [ref, run] of this.used) {
      const freed = spanOf(row);
      if (!overlaps(run, freed)) continue;
      if (freed.first <= run.first) this.used.delete(ref);
      else this.used.set(ref, { first: run.first, last: freed.first - 1n });
    }
  }
}
