import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';

/** Long work that yields wherever it could be interrupted. */
export type Pausable<Result> = Generator<void, Result, void>;

/** A request takes several turns of the event loop, and may wait this long for each. */
export const TURN_MS = 4;
/** A step that cannot be cut and takes this long is followed by `letOthersEnd`. */
export const LONG_STEP_MS = 15;

/** Long enough for the requests that a step has held up to take all their turns. */
export function letOthersEnd(): Promise<void> {
  return delay(2 * TURN_MS);
}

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
    const overrunMs = performance.now() - until;
    if (overrunMs > LONG_STEP_MS) await letOthersEnd();
    else if (overrunMs > 0 && !progress.done) await nextTurn();
    if (progress.done) return progress.value;
    if (overrunMs > 0) until = performance.now() + TURN_MS;
  }
}
