import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { RedisKeys } from '../../src/server/idempotency/redis-keys.js';
import { SealedRequest } from '../../src/server/idempotency/sealed-request.js';
import { codesOf, holdingProxy, newGrid, serve, VIEWS } from '../server/serve.js';
import { startRedis } from './replicas-redis.js';

const SECRET = 'correct-horse';
const CREATE = `mutation { createView(input: { name: "lab", comment: "${SECRET}" }) { view { comment } } }`;
const KEYED = { headers: { 'idempotency-key': 'order-17' } };

async function twoReplicas() {
  const redis = await startRedis();
  const grid = await newGrid();
  const proxy = await holdingProxy(grid);
  const options = { grid, wapi: { url: proxy.url }, redisUrl: redis.url };
  const [a, b] = [await serve(options), await serve(options)];
  const client = new Redis(redis.url).on('error', () => undefined);
  onTestFinished(() => (proxy.release(), client.disconnect()));
  const writes = () => grid.calls.filter(({ method }) => method === 'POST').length;
  return { a, b, redis, client, proxy, writes };
}

test('replicas share a key for 24 hours, and Redis sees neither it nor the result', async () => {
  const { a, b, client, proxy, writes } = await twoReplicas();
  proxy.hold = ({ method }) => method === 'POST';
  const first = a.post(CREATE, KEYED);
  await expect.poll(() => proxy.held.length).toBe(1);
  expect((await b.post(CREATE, KEYED)).status).toBe(409);
  proxy.release();
  expect((await first).text).toContain(SECRET);
  expect([(await b.post(CREATE, KEYED)).text, writes()]).toEqual([(await first).text, 1]);
  expect((await b.post(CREATE.replace('lab', 'other'), KEYED)).status).toBe(422);

  const [name, ...others] = await client.keys('*idempotency*');
  const kept = await client.hgetall(name);
  const all = [name, JSON.stringify(kept), Buffer.from(kept.result, 'base64')].join();
  expect([others, /order-17|horse|createView/.test(all)]).toEqual([[], false]);
  expect(await client.ttl(name)).toBeGreaterThan(24 * 3600 - 60);
});

test.each([
  ['in mid-write leaves the outcome unknown', true, ['OUTCOME_UNKNOWN'], 0],
  ['before its write leaves the key free', false, [], 1],
])('a replica that dies %s', async (_name, hasBegun, codes, writeCount) => {
  const { a, client, writes } = await twoReplicas();
  let caller;
  const plugins = [{ onExecute: ({ context }) => void (caller = context.caller) }];
  await (await serve({ plugins })).post(VIEWS);
  // What a replica has told Redis by then. It never renews the claim.
  const { claim } = new SealedRequest(
    'order-17',
    caller,
    [{ query: CREATE, variables: {} }],
    false,
  );
  const keys = new RedisKeys(client, () => true);
  await keys.claim(claim);
  if (hasBegun) await keys.beginWriting(claim);

  let answer = await a.post(CREATE, KEYED);
  expect(answer.status).toBe(409);
  const again = async () => (answer = await a.post(CREATE, KEYED)).status;
  await expect.poll(again, { timeout: 20_000, interval: 500 }).not.toBe(409);
  expect([codesOf(answer), writes()]).toEqual([codes, writeCount]);
  expect(await keys.beginWriting(claim)).toBe(hasBegun);
});

test('without Redis a write with a key is refused unsent, and reads go on', async () => {
  const { a, redis, writes } = await twoReplicas();
  await redis.stop();
  const answer = await a.post(CREATE, KEYED);
  expect([answer.status, codesOf(answer), writes()]).toEqual([503, ['GRID_UNAVAILABLE'], 0]);
  expect(codesOf(await a.post(VIEWS, KEYED))).toEqual([]);
});

test('a result that Redis missed is recorded once it is back', async () => {
  const { a, b, redis, client, proxy, writes } = await twoReplicas();
  proxy.hold = ({ method }) => method === 'POST';
  const first = a.post(CREATE, KEYED);
  await expect.poll(() => proxy.held.length).toBe(1);
  await redis.stop();
  proxy.release();
  const { text } = await first;
  await redis.restart();
  await expect.poll(() => client.keys('*idempotency*'), { timeout: 20_000 }).toHaveLength(1);
  await expect.poll(async () => (await b.post(CREATE, KEYED)).text, { timeout: 20_000 }).toBe(text);
  expect(writes()).toBe(1);
});
