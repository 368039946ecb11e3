import { expect, test } from 'vitest';
import { loadDefaultCatalog } from '../../src/simulator/index.js';
import { codesOf, CREATE_VIEW, newGrid, serve, serveHeld, VIEWS } from './serve.js';

const FROM_GRID = { snapshot: undefined, objects: 'view,networkview' };

test('a reload during which one _schema fails leaves the old schema', async () => {
  const { gateway, proxy, post } = await serveHeld(FROM_GRID);
  const before = gateway.schema;
  proxy.hold = (incoming) => {
    incoming.url = incoming.url.replace('/networkview?', '/nosuchtype?');
    return false;
  };
  await expect(gateway.reload()).rejects.toThrow('networkview');
  proxy.release();
  expect(gateway.schema).toBe(before);
  expect(codesOf(await post('{ networkViews { totalCount } }'))).toEqual([]);
});

test('a reload after an upgrade takes the new WAPI version', async () => {
  const old = await newGrid({ catalog: { ...loadDefaultCatalog(), wapiVersion: '2.12' } });
  const { gateway, post } = await serve({ ...FROM_GRID, grid: old });
  await post(VIEWS);
  expect(old.calls.at(-1).version).toBe('2.12');
  await old.close();
  const upgraded = await newGrid({ port: Number(new URL(old.url).port) });
  await gateway.reload();
  await post(VIEWS);
  expect(upgraded.calls.at(-1).version).toBe(loadDefaultCatalog().wapiVersion);
});

test('requests are answered while the schema of a whole grid is built', async () => {
  const { gateway } = await serve({ objects: undefined });
  const before = gateway.schema;
  const reloading = gateway.reload();
  let answered = 0;
  for (; gateway.schema === before; answered += 1) {
    await gateway.execute({ query: '{ __typename }' });
    await new Promise(setImmediate);
  }
  await reloading;
  expect(answered).toBeGreaterThan(3);
});

test('a close that is cut short audits the write under way with an unknown outcome', async () => {
  const { gateway, proxy, post, logs } = await serveHeld();
  proxy.hold = () => true;
  const writing = post(CREATE_VIEW);
  await expect.poll(() => proxy.held.length).toBe(1);
  await gateway.close({ signal: AbortSignal.abort() });
  expect(logs.filter(({ audit }) => audit)).toMatchObject([{ outcome: 'OUTCOME_UNKNOWN' }]);
  expect(codesOf(await writing)).toEqual(['OUTCOME_UNKNOWN']);
  await expect(gateway.reload()).rejects.toThrow('closed');
  proxy.held.length = 0;
});
