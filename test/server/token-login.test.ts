import { expect, test } from 'vitest';
import { codesOf, CREATE_VIEW, send, serve, VIEWS } from './serve.js';

const KEY = 'k'.repeat(32);
const headers = { authorization: `Bearer ${KEY}` };
const PERMISSIONS = '{ permissions { nodes { id } } }';

function serveToken(...scopes) {
  const other = { name: 'other', key: 'o'.repeat(32), scopes: ['write:*'] };
  return serve({ auth: { mode: 'token', tokens: [{ name: 'portal', key: KEY, scopes }, other] } });
}

test.each([
  ['no key', {}],
  ['an unknown key', { authorization: `Bearer ${'x'.repeat(32)}` }],
  ['the start of a key', { authorization: `Bearer ${KEY.slice(0, -1)}` }],
])('%s gets a Bearer challenge', async (_name, sent) => {
  const { post, simulator } = await serveToken('read:*');
  const answer = await post(VIEWS, { headers: sent });
  expect([answer.status, codesOf(answer)]).toEqual([401, ['UNAUTHENTICATED']]);
  expect(answer.headers['www-authenticate']).toMatch(/^Bearer/);
  expect(simulator.calls).toEqual([]);
});

test('file routes take the same login', async () => {
  const { origin } = await serveToken('write:*', 'write:files');
  expect((await send(`${origin}/files/backup`, { method: 'POST' })).status).toBe(401);
});

test('a key works under the service account, and is logged by its name', async () => {
  const { post, simulator, logs } = await serveToken('read:view');
  expect((await post(VIEWS, { headers })).data.views.nodes).toEqual([{ name: 'default' }]);
  expect(simulator.calls.map(({ user }) => user)).toEqual(['admin']);
  expect(logs.at(-1).caller).toBe('portal');
});

test.each([
  ['read:*', CREATE_VIEW],
  ['write:zone_auth', VIEWS],
  ['write:*,!view', CREATE_VIEW],
  ['write:*', PERMISSIONS],
])('%s does not allow %s', async (scope, query) => {
  const { post, simulator } = await serveToken(scope);
  expect(codesOf(await post(query, { headers }))).toEqual(['FORBIDDEN']);
  expect(simulator.calls).toEqual([]);
});

test.each([
  ['write:view', VIEWS],
  ['write:view', CREATE_VIEW],
  ['read:admin', PERMISSIONS],
])('%s allows %s', async (scope, query) => {
  const { post } = await serveToken(scope);
  const { status, errors } = await post(query, { headers });
  expect([status, errors]).toEqual([200, undefined]);
});

test.each([
  [['write:*'], 403],
  [['read:*', 'read:files'], 403],
  [['read:*', 'read:files', 'read:admin'], 200],
])('a backup with %j gets a %i', async (scopes, status) => {
  const tokens = [{ name: 'backup', key: KEY, scopes }];
  const { origin } = await serve({ auth: { mode: 'token', tokens }, objects: undefined });
  expect((await send(`${origin}/files/backup`, { method: 'POST', headers })).status).toBe(status);
});
