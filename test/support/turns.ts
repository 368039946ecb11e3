import { onTestFinished, vi } from 'vitest';

/** Puts the clock under the test's control, so that no result depends on the machine's speed. */
export function stoppedClock({ msALook = 0 } = {}) {
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += msALook));
  onTestFinished(() => clock.mockRestore());
  return { spend: (ms: number) => (now += ms) };
}

/** Calls `onTurn` each time the event loop has gone round, until the test ends. */
export function onEachTurn(onTurn: () => void) {
  let turn = setImmediate(function next() {
    onTurn();
    turn = setImmediate(next);
  });
  onTestFinished(() => clearImmediate(turn));
}

/** A field `slow` that takes a millisecond, with how often it ran in each turn of the event loop. */
export function slowField(typeName: string) {
  const clock = stoppedClock();
  const rowsByTurn = [0];
  onEachTurn(() => rowsByTurn.at(-1) > 0 && rowsByTurn.push(0));
  const resolve = () => {
    clock.spend(1);
    return (rowsByTurn[rowsByTurn.length - 1] += 1);
  };
  const extendSchema = (builder) =>
    builder.objectField(typeName, 'slow', (t) => t.int({ resolve }));
  return { extendSchema, rowsByTurn };
}
