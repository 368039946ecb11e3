import { setImmediate as tick } from 'node:timers/promises';
import fc from 'fast-check';
import { expect } from 'vitest';

/** Asks for locks and holds them until `end` is called. */
export function hold(locks, keys: string[], shared: string[] = []) {
  const holder = { isIn: false, end: () => {}, done: undefined };
  const ended = new Promise<void>((resolve) => (holder.end = resolve));
  holder.done = locks.withLocks(keys, () => ((holder.isIn = true), ended), shared);
  return holder;
}

/** Runs random calls over the given replicas' locks. All must end, and none may meet a rival. */
export async function checkExclusion(replicas, numRuns: number) {
  const keys = fc.array(fc.constantFrom('a', 'b', 'c', 'd'), { maxLength: 3 });
  const call = fc.record({ exclusive: keys, shared: keys, ticks: fc.nat(3), replica: fc.nat() });
  const property = fc.asyncProperty(fc.array(call, { minLength: 8 }), async (calls) => {
    const inside = new Set<(typeof calls)[number]>();
    const excludes = (one, other) =>
      one.exclusive.some((key) => [...other.exclusive, ...other.shared].includes(key));
    const run = (own) => async () => {
      expect([...inside].filter((other) => excludes(own, other) || excludes(other, own))).toEqual(
        [],
      );
      inside.add(own);
      for (let count = 0; count < own.ticks * 5; count++) await tick();
      inside.delete(own);
    };
    await Promise.all(
      calls.map((own) =>
        replicas[own.replica % replicas.length].withLocks(own.exclusive, run(own), own.shared),
      ),
    );
  });
  await fc.assert(property, { seed: 3, numRuns });
}
