import { expect, test } from 'vitest';
import { basic, codesOf, CREATE_VIEW, newGrid, serve, VIEWS } from './serve.js';

const users = [
  { name: 'reader', password: 'look-only', readOnly: true },
  { name: 'björn', password: 'på:ske' },
];
const serveGrid = async (options = {}) =>
  serve({ auth: { mode: 'grid' }, grid: await newGrid({ users }), ...options });

test.each([
  ['no header', {}],
  ['a bearer token', { authorization: 'Bearer abc' }],
  ['no password', basic('admin', '')],
  ['broken base64', { authorization: 'Basic ???' }],
])('%s gets a challenge, and costs the grid no failed login', async (_name, headers) => {
  const { post, simulator } = await serveGrid();
  const answer = await post(VIEWS, { headers });
  expect([answer.status, codesOf(answer)]).toEqual([401, ['UNAUTHENTICATED']]);
  expect(answer.headers['www-authenticate']).toMatch(/^Basic realm=/);
  expect(simulator.calls).toEqual([]);
});

test.each([VIEWS, '{ __schema { types { name } } }', '{ viewz }'])(
  'a wrong password learns nothing from %s',
  async (query) => {
    const { post } = await serveGrid();
    const answer = await post(query, { headers: basic('admin', 'wrong') });
    expect([answer.status, answer.data, codesOf(answer)]).toEqual([
      401,
      undefined,
      ['UNAUTHENTICATED'],
    ]);
    expect(answer.headers['www-authenticate']).toMatch(/^Basic/);
  },
);

test("a wrong password does not ride on the same user's session", async () => {
  const { post } = await serveGrid();
  expect((await post(VIEWS, { headers: basic('admin', 'infoblox') })).status).toBe(200);
  expect((await post(VIEWS, { headers: basic('admin', 'wrong') })).status).toBe(401);
});

test("the grid sees the caller's own login, so its permissions apply", async () => {
  const { post, simulator } = await serveGrid();
  const answer = await post(CREATE_VIEW, { headers: basic('reader', 'look-only') });
  expect(answer.errors).toHaveLength(1);
  expect(new Set(simulator.calls.map(({ user }) => user))).toEqual(new Set(['reader']));
});

test('a login is proved once, not at each request', async () => {
  const { post, simulator } = await serveGrid();
  const headers = basic('admin', 'infoblox');
  await post(VIEWS, { headers });
  await post(VIEWS, { headers });
  expect(simulator.calls.map(({ path }) => path)).toEqual(['', 'view', 'view']);
});

test.each(['utf8', 'latin1'])('a login with accents and a colon works in %s', async (encoding) => {
  const { post } = await serveGrid();
  const { data } = await post(VIEWS, { headers: basic('björn', 'på:ske', encoding) });
  expect(data.views.nodes).toEqual([{ name: 'default' }]);
});

test('with a snapshot, no service account is needed', async () => {
  const { post } = await serveGrid({ wapi: { username: undefined, password: undefined } });
  const { data } = await post(VIEWS, { headers: basic('admin', 'infoblox') });
  expect(data.views.nodes).toEqual([{ name: 'default' }]);
});

test("a stranger cannot spend a user's allowance by naming them", async () => {
  const { post } = await serveGrid({ limits: { rateLimit: 1 } });
  await post(VIEWS, { headers: basic('admin', 'wrong') });
  expect((await post(VIEWS, { headers: basic('admin', 'infoblox') })).status).toBe(200);
});

test('a name that the grid has not accepted stays out of the log', async () => {
  const { post, logs } = await serveGrid();
  await post(VIEWS, { headers: basic('typed-my-password-here', 'wrong') });
  expect(logs.at(-1)).toMatchObject({ status: 401 });
  expect(JSON.stringify(logs)).not.toContain('typed-my-password-here');
});
