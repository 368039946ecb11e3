import { describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR } from '../../src/simulator/index.js';
import type { TestOptions } from '../support/gateway.js';
import { argsOf, idOf, seedHosts, smallGrid } from '../support/seeds.js';

const PORTAL = `{
  networks(first: 50, where: { network: { startsWith: "10.1." } }) {
    nodes {
      network
      leases { nodes { address } }
      ranges { nodes { startAddr } }
      fixedAddresses { nodes { ipv4addr } }
    }
  }
}`;

async function portalGrid(options?: TestOptions) {
  const grid = await smallGrid(options);
  for (let n = 0; n < 50; n++) {
    grid.seed('network', { network: `10.1.${n}.0/24` });
    grid.seed('range', { start_addr: `10.1.${n}.100`, end_addr: `10.1.${n}.200` });
    grid.seed('fixedaddress', { ipv4addr: `10.1.${n}.5`, mac: '00:00:5e:00:53:01' });
    grid.seed('lease', { address: `10.1.${n}.150`, binding_state: 'ACTIVE' });
  }
  return grid;
}

function expectPortalPage(data) {
  expect(data.networks.nodes).toHaveLength(50);
  for (const { network, ...children } of data.networks.nodes) {
    const at = (last: number) => network.replace('0/24', last);
    expect(children).toEqual({
      leases: { nodes: [{ address: at(150) }] },
      ranges: { nodes: [{ startAddr: at(100) }] },
      fixedAddresses: { nodes: [{ ipv4addr: at(5) }] },
    });
  }
}

describe('50 networks with their leases, ranges and fixed addresses', () => {
  it.each(['2.7', '2.13.7'])(
    'take 2 calls on WAPI %s, for the selected fields only',
    async (version) => {
      const { run } = await portalGrid({ gateway: { wapi: { version } } });
      const { data, calls } = await run(PORTAL);

      expectPortalPage(data);
      expect(calls.map((call) => `${call.method} ${call.path}`)).toEqual([
        'GET network',
        'POST request',
      ]);
      expect(argsOf(calls[0])._return_fields).toBe('network,network_view');
      const asked = calls[1].body.map((member) => `${member.object} ${member.args._return_fields}`);
      expect(asked).toHaveLength(150);
      expect(new Set(asked)).toEqual(
        new Set(['lease address', 'range start_addr', 'fixedaddress ipv4addr']),
      );
      expect(Object.keys(calls[1].body[0].data)).toEqual(
        version === '2.7' ? ['address>', 'address<', 'network_view'] : ['network', 'network_view'],
      );
    },
  );

  it('are cut into calls of WAPI_BATCH_SIZE members', async () => {
    const { run } = await portalGrid({ gateway: { wapi: { batchSize: 60 } } });
    const { data, calls } = await run(PORTAL);
    expectPortalPage(data);
    expect(
      calls
        .slice(1)
        .map((call) => call.body.length)
        .sort(),
    ).toEqual([30, 60, 60]);
  });

  it.each(['forbidden', 'refused'] as const)(
    'come as plain GETs where /request is %s',
    async (request) => {
      const { run } = await portalGrid({ simulator: { behaviour: { request } } });
      expectPortalPage((await run(PORTAL)).data);
      const again = await run(PORTAL);
      expectPortalPage(again.data);
      expect(again.calls.map((call) => call.method)).toEqual(Array(151).fill('GET'));
    },
  );

  it('keep batching the other kinds where members may not have modifiers', async () => {
    const { run } = await portalGrid({
      simulator: { behaviour: CONTRARY_BEHAVIOUR },
      gateway: { wapi: { version: '2.7' } },
    });
    expectPortalPage((await run(PORTAL)).data);
    const { data, calls } = await run(PORTAL);
    expectPortalPage(data);
    expect(calls.filter((call) => call.path === 'lease')).toHaveLength(50);
    expect(calls.filter((call) => call.path === 'request').map((call) => call.body.length)).toEqual(
      [100],
    );
  });

  it('are split where the grid takes fewer members than we send', async () => {
    const { data } = await portalGrid({ simulator: { behaviour: { memberLimit: 20 } } });
    expectPortalPage(await data(PORTAL));
  });
});

it('splits a batch whose rows pass a cap on the whole call', async () => {
  const { data, simulator } = await smallGrid({ simulator: { behaviour: { rowCap: 'call' } } });
  seedHosts(simulator, 700);
  const { a, b } = await data(
    '{ a: hosts(first: 700) { nodes { name } } b: hosts(first: 700) { nodes { view } } }',
  );
  expect([a.nodes.length, b.nodes.length]).toEqual([700, 700]);
});

