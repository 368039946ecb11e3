import { setTimeout as delay } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { createCoordination } from '../../src/server/redis/coordination.js';
import { GatewayError } from '../../src/wapi/gateway-error.js';
import { checkExclusion, hold } from '../wapi/lock-claims.js';
import { eventually, times } from '../wapi/scripted-grid.js';
import { startRedis } from './replicas-redis.js';

const CALLS = { name: 'calls', size: 2 };
const NEVER = new AbortController().signal;

async function setUp() {
  const redis = await startRedis();
  const warnings = [];
  const join = async (path = '') => {
    const onWarning = (message) => warnings.push(message);
    const replica = await createCoordination({ redisUrl: redis.url + path, onWarning });
    onTestFinished(() => replica.close());
    return replica;
  };
  const [one, two] = [await join(), await join()];
  const admin = new Redis(redis.url).on('error', () => {});
  onTestFinished(() => admin.disconnect());
  const shared = () => [one.isShared, two.isShared];
  const waitersOn = (key) => eventually(() => admin.llen(`wapi-graphql:lock:${key}`));
  return { redis, admin, one, two, join, warnings, shared, waitersOn };
}

it('keeps rivals on two replicas apart, for any mix of keys', async () => {
  const { one, two } = await setUp();
  await checkExclusion([one.locks, two.locks], 25);
});

it('lets sharers in together, and none of them past one who waits to be alone', async () => {
  const { one, two, join, waitersOn } = await setUp();
  const sharers = [hold(one.locks, [], ['a']), hold(two.locks, [], ['a'])];
  await eventually(() => sharers.map(({ isIn }) => isIn)).toEqual([true, true]);
  const alone = hold((await join()).locks, ['a']);
  await waitersOn('a').toBe(3);
  const late = hold(one.locks, [], ['a']);
  await waitersOn('a').toBe(4);
  for (const sharer of sharers) sharer.end();
  await eventually(() => [alone.isIn, late.isIn]).toEqual([true, false]);
  alone.end();
  late.end();
  await late.done;
  await waitersOn('a').toBe(0);
});

it('takes 20,000 keys at once', async () => {
  const { one, admin } = await setUp();
  const count = async () => (await admin.keys('wapi-graphql:lock:*')).length;
  expect(await one.locks.withLocks(['a'], count, times(19_999, String))).toBe(20_000);
  await eventually(count).toBe(0);
});

it('keeps the lock of a write in doubt from the other replica', async () => {
  const { one, two, waitersOn } = await setUp();
  let endWrite;
  const writeEnded = new Promise((resolve) => (endWrite = resolve));
  const lost = new GatewayError('OUTCOME_UNKNOWN', 'Lost.', { writeEnded });
  await expect(one.locks.withLocks(['a'], () => Promise.reject(lost))).rejects.toBe(lost);
  const next = hold(two.locks, ['a']);
  await waitersOn('a').toBe(2);
  expect(next.isIn).toBe(false);
  endWrite();
  await eventually(() => next.isIn).toBe(true);
});

it("keeps a dead replica's lock for longer than its write can run, and then frees it", async () => {
  const { one, two, admin, waitersOn } = await setUp();
  const dying = hold(one.locks, ['a']);
  await eventually(() => dying.isIn).toBe(true);
  const [lease] = await admin.keys('wapi-graphql:claim:*');
  await one.close();
  const next = hold(two.locks, ['a']);
  await waitersOn('a').toBe(2);
  expect(await admin.pttl(lease)).toBeGreaterThan(120_000);
  expect(next.isIn).toBe(false);
  await admin.pexpire(lease, 1);
  await eventually(() => next.isIn).toBe(true);
});

it('does without a silent Redis, and leaves nothing taken when it wakes', async () => {
  const { redis, admin, one, two, shared } = await setUp();
  // Redis must know the scripts, or else the commands that it runs late would do nothing.
  (await one.sharedPermits.acquire(CALLS, NEVER))();
  const held = await one.sharedPermits.acquire(CALLS, NEVER);
  const holder = hold(one.locks, ['held']);
  await eventually(() => holder.isIn).toBe(true);

  redis.freeze();
  const attempts = Promise.allSettled([
    two.sharedPermits.acquire(CALLS, NEVER),
    two.locks.withLocks(['wanted'], async () => {}),
    two.locks.withLocks([], async () => {}, ['shared']),
    two.rateLimiter(5).consume('portal'),
  ]);
  const statuses = (await attempts).map(({ status }) => status);
  expect(statuses).toEqual(['rejected', 'rejected', 'fulfilled', 'fulfilled']);
  await eventually(() => one.redis.status).not.toBe('ready');
  held();
  holder.end();
  await delay(100);
  redis.thaw();

  await eventually(shared).toEqual([true, true]);
  // Sooner than any of these leases could run out.
  const taken = async () => [
    ...(await admin.keys('semaphore:*')),
    ...(await admin.keys('*:lock:*')),
  ];
  await expect.poll(taken, { timeout: 8000 }).toEqual([]);
});

it.each([
  ['read-only', ['replicaof', '127.0.0.1', '1'], ['replicaof', 'no', 'one'], /READONLY/],
  ['full', ['config', 'set', 'maxmemory', '1'], ['config', 'set', 'maxmemory', '0'], /OOM/],
])('takes a Redis that is %s for one that is away', async (_, spoil, mend, reason) => {
  const { admin, one, warnings, shared } = await setUp();
  await admin.call(...spoil);
  await eventually(shared).toEqual([false, false]);
  await expect(one.locks.withLocks(['a'], async () => {})).rejects.toThrow(/REDIS_URL/);
  await delay(700);
  expect(warnings).toEqual(times(2, () => expect.stringMatching(reason)));

  await admin.call(...mend);
  await eventually(shared).toEqual([true, true]);
  expect(await one.locks.withLocks(['a'], async () => 'done')).toBe('done');
});

it('tells the other replicas of one grid, also after Redis has restarted', async () => {
  const { redis, one, two, join } = await setUp();
  const heard = { one: new Set(), two: new Set(), otherGrid: new Set() };
  const replicas = { one, two, otherGrid: await join('/1') };
  for (const [name, replica] of Object.entries(replicas)) {
    replica.channel('writes').subscribe((message) => heard[name].add(message));
  }
  const reaches = (message) =>
    eventually(() => (one.channel('writes').publish(message), heard.two.has(message))).toBe(true);
  await reaches('before');
  await redis.stop();
  await redis.restart();
  await reaches('after');
  expect([heard.one.size, heard.otherGrid.size]).toEqual([0, 0]);
});
