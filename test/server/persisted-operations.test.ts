import { expect, test } from 'vitest';
import { codesOf, CREATE_VIEW, send, serve, VIEWS } from './serve.js';

const manifest = { 'sha256:abc': VIEWS, def: VIEWS };
const byHash = (sha256Hash) => ({ extensions: { persistedQuery: { version: 1, sha256Hash } } });
const serveListed = (only) => serve({ persistedOperations: { manifest, only } });

test.each([{ documentId: 'sha256:abc' }, byHash('abc'), byHash('def'), { query: VIEWS }])(
  'the allow-list runs %j',
  async (json) => {
    const { url } = await serveListed(true);
    expect((await send(url, { json })).data.views.nodes).toEqual([{ name: 'default' }]);
  },
);

test('a persisted query can be sent by GET', async () => {
  const { url } = await serveListed(true);
  const extensions = encodeURIComponent(JSON.stringify(byHash('def').extensions));
  expect((await send(`${url}?extensions=${extensions}`)).data.views.nodes).toHaveLength(1);
});

test.each([
  { query: CREATE_VIEW },
  { query: '{ __schema { types { name } } }' },
  { documentId: 'constructor' },
])('the allow-list refuses %j', async (json) => {
  const { url, simulator } = await serveListed(true);
  const answer = await send(url, { json });
  expect([answer.status, codesOf(answer), simulator.calls]).toEqual([403, ['FORBIDDEN'], []]);
});

test('a listed id does not carry other text past the allow-list', async () => {
  const { url, simulator } = await serveListed(true);
  await send(url, { json: { query: CREATE_VIEW, ...byHash('def') } });
  expect(simulator.calls.map(({ method }) => method)).toEqual(['GET']);
});

test('without the allow-list, an unknown id asks for the text, which then runs', async () => {
  const { url } = await serveListed(false);
  const { errors } = await send(url, { json: byHash('new') });
  expect(errors).toEqual([
    { message: 'PersistedQueryNotFound', extensions: { code: 'NOT_FOUND' } },
  ]);
  expect(
    (await send(url, { json: { query: CREATE_VIEW, ...byHash('new') } })).errors,
  ).toBeUndefined();
});