it('reads 100 hosts with their zone and networks in 2 calls, each parent once', async () => {
  const { run, simulator } = await smallGrid();
  seedHosts(simulator, 100);
  const { data, calls } = await run(
    '{ hosts { nodes { name parentZone { fqdn } ipv4addrs { parentNetwork { network } } } } }',
  );

  expect(data.hosts.nodes).toHaveLength(100);
  for (const host of data.hosts.nodes) {
    expect(host).toMatchObject({
      parentZone: { fqdn: 'example.com' },
      ipv4addrs: [{ parentNetwork: { network: '10.0.1.0/24' } }],
    });
  }
  expect(calls).toHaveLength(2);
  expect(argsOf(calls[0])._return_fields).toBe(
    'ipv4addrs.network,ipv4addrs.network_view,name,view,zone',
  );
  expect(calls[1].body.map((member) => [member.object, member.args._return_fields])).toEqual([
    ['zone_auth', 'fqdn'],
    ['network', 'network'],
  ]);
});

it('asks for what fragments, aliases and @skip select, as variables change', async () => {
  const { run, addHost } = await smallGrid();
  addHost('a', '10.0.1.1', { comment: 'hello' });
  const query = `query ($short: Boolean!) {
    hosts { nodes { n: name ...Extra @skip(if: $short) } edges { node { ... on Node { id } view } } }
  }
  fragment Extra on Host { comment }`;

  const long = await run(query, { short: false });
  const short = await run(query, { short: true });
  expect(long.data.hosts.nodes).toEqual([{ n: 'a.example.com', comment: 'hello' }]);
  expect(long.calls.map((call) => argsOf(call)._return_fields)).toEqual(['comment,name,view']);
  expect(short.calls.map((call) => argsOf(call)._return_fields)).toEqual(['name,view']);
});

describe('a failing member', () => {
  const NODES = 'query ($ids: [ID!]!) { nodes(ids: $ids) { ... on Host { name } } }';

  it('costs one null among 100 ids, and one more call', async () => {
    const { run, rest, simulator } = await smallGrid();
    const refs = seedHosts(simulator, 100);
    await rest('DELETE', refs[37]);
    const { data, errors, calls } = await run(NODES, { ids: refs });
    expect(errors).toEqual([]);
    expect(data.nodes).toEqual(
      refs.map((_, n) => (n === 37 ? null : { name: `h${n}.example.com` })),
    );
    expect(calls).toHaveLength(2);
  });

  it('is found however many ids are stale', async () => {
    const { data, rest, simulator } = await smallGrid();
    const refs = seedHosts(simulator, 30);
    for (const ref of refs.filter((_, n) => n % 3 === 0)) await rest('DELETE', ref);
    const { nodes } = await data(NODES, { ids: refs.map(idOf) });
    expect(nodes).toEqual(refs.map((_, n) => (n % 3 === 0 ? null : { name: `h${n}.example.com` })));
  });

  it('is found by halving, in at most 16 calls, when the error does not name it', async () => {
    const { run, simulator } = await smallGrid();
    const refs = seedHosts(simulator, 99);
    await run(NODES, { ids: refs });
    const { data, codes, calls } = await run(NODES, {
      ids: refs.toSpliced(60, 0, 'record:host/A'),
    });
    expect(data.nodes.filter(Boolean)).toHaveLength(99);
    expect(codes).toEqual(['BAD_USER_INPUT']);
    expect(calls.length).toBeLessThanOrEqual(16);
  });

  it('fails only the search that names an unknown view', async () => {
    const { run, addHost } = await smallGrid();
    addHost('a', '10.0.1.1');
    const { data, errors } = await run(`{
      good: hosts(where: { view: { eq: "default" } }) { nodes { name } }
      bad: hosts(where: { view: { eq: "nowhere" } }) { nodes { name } }
      zones { totalCount }
    }`);
    expect(data).toMatchObject({
      good: { nodes: [{ name: 'a.example.com' }] },
      bad: null,
      zones: {},
    });
    expect(errors).toMatchObject([
      {
        path: ['bad'],
        extensions: { code: 'NOT_FOUND', wapi: { text: 'View nowhere not found' } },
      },
    ]);
  });
});

it('shows a write to the reads that follow it in the same operation', async () => {
  const { data } = await smallGrid();
  const create = (name: string) =>
    `${name}: createHost(input: { name: "${name}.example.com", view: "default", ipv4addrs: [{ ipv4addr: "10.0.1.9" }] }) {
      host { parentZone { hosts { totalCount } } }
    }`;
  const { a, b } = await data(`mutation { ${create('a')} ${create('b')} }`);
  expect([a, b].map(({ host }) => host.parentZone.hosts.totalCount)).toEqual([1, 2]);
});
