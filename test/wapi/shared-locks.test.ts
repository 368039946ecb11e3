import { setImmediate as tick } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createLocks } from '../../src/wapi/locks.js';
import { checkExclusion, hold } from './lock-claims.js';

it('keeps rivals apart and ends every call, for any mix of keys', () =>
  checkExclusion([createLocks()], 100));

it('lets sharers in together, and none of them past one who waits to be alone', async () => {
  const locks = createLocks();
  const holders = [
    hold(locks, [], ['a']),
    hold(locks, [], ['a']),
    hold(locks, ['a']),
    hold(locks, [], ['a']),
  ];
  const inside = async () => (await tick(), holders.map(({ isIn }) => isIn));
  expect(await inside()).toEqual([true, true, false, false]);
  holders[0].end();
  expect(await inside()).toEqual([true, true, false, false]);
  holders[1].end();
  expect(await inside()).toEqual([true, true, true, false]);
  holders[2].end();
  expect(await inside()).toEqual([true, true, true, true]);
});

it('lets a sharer in when the one ahead of it gives up', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const locks = createLocks();
  hold(locks, [], ['a']);
  const impatient = hold(locks, ['a']).done.catch((error) => error.code);
  await vi.advanceTimersByTimeAsync(60_000);
  const behind = hold(locks, [], ['a']);
  await vi.advanceTimersByTimeAsync(60_000);
  expect([await impatient, behind.isIn]).toEqual(['LIMIT_EXCEEDED', true]);
});

it("refuses only exclusive locks while the replicas' store is away", async () => {
  const locks = createLocks({ acquire: () => Promise.reject(new Error('away')) });
  const work = vi.fn(async () => 'done');
  await expect(locks.withLocks(['a'], work)).rejects.toThrow(/REDIS_URL/);
  expect(work).not.toHaveBeenCalled();
  expect(await locks.withLocks([], work, ['a'])).toBe('done');
});
