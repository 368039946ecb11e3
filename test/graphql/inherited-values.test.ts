import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildModel } from '../../src/model/build-model.js';
import { loadDefaultCatalog } from '../../src/simulator/index.js';
import { startTestGateway, type TestGateway } from '../support/gateway.js';
import { idOf } from '../support/seeds.js';

const TTL = 'effectiveTtl { value source { __typename } }';
const KEYS = { all: 'a'.repeat(32), records: 'r'.repeat(32) };
let grid: TestGateway;
const refs: Record<string, string> = {};
const run = (query: string, key = KEYS.all) =>
  grid.run(query, {}, { authorization: `Bearer ${key}` });

beforeAll(async () => {
  const tokens = [
    { name: 'all', key: KEYS.all, scopes: ['read:*'] },
    { name: 'records', key: KEYS.records, scopes: ['read:record:*'] },
  ];
  const objects = 'record:a,record:ptr,record:host,zone_auth,grid:d*,network,range,fixedaddress';
  grid = await startTestGateway({
    simulator: { empty: true },
    gateway: { objects, auth: { mode: 'token', tokens } },
  });
  const { seed } = grid.simulator;
  const timers = { use_grid_zone_timer: true, soa_default_ttl: 600 };
  seed('view', { name: 'external' });
  seed('zone_auth', { fqdn: 'example.com', soa_default_ttl: 5, use_grid_zone_timer: false });
  seed('zone_auth', { fqdn: 'example.com', view: 'external', ...timers });
  seed('zone_auth', { fqdn: '203.0.113.0/26', zone_format: 'IPV4', prefix: '0-63', ...timers });
  const address = { ipv4addr: '10.0.1.5' };
  seed('record:a', { name: 'own.example.com', ...address, ttl: 0, use_ttl: true });
  seed('record:a', { name: 'grid.example.com', ...address, ttl: 7, use_ttl: false });
  seed('record:a', { name: 'zone.example.com', ...address, view: 'external' });
  seed('record:ptr', { ptrdname: 'a.example.com', ipv4addr: '203.0.113.5' });

  const option = (name, value) => ({ name, value, use_option: true });
  refs.network = seed('network', {
    network: '10.0.1.0/24',
    use_options: true,
    options: [option('routers', '10.0.1.1'), option('domain-name', 'example.com')],
  });
  refs.range = seed('range', {
    start_addr: '10.0.1.100',
    end_addr: '10.0.1.200',
    use_options: true,
    options: [option('routers', '10.0.1.2')],
  });
  for (const view of ['default', 'external']) {
    seed('record:host', { name: 'www.example.com', view, ipv4addrs: [{ ipv4addr: '10.0.1.80' }] });
  }
  seed('record:host', {
    name: 'printer',
    configure_for_dns: false,
    ipv4addrs: [{ ipv4addr: '10.0.1.9' }],
  });
});
afterAll(() => grid.close());

it("gives a record's own TTL, its zone's or the grid's, in two calls", async () => {
  const { data, calls } = await run(`{ aRecords { nodes { name ${TTL} } } }`);
  const byName = data.aRecords.nodes.map(({ name, effectiveTtl }) => [name, effectiveTtl]);
  expect(Object.fromEntries(byName)).toEqual({
    'own.example.com': { value: 0, source: { __typename: 'ARecord' } },
    'grid.example.com': { value: 28800, source: { __typename: 'GridDns' } },
    'zone.example.com': { value: 600, source: { __typename: 'Zone' } },
  });
  expect(calls).toHaveLength(2);
});

it('finds a classless zone, and none for a host outside DNS', async () => {
  const { data, errors } = await run(
    `{ ptrRecords { nodes { ${TTL} } } host(name: "printer") { ${TTL} } }`,
  );
  expect([data.ptrRecords.nodes[0].effectiveTtl.value, data.host, errors]).toEqual([
    600,
    { effectiveTtl: null },
    [],
  ]);
});

it('gives the value, and not its source, to a caller who may not read that', async () => {
  const { data, codes } = await run(
    `{ aRecord(name: "zone.example.com") { ${TTL} } }`,
    KEYS.records,
  );
  expect([data.aRecord.effectiveTtl, codes]).toEqual([{ value: 600, source: null }, ['FORBIDDEN']]);
});

it('gives each DHCP option in force with its source, beside the stored ones', async () => {
  const { data, errors } = await run(
    '{ ranges { nodes { options { name } effectiveOptions { name value source { id } } } } }',
  );
  const [{ options, effectiveOptions }] = data.ranges.nodes;
  expect([errors, options]).toEqual([[], expect.arrayContaining([{ name: 'routers' }])]);
  const own = [idOf(refs.range), idOf(refs.network)];
  expect(effectiveOptions.filter(({ source }) => own.includes(source?.id))).toEqual([
    { name: 'routers', value: '10.0.1.2', source: { id: own[0] } },
    { name: 'domain-name', value: 'example.com', source: { id: own[1] } },
  ]);
});

it.each([
  ['2.9', false],
  ['2.10.1', false],
  ['2.10.2', true],
])('offers effectiveOptions on WAPI %s: %s', (wapiVersion, isOffered) => {
  const { objects } = buildModel({ ...loadDefaultCatalog(), wapiVersion }, { objects: 'network' });
  expect(objects.get('network').computedFields.has('effectiveOptions')).toBe(isOffered);
});

it('leads from each address to its own host, though another view has one of that name', async () => {
  const { data, calls } = await run('{ hosts { nodes { id ipv4addrs { parentHost { id } } } } }');
  const { nodes } = data.hosts;
  expect(nodes).toHaveLength(3);
  expect(nodes).toEqual(nodes.map(({ id }) => ({ id, ipv4addrs: [{ parentHost: { id } }] })));
  expect(calls).toHaveLength(2);
});
