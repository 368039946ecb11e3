import { expect, it } from 'vitest';
import { eventually, times } from '../wapi/scripted-grid.js';
import { setUpFiles } from './served-gateway.js';

const EMPTY = { empty: true };

it('streams a backup, and has the grid delete its copy', async () => {
  const { post, simulator, audit } = await setUpFiles({
    simulator: { ...EMPTY, backupBytes: 3e6 },
  });
  const response = await post('backup');
  expect((await response.arrayBuffer()).byteLength).toBe(3e6);
  expect(response.headers.get('content-disposition')).toBe('attachment; filename="database.bak"');
  expect(simulator.calls.map(({ method, query }) => query[0]?.[1] ?? method)).toEqual([
    'getgriddata',
    'GET',
    'downloadcomplete',
  ]);
  expect([simulator.openDownloads, audit]).toEqual([0, []]);
});

it('has the grid delete its copy when the caller hangs up', async () => {
  const { post, simulator } = await setUpFiles({ simulator: { ...EMPTY, backupBytes: 2 ** 30 } });
  const response = await post('backup');
  expect(simulator.openDownloads).toBe(1);
  await response.body.cancel();
  await eventually(() => simulator.openDownloads).toBe(0);
});

it('serves more downloads than it runs at once', async () => {
  const { post, simulator } = await setUpFiles({ simulator: EMPTY });
  const sizes = times(12, async () => (await (await post('backup')).arrayBuffer()).byteLength);
  expect(new Set(await Promise.all(sizes))).toEqual(new Set([64 * 1024]));
  expect(simulator.openDownloads).toBe(0);
});

it('downloads under READ_ONLY', async () => {
  const { post } = await setUpFiles({ simulator: EMPTY, gateway: { readOnly: true } });
  expect((await post('csv-export?_object=network')).status).toBe(200);
});

it('exports the CSV of a search', async () => {
  const { post, simulator } = await setUpFiles({ simulator: EMPTY });
  simulator.seed('network', { network: '10.1.0.0/24', comment: 'Køln & Bonn' });
  simulator.seed('network', { network: '10.2.0.0/24', comment: 'Oslo' });
  const query = new URLSearchParams({ _object: 'network', comment: 'Køln & Bonn' });
  const [, ...lines] = (await (await post(`csv-export?${query}`)).text()).trim().split('\n');
  expect(lines).toEqual([expect.stringContaining('10.1.0.0')]);
});

it.each([0, 1000, 2100])('exports a search of %i rows as one JSON list', async (count) => {
  const { post, simulator } = await setUpFiles({ simulator: EMPTY });
  simulator.seed('zone_auth', { fqdn: 'example.test' });
  const names = times(count, (index) => `h${index}.example.test`);
  for (const name of [...names, 'other.example.test']) {
    simulator.seed('record:a', { name, ipv4addr: '192.0.2.1' });
  }
  const rows = await (
    await post('search-export?_object=record:a&_return_fields=name&name~=^h')
  ).json();
  expect(rows.map((row) => row.name).sort()).toEqual(names.sort());
});

it("gives the grid's refusal of a search a status of its own", async () => {
  const { errorOf } = await setUpFiles({ simulator: EMPTY });
  expect(await errorOf('search-export?_object=record:a&view=absent')).toMatchObject({
    status: 404,
    code: 'NOT_FOUND',
  });
});
