import { setImmediate as tick } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { createCoordination } from '../../src/server/redis/coordination.js';
import { createLocks } from '../../src/wapi/locks.js';
import { times } from './scripted-grid.js';

it('runs one holder of a key at a time, whatever the order of its keys', async () => {
  const locks = createLocks();
  let counter = 0;
  const increment = async () => {
    const before = counter;
    await tick();
    counter = before + 1;
  };
  const orders = [
    ['a', 'b'],
    ['b', 'a', 'b'],
  ];
  await Promise.all(times(50, (index) => locks.withLocks(orders[index % 2], increment)));
  expect(counter).toBe(50);
});

it('lets other keys go ahead', async () => {
  const locks = createLocks();
  expect(await locks.withLocks(['a'], () => locks.withLocks(['b'], async () => 'b'))).toBe('b');
});

it('passes on a failure, and frees the key', async () => {
  const locks = createLocks();
  await expect(locks.withLocks(['a'], () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  expect(await locks.withLocks(['a'], async () => 'free')).toBe('free');
});

it('gives up after two minutes without running the work', async ({ onTestFinished }) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const locks = createLocks();
  const work = vi.fn();
  void locks.withLocks(['a'], () => new Promise(() => {}));
  const second = locks.withLocks(['a'], work).catch((error) => error);
  await vi.advanceTimersByTimeAsync(120_000);
  expect(await second).toMatchObject({ code: 'LIMIT_EXCEEDED', retryAfterSeconds: 5 });
  expect(work).not.toHaveBeenCalled();
});

it('limits the rate of each caller apart', async () => {
  const limiter = (await createCoordination({ onWarning: vi.fn() })).rateLimiter(1);
  await Promise.all([limiter.consume('bulk'), limiter.consume('portal')]);
  await expect(limiter.consume('bulk')).rejects.toThrow(/RATE_LIMIT/);
});

it('refuses a REDIS_URL of another kind, without quoting it', async () => {
  const created = createCoordination({ redisUrl: 'cache:6379', onWarning: vi.fn() });
  await expect(created).rejects.toThrow(/^REDIS_URL must look like redis:/);
});
