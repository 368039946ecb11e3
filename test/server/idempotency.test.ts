import { afterEach, expect, test, vi } from 'vitest';
import { MemoryKeys } from '../../src/server/idempotency/memory-keys.js';
import { codesOf, CREATE_VIEW, newGrid, send, serve, serveHeld, VIEWS } from './serve.js';

const keyed = (key = 'order-17', more = {}) => ({ headers: { 'idempotency-key': key, ...more } });
const writesOf = ({ calls }) => calls.filter(({ method }) => method !== 'GET');
const isWrite = ({ method }) => method === 'POST';
const CREATE = 'mutation ($input: CreateViewInput!) { createView(input: $input) { id } }';

afterEach(() => void vi.useRealTimers());

test('a repeat gets the first result, and sends nothing', async () => {
  const { post, simulator } = await serve();
  const first = await post(CREATE_VIEW, keyed());
  simulator.calls.length = 0;
  const repeat = await post(CREATE_VIEW, keyed('"order-17"'));
  expect(first.data.createView.id).toBeDefined();
  expect([repeat.status, repeat.text, simulator.calls]).toEqual([200, first.text, []]);
  expect([first, repeat].map(({ headers }) => headers['idempotent-replayed'])).toEqual([
    undefined,
    'true',
  ]);
});

test('the order of variables makes no other request, and a value does', async () => {
  const { post, simulator } = await serve();
  const create = (input) => post(CREATE, { variables: { input }, ...keyed() });
  const first = await create({ name: 'lab', comment: 'a' });
  expect((await create({ comment: 'a', name: 'lab' })).text).toBe(first.text);
  const other = await create({ name: 'lab2', comment: 'a' });
  expect([other.status, codesOf(other), writesOf(simulator).length]).toEqual([
    422,
    ['BAD_USER_INPUT'],
    1,
  ]);
});

test('a repeat of a request under way gets a 409', async () => {
  const { post, proxy, simulator } = await serveHeld();
  proxy.hold = isWrite;
  const first = post(CREATE_VIEW, keyed());
  await expect.poll(() => proxy.held.length).toBe(1);
  const early = await post(CREATE_VIEW, keyed());
  expect([early.status, codesOf(early), early.headers['retry-after']]).toEqual([
    409,
    ['CONFLICT'],
    '1',
  ]);
  proxy.release();
  expect((await first).text).toBe((await post(CREATE_VIEW, keyed())).text);
  expect(writesOf(simulator)).toHaveLength(1);
});

test('a caller who hangs up finds the whole mutation done', async () => {
  const { post, proxy, logs } = await serveHeld();
  const two = `mutation {
    a: createView(input: { name: "a" }) { view { zones { totalCount } } }
    b: createView(input: { name: "b" }) { view { name } }
  }`;
  proxy.hold = isWrite;
  const line = new AbortController();
  const first = post(two, { ...keyed(), signal: line.signal }).catch(() => undefined);
  await expect.poll(() => proxy.held.length).toBe(1);
  line.abort();
  await first;
  await post('{ __typename }');
  proxy.release();
  await expect.poll(() => logs.some(({ kind }) => kind === 'mutation')).toBe(true);
  expect(JSON.parse((await post(two, keyed())).text)).toEqual({
    data: { a: { view: { zones: { totalCount: 0 } } }, b: { view: { name: 'b' } } },
  });
});

test('an unknown outcome is remembered', async () => {
  const { post, proxy } = await serveHeld();
  let writes = 0;
  proxy.hold = (incoming) => isWrite(incoming) && ((writes += 1), incoming.socket.destroy(), true);
  const answers = [await post(CREATE_VIEW, keyed()), await post(CREATE_VIEW, keyed())];
  expect([answers.flatMap(codesOf), writes]).toEqual([['OUTCOME_UNKNOWN', 'OUTCOME_UNKNOWN'], 1]);
  proxy.held.length = 0;
});

test("the grid's refusal is remembered", async () => {
  const { post, simulator } = await serve();
  simulator.seed('view', { name: 'lab' });
  const answers = [await post(CREATE_VIEW, keyed()), await post(CREATE_VIEW, keyed())];
  expect([answers.flatMap(codesOf), writesOf(simulator).length]).toEqual([
    ['CONFLICT', 'CONFLICT'],
    1,
  ]);
});

