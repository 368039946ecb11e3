import { expect, test } from 'vitest';
import { loadDefaultCatalog } from '../../src/simulator/index.js';
import { codesOf, newGrid, send, serve, serveHeld, VIEWS } from './serve.js';

function catalogWithout(type) {
  const catalog = loadDefaultCatalog();
  delete catalog.objects[type];
  return catalog;
}

test('the probes need no login and cost the grid no call', async () => {
  const { origin, simulator } = await serve({ auth: { mode: 'grid' } });
  expect((await send(`${origin}/healthz`)).status).toBe(200);
  expect(await send(`${origin}/readyz`)).toMatchObject({ status: 200, ready: true });
  expect(simulator.calls).toEqual([]);
});

test('it starts from a snapshot while the grid is down, and serves once it is up', async () => {
  const gone = await newGrid();
  await gone.close();
  const { origin, post } = await serve({ wapi: { url: gone.url } });
  expect((await send(`${origin}/healthz`)).status).toBe(200);
  expect(await send(`${origin}/readyz`)).toMatchObject({ status: 503, grid: false });
  expect(codesOf(await post(VIEWS))).toEqual(['GRID_UNAVAILABLE']);

  await newGrid({ port: Number(new URL(gone.url).port) });
  await expect.poll(async () => codesOf(await post(VIEWS)), { timeout: 30_000 }).toEqual([]);
});

test('without a snapshot, the schema comes from the grid', async () => {
  const { post, simulator } = await serve({ snapshot: undefined, objects: 'view' });
  expect(simulator.calls.map(({ path }) => path)).toContain('view');
  expect((await post(VIEWS)).data.views.nodes).toEqual([{ name: 'default' }]);
});

test('a reload swaps the schema while a request finishes on the old one', async () => {
  const snapshots = [loadDefaultCatalog(), catalogWithout('view')];
  const { post, proxy, gateway } = await serveHeld({ snapshot: () => snapshots.shift() });
  proxy.hold = () => true;
  const underWay = post(VIEWS);
  await expect.poll(() => proxy.held.length).toBe(1);
  await gateway.reload();
  proxy.release();
  expect((await underWay).data.views.nodes).toEqual([{ name: 'default' }]);
  expect(codesOf(await post(VIEWS))).toEqual(['BAD_USER_INPUT']);
  expect(gateway.schema.getType('View')).toBeUndefined();
});

test('a failed reload leaves the old schema, and a later one works', async () => {
  const snapshots = [loadDefaultCatalog(), { formatVersion: 2 }, catalogWithout('view')];
  const { post, gateway } = await serve({ snapshot: () => snapshots.shift() });
  await expect(gateway.reload()).rejects.toThrow('not a schema snapshot');
  expect((await post(VIEWS)).errors).toBeUndefined();
  await gateway.reload();
  expect(gateway.schema.getType('View')).toBeUndefined();
});

test('closing logs out of the grid and turns the gateway unready', async () => {
  const { post, gateway, simulator, origin } = await serve();
  await post(VIEWS);
  await gateway.close();
  expect(simulator.openSessions).toBe(0);
  expect(await send(`${origin}/readyz`)).toMatchObject({ status: 503, draining: true });
});
