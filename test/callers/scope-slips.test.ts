import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accessOf, parseGrant } from '../../src/server/options/scopes.js';
import { codesOf, CREATE_VIEW, serve, VIEWS } from '../server/serve.js';
import { serveWithIssuer } from './issuer.js';

const KEY = 'k'.repeat(32);
const bearer = (key) => ({ headers: { authorization: `Bearer ${key}` } });
const serveKey = (scope, key = KEY) =>
  serve({ auth: { mode: 'token', tokens: [{ name: 'portal', key, scopes: [scope] }] } });

test.each([
  ['write:*,!zone', /scopes of portal: "zone" .*"zone_auth"/],
  ['write:*,!Hosts', /"record:host"/],
  ['write:!netwrok', /"network"/],
  ['write:*,!record:host_ipv4addr', /"!record:host"/],
  ['write:*,!write:view', /Only types may follow/],
])('%s stops the start', async (scope, message) => {
  await expect(serveKey(scope)).rejects.toThrow(message);
});

test('so does a slip in AUTH_NONE_SCOPES', async () => {
  await expect(serve({ auth: { mode: 'none', scopes: ['write:*,!zone'] } })).rejects.toThrow(
    /AUTH_NONE_SCOPES.*zone_auth/,
  );
});

test.each([
  ['read:*,!xyzzy', ['"xyzzy" matches no WAPI type']],
  ['read:view,zone', ['zone_auth']],
  ['read:*,admin,!files,!record:rpz:*', []],
])('%s works, with the warnings %j', async (scope, warnings) => {
  const { post, logs } = await serveKey(scope);
  expect(logs.map(({ msg }) => msg)).toEqual(warnings.map((text) => expect.stringContaining(text)));
  expect(codesOf(await post(VIEWS, bearer(KEY)))).toEqual([]);
});

test("a JWT's slip is refused at login, and the scopes of other services are not", async () => {
  const { postWith } = await serveWithIssuer();
  const refused = await postWith({ scope: 'write:*,!zone' });
  expect([refused.status, refused.errors[0].message]).toEqual([
    403,
    expect.stringContaining('zone_auth'),
  ]);
  expect((await postWith({ scope: 'write:* !zone_auth' })).status).toBe(403);
  expect((await postWith({ scope: 'write:* as=web' })).status).toBe(403);
  expect((await postWith({ scope: 'read:* read:user write:zones read:a/b' })).status).toBe(200);
});

test('a comma may stand between two scopes', async () => {
  const { post } = await serveKey('read:*,write:view');
  expect(codesOf(await post(CREATE_VIEW, bearer(KEY)))).toEqual([]);
});

test('quotes around a key are no part of it', async () => {
  const { post } = await serveKey('read:*', `"${KEY}"`);
  for (const key of [KEY, `"${KEY}"`]) expect((await post(VIEWS, bearer(key))).status).toBe(200);
});

const TYPES = ['view', 'zone_auth', 'record:a', 'record:host', 'adminuser', 'fileop'];
const SEEDED = { seed: 11, numRuns: 2000 };

test('any words are refused with a sentence, or grant no more than they name', () => {
  const piece = fc.oneof(
    fc.constantFrom(',', ',', '!', '*', ':', 'read:', 'write:', 'as:', 'admin', 'files', ...TYPES),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const word = fc
    .tuple(fc.constantFrom('read:', 'WRITE:', ''), fc.array(piece, { maxLength: 6 }))
    .map((parts) => parts.flat().join(''));
  const holds = (words) => {
    let access;
    try {
      access = accessOf(parseGrant(words).scopes);
    } catch (error) {
      expect([error.name, error.message]).toEqual(['Error', expect.stringMatching(/\.$/)]);
      return;
    }
    const text = words.join(' ').toLowerCase();
    for (const type of TYPES.filter(access.canWrite)) {
      expect([access.canRead(type), text.includes('write:')]).toEqual([true, true]);
    }
    if (access.canRead('adminuser')) expect(text).toContain('admin');
    if (access.canRead('fileop')) expect(text).toMatch(/files|fileop/);
  };
  fc.assert(fc.property(fc.array(word, { maxLength: 2 }), holds), SEEDED);
});

test('an exclusion holds wherever it stands in its scope', () => {
  const list = fc.shuffledSubarray(['*', 'record:*', 'admin', 'files', ...TYPES]);
  const holds = (names, type, at) => {
    const { scopes } = parseGrant([`write:${names.toSpliced(at, 0, `!${type}`).join(',')}`]);
    return !accessOf(scopes).canRead(type);
  };
  fc.assert(fc.property(list, fc.constantFrom(...TYPES), fc.nat(10), holds), SEEDED);
});