test('a request that could not reach the grid can be tried again', async () => {
  const gone = await newGrid();
  await gone.close();
  const { post } = await serve({ wapi: { url: gone.url } });
  expect(codesOf(await post(CREATE_VIEW, keyed()))).toEqual(['GRID_UNAVAILABLE']);
  await newGrid({ port: Number(new URL(gone.url).port) });
  const again = async () => codesOf(await post(CREATE_VIEW, keyed()));
  await expect.poll(again, { timeout: 30_000 }).toEqual([]);
});

test('a request that was refused before its write leaves the key free', async () => {
  const { post } = await serve();
  expect(codesOf(await post(CREATE, keyed()))).toEqual(['BAD_USER_INPUT']);
  expect(codesOf(await post(CREATE_VIEW, keyed()))).toEqual([]);
});

test('each caller has keys of their own, and other scopes make another request', async () => {
  const tokens = [
    { name: 'a', key: 'a'.repeat(32), scopes: ['write:*'] },
    { name: 'b', key: 'b'.repeat(32), scopes: ['write:*'] },
    { name: 'a', key: 'c'.repeat(32), scopes: ['read:zone_auth'] },
  ];
  const { post } = await serve({ auth: { mode: 'token', tokens } });
  const as = (letter) =>
    post(CREATE_VIEW, keyed('k', { authorization: `Bearer ${letter.repeat(32)}` }));
  const answers = [await as('a'), await as('b'), await as('c')];
  expect(answers.map(codesOf)).toEqual([[], ['CONFLICT'], ['BAD_USER_INPUT']]);
});

test('one key covers a whole batch', async () => {
  const { url, simulator } = await serve();
  const json = [{ query: VIEWS }, { query: CREATE_VIEW }];
  const first = await send(url, { json, ...keyed() });
  simulator.calls.length = 0;
  expect([(await send(url, { json, ...keyed() })).text, simulator.calls]).toEqual([first.text, []]);
  expect((await send(url, { json: json.toReversed(), ...keyed() })).status).toBe(422);
});

test("a user's own mutation runs once too", async () => {
  let runs = 0;
  const extendSchema = (builder) =>
    builder.mutationField('openTicket', (t) => t.int({ resolve: () => (runs += 1) }));
  const { post } = await serve({ extendSchema });
  await post('mutation { openTicket }', keyed());
  expect([(await post('mutation { openTicket }', keyed())).data, runs]).toEqual([
    { openTicket: 1 },
    1,
  ]);
});

test('a query takes no notice of a key', async () => {
  const { post } = await serve();
  await post(VIEWS, keyed());
  await post(CREATE_VIEW, keyed());
  expect((await post(VIEWS, keyed())).data.views.nodes).toHaveLength(2);
});

test.each(['', '""', '"open', 'x'.repeat(256), 'clé'])('the key %j is refused', async (key) => {
  const { post, simulator } = await serve();
  const answer = await post(CREATE_VIEW, keyed(key));
  expect([answer.status, codesOf(answer), simulator.calls]).toEqual([400, ['BAD_USER_INPUT'], []]);
});

const claimOf = (name, caller = 'portal') => ({ name, caller, fingerprint: 'f', owner: 'o' });

test('in memory, a key lasts 24 hours', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const keys = new MemoryKeys();
  await keys.claim(claimOf('a'));
  await keys.finish(claimOf('a'), 'result');
  vi.advanceTimersByTime(24 * 3_600_000 - 1);
  expect(await keys.claim(claimOf('a'))).toMatchObject({ stage: 'done', result: 'result' });
  vi.advanceTimersByTime(1);
  expect(await keys.claim(claimOf('a'))).toBeUndefined();
});

test('full memory drops results and refuses keys, but forgets no key', async () => {
  const keys = new MemoryKeys({ keys: 3, keysOfCaller: 2, resultBytes: 10 });
  for (const name of ['a', 'b']) {
    await keys.claim(claimOf(name));
    await keys.finish(claimOf(name), '123456');
  }
  await expect(keys.claim(claimOf('c'))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  expect(await keys.claim(claimOf('c', 'other'))).toBeUndefined();
  await expect(keys.claim(claimOf('d', 'third'))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  expect(await keys.claim(claimOf('a'))).toEqual({
    fingerprint: 'f',
    stage: 'done',
    result: undefined,
  });
});
