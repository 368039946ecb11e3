import { expect, test } from 'vitest';
import { codesOf, CREATE_VIEW, newGrid, send, serve, VIEWS } from '../server/serve.js';
import { serveWithIssuer } from './issuer.js';

const accounts = [
  { name: 'Web', username: 'svc-web', password: 'web-secret' },
  { name: 'stale', username: 'svc-web', password: 'old-secret' },
];
const record = (name) =>
  `mutation { createARecord(input: { name: "${name}", ipv4addr: "192.0.2.1" }) { id } }`;
const usersOf = ({ calls }) => [...new Set(calls.splice(0).map(({ user }) => user))];

async function teamGrid() {
  const permissions = [{ access: 'deny' }, { zone: 'web.test', access: 'write' }];
  const grid = await newGrid({
    users: [
      { name: 'admin', password: 'infoblox' },
      { name: 'svc-web', password: 'web-secret', permissions },
    ],
  });
  for (const fqdn of ['web.test', 'bank.test']) grid.seed('zone_auth', { fqdn });
  return grid;
}

/** Each key is one letter, repeated, and all have one name. */
async function serveKeys(scopesByLetter) {
  const tokens = Object.entries(scopesByLetter).map(([letter, scopes]) => ({
    name: 'portal',
    key: letter.repeat(32),
    scopes: scopes.split(' '),
  }));
  const served = await serve({
    grid: await teamGrid(),
    wapi: { accounts },
    auth: { mode: 'token', tokens },
  });
  const as = (letter) => ({ headers: { authorization: `Bearer ${letter.repeat(32)}` } });
  return { ...served, as };
}

test("a key's account decides which zones it may write, and is in the audit line", async () => {
  const { post, as, simulator, logs } = await serveKeys({ w: 'write:* AS:web' });
  expect(codesOf(await post(record('a.web.test'), as('w')))).toEqual([]);
  expect(codesOf(await post(record('a.bank.test'), as('w')))).toHaveLength(1);
  expect(usersOf(simulator)).toEqual(['svc-web']);
  expect(logs.find(({ audit }) => audit)).toMatchObject({
    caller: 'portal',
    account: 'web',
    outcome: 'DONE',
  });
});

test('scopes still apply on top of the account', async () => {
  const { post, as, simulator } = await serveKeys({ r: 'read:*,as:web' });
  expect(codesOf(await post(record('a.web.test'), as('r')))).toEqual(['FORBIDDEN']);
  expect(simulator.calls).toEqual([]);
});

test('callers who ask the same at once each get what their account sees', async () => {
  const { post, as } = await serveKeys({ w: 'read:* as:web', s: 'read:*' });
  const query = '{ zones(orderBy: [{ field: FQDN }]) { totalCount nodes { fqdn } } }';
  const answers = await Promise.all([...'swsw'].map((letter) => post(query, as(letter))));
  expect(answers.map(({ data }) => data.zones.totalCount)).toEqual([2, 1, 2, 1]);
});

test('files pass under the account too', async () => {
  const { origin, as, simulator } = await serveKeys({ w: 'read:* read:files as:web' });
  for (const route of ['csv-export', 'search-export']) {
    const { text } = await send(`${origin}/files/${route}?_object=zone_auth`, {
      method: 'POST',
      ...as('w'),
    });
    expect([text.includes('web.test'), text.includes('bank.test')]).toEqual([true, false]);
  }
  expect(usersOf(simulator)).toEqual(['svc-web']);
});

test("an account's wrong password fails its callers alone", async () => {
  const { post, as, simulator } = await serveKeys({ o: 'read:* as:stale', s: 'read:*' });
  const refused = await post(VIEWS, as('o'));
  expect(codesOf(refused)).toEqual(['UNAUTHENTICATED']);
  expect(refused.text).not.toContain('old-secret');
  expect(usersOf(simulator)).not.toContain('admin');
  expect(codesOf(await post(VIEWS, as('s')))).toEqual([]);
});

test.each([
  ['read:* as:mail', /"as:mail", which WAPI_ACCOUNTS does not list/],
  ['read:* as:web as:stale', /one grid account/],
  ['read:* as:', /takes one name/],
])('a key with "%s" stops the start', async (scopes, message) => {
  await expect(serveKeys({ k: scopes })).rejects.toThrow(message);
});

test('a JWT names its account, and a faulty name never means the service account', async () => {
  const { postWith, simulator } = await serveWithIssuer({
    grid: await teamGrid(),
    wapi: { accounts },
  });
  expect(
    codesOf(await postWith({ scope: 'openid write:* as:web', query: record('a.web.test') })),
  ).toEqual([]);
  expect(usersOf(simulator)).toEqual(['svc-web']);
  for (const word of [
    'as:mail',
    'as:',
    'as:web,mail',
    'as:web as:stale',
    '"as:web"',
    'openid,as:mail',
    'as: web',
  ]) {
    const { status } = await postWith({ scope: `write:* ${word}`, query: CREATE_VIEW });
    expect([word, status]).toEqual([word, 403]);
  }
  expect(simulator.calls).toEqual([]);
});
