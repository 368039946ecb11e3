import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { codesOf, CREATE_VIEW, send, serve, VIEWS } from './serve.js';

const byHashOf = (text) => ({
  extensions: { persistedQuery: { version: 1, sha256Hash: hash('sha256', text) } },
});

test('a query is remembered by its hash', async () => {
  const { url } = await serve();
  const json = byHashOf(VIEWS);
  expect((await send(url, { json })).errors[0].message).toBe('PersistedQueryNotFound');
  await send(url, { json: { query: VIEWS, ...json } });
  expect((await send(url, { json })).data.views.nodes).toHaveLength(1);
});

test("no text is remembered under another text's hash", async () => {
  const { url } = await serve();
  await send(url, { json: { query: CREATE_VIEW, ...byHashOf(VIEWS) } });
  expect(codesOf(await send(url, { json: byHashOf(VIEWS) }))).toEqual(['NOT_FOUND']);
});

test('the oldest texts make room for more', async () => {
  const { url } = await serve();
  const texts = Array.from(
    { length: 9 },
    (_, index) => `{ __typename } #${index}${'x'.repeat(1e6)}`,
  );
  for (const query of texts) await send(url, { json: { query, ...byHashOf(query) } });
  expect(codesOf(await send(url, { json: byHashOf(texts[0]) }))).toEqual(['NOT_FOUND']);
  expect(codesOf(await send(url, { json: byHashOf(texts[8]) }))).toEqual([]);
});

test('nothing is remembered under an allow-list', async () => {
  const { url } = await serve({ persistedOperations: { manifest: { a: VIEWS }, only: true } });
  for (const query of [VIEWS, CREATE_VIEW]) {
    await send(url, { json: { query, ...byHashOf(query) } });
    expect(codesOf(await send(url, { json: byHashOf(query) }))).toEqual(['FORBIDDEN']);
  }
});

test('a listed operation that cannot run is reported at start', async () => {
  const manifest = { good: VIEWS, cut: '{ views', stale: '{ viewz }' };
  const { logs } = await serve({ persistedOperations: { manifest } });
  expect(logs).toMatchObject([
    { level: 'warn', msg: expect.stringMatching(/"cut" cannot run. Syntax Error/) },
    { level: 'warn', msg: expect.stringMatching(/"stale" cannot run. Cannot query field "viewz"/) },
  ]);
});
