import { setImmediate as nextTurn } from 'node:timers/promises';

/** Long work that yields wherever it could be interrupted. */
export type Pausable<Result> = Generator<void, Result, void>;

/** A request takes several turns of the event loop, and may wait this long for each. */
export const TURN_MS = 4;

export function runAtOnce<Result>(work: Pausable<Result>): Result {
  for (;;) {
    const progress = work.next();
    if (progress.done) return progress.value;
  }
}

/** Lets requests be served in between. */
export async function runInTurns<Result>(work: Pausable<Result>): Promise<Result> {
  for (let until = performance.now() + TURN_MS; ;) {
    const progress = work.next();
    if (progress.done) return progress.value;
    if (performance.now() < until) continue;
    await nextTurn();
    until = performance.now() + TURN_MS;
  }
}
