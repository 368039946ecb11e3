import { describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR } from '../../src/simulator/index.js';
import { startTestGateway } from '../support/gateway.js';
import { writesIn } from '../support/seeds.js';
import { MAIN_TYPES, sharedDemo, testGrid } from './grids.js';

const grid = sharedDemo({ simulator: { latencyMs: 1 } });
const NETWORK = (n: number) => `where: { network: { eq: "10.0.${n}.0/24" } }`;
const countsOf = (list) => Object.fromEntries(list.map(({ type, count }) => [type, count]));
const refusal = async (on, field: string) => {
  const { codes, errors, calls } = await on.run(`mutation { ${field} { id } }`);
  expect(writesIn(calls)).toEqual([]);
  return { code: codes[0], message: errors[0]?.message };
};

describe('expect', () => {
  it('lets one of many callers win who expect the same', async () => {
    const claim = (n: number) =>
      grid.run(
        `mutation { updateNetwork(${NETWORK(2)}, expect: { comment: { startsWith: "Lisbon" } }, input: { comment: "${n}" }) { id } }`,
      );
    const codes = (await Promise.all([1, 2, 3, 4, 5].map(claim))).map((it) => it.codes[0]);
    expect(codes.sort()).toEqual([...Array(4).fill('CONFLICT'), undefined]);
  });

  it('takes the whole filter language', async () => {
    const update = (filter: string) =>
      grid.run(
        `mutation { updateNetwork(${NETWORK(3)}, expect: { ${filter} }, input: { disable: false }) { id } }`,
      );
    const filter =
      'or: [{ extattrs: [{ name: "Tags", exists: true }] }, { containsAddress: { eq: "10.0.3.9" } }]';
    expect((await update(filter)).codes).toEqual([]);
    expect((await update(`not: { ${filter} }`)).codes).toEqual(['CONFLICT']);
  });

  it.each([
    [`deleteNetwork(${NETWORK(4)}, expect: { comment: { eq: "other" } })`, 'CONFLICT'],
    [
      'deleteNetworks(where: { network: { within: "10.0.4.0/23" } }, max: 2, expect: { comment: { startsWith: "Oslo" } })',
      'CONFLICT',
    ],
    ['deleteNetwork(id: "network/Z29uZQ", expect: { comment: { eq: "x" } })', 'NOT_FOUND'],
    [`deleteNetwork(${NETWORK(4)}, expect: {})`, 'BAD_USER_INPUT'],
  ])('answers %s with %s', async (field, code) => {
    expect((await refusal(grid, field)).code).toBe(code);
  });

  it('does not vanish with its variable', async () => {
    const query = `mutation ($e: NetworkWhere) { deleteNetwork(${NETWORK(4)}, expect: $e) { id } }`;
    expect(await grid.run(query)).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
  });
});

it.each([
  'and: []',
  'not: { or: [] }',
  'name: { notIn: [] }',
  'view: { eq: "default" }, or: [{ name: { eq: "a" } }, {}]',
  'view: { eq: "default" }, and: [{ or: [{ comment: { iContains: " " } }, { name: { eq: "a" } }] }]',
  'extattrs: [{ name: "Site", regex: "" }]',
])('lets no write select by the filter { %s }', async (filter) => {
  for (const field of [
    `deleteHosts(where: { ${filter} }, max: 1000)`,
    `deleteHost(where: { ${filter} })`,
  ]) {
    expect(await grid.run(`mutation { ${field} { id } }`)).toMatchObject({
      codes: ['BAD_USER_INPUT'],
      calls: [],
    });
  }
});

describe('alsoDeletes', () => {
  const TYPES = {
    ARecord: 'record:a',
    AaaaRecord: 'record:aaaa',
    CnameRecord: 'record:cname',
    MxRecord: 'record:mx',
    NsRecord: 'record:ns',
    PtrRecord: 'record:ptr',
    TxtRecord: 'record:txt',
    SrvRecord: 'record:srv',
    Host: 'record:host',
    Zone: 'zone_auth',
    DelegatedZone: 'zone_delegated',
    View: 'view',
    Network: 'network',
    Range: 'range',
    FixedAddress: 'fixedaddress',
    Lease: 'lease',
    Ipv6Network: 'ipv6network',
    Ipv6Range: 'ipv6range',
    Ipv6FixedAddress: 'ipv6fixedaddress',
  };
  const changing = sharedDemo({
    simulator: { behaviour: CONTRARY_BEHAVIOUR },
    gateway: { objects: `${MAIN_TYPES},record:srv,ipv6range` },
  });
  const census = () =>
    Promise.all(
      Object.values(TYPES).map(
        async (type) => (await changing.rest('GET', `${type}?_max_results=9999`)).length,
      ),
    );

  it.each([
    ['Network', NETWORK(4)],
    ['Ipv6NetworkContainer', 'where: { network: { eq: "2001:db8::/48" } }'],
    ['NetworkView', 'where: { name: { eq: "lab" } }'],
    ['View', 'where: { name: { eq: "external" } }'],
    ['Zone', 'where: { fqdn: { eq: "10.0.0.0/16" } }'],
    ['Zone', 'where: { fqdn: { eq: "example.com" } }'],
  ])('counts what the grid then takes along with a %s (%s)', async (type, where) => {
    const before = await census();
    const { result } = await changing.data(
      `mutation { result: delete${type}(${where}) { alsoDeletes { type count } } }`,
    );
    const after = await census();
    const gone = Object.keys(TYPES).map((name, index) => [
      name,
      before[index] - after[index] - Number(name === type),
    ]);
    const {
      HostIpv4Address: _four,
      HostIpv6Address: _six,
      ...counts
    } = countsOf(result.alsoDeletes);
    expect(counts).toEqual(Object.fromEntries(gone.filter(([, count]) => count > 0)));
    expect(counts).not.toEqual({});
  });

  it('counts the address of a host that stays, and nothing for spared subnets', async () => {
    const { a, b } = await grid.data(`mutation @dryRun {
      a: deleteNetwork(${NETWORK(1)}) { alsoDeletes { type count } }
      b: deleteNetworkContainer(where: { network: { eq: "10.0.0.0/16" } }, removeSubnets: false, cascade: false) { alsoDeletes { type } }
    }`);
    expect([countsOf(a.alsoDeletes).HostIpv4Address, b.alsoDeletes]).toEqual([4, []]);
  });
});

describe('cascade: false', () => {
  it('refuses with the counts', async () => {
    expect(
      await refusal(
        grid,
        'deleteNetworkContainer(where: { network: { eq: "10.0.0.0/16" } }, cascade: false)',
      ),
    ).toEqual({
      code: 'CONFLICT',
      message: expect.stringMatching(/120 FixedAddress, .* 60 Network, 60 Range/),
    });
  });

  it('sees what the gateway does not expose, without naming it', async () => {
    const narrow = await startTestGateway({
      gateway: { objects: 'zone_auth,networkcontainer', limits: { maxReads: 50 } },
    });
    const zone = await refusal(
      narrow,
      'deleteZone(where: { fqdn: { eq: "lab.example.com" } }, cascade: false)',
    );
    const container = await refusal(
      narrow,
      'deleteNetworkContainer(where: { network: { eq: "10.0.0.0/16" } }, cascade: false)',
    );
    await narrow.close();
    expect(zone).toEqual({
      code: 'CONFLICT',
      message: expect.stringContaining('delete 1 UnknownObject.'),
    });
    expect(container).toEqual({
      code: 'CONFLICT',
      message: expect.stringContaining('at least 60 UnknownObject'),
    });
  });

  it('is the default under DELETE_CASCADES=false, and counts neither what the grid made nor what goes first', async () => {
    const small = await testGrid({ gateway: { deleteCascades: false } });
    small.addHost('a', '172.16.0.1');
    small.seed('zone_auth', { fqdn: 'empty.example' });
    small.seed('zone_auth', { fqdn: 'sub.empty.example' });
    small.seed('networkview', { name: 'empty' });
    const zone = 'deleteZone(where: { fqdn: { eq: "example.com" }, view: { eq: "default" } })';
    expect((await refusal(small, zone)).code).toBe('CONFLICT');
    for (const operation of [
      `@atomic { deleteHost(where: { name: { eq: "a.example.com" } }) { id } ${zone} { id } }`,
      '{ deleteZones(where: { fqdn: { endsWith: "empty.example" } }, max: 2) { id } }',
      '{ deleteNetworkView(where: { name: { eq: "empty" } }) { id } }',
      '{ deleteNetworkView(where: { name: { eq: "lab" } }, cascade: true) { id } }',
    ]) {
      expect((await small.run(`mutation ${operation}`)).errors).toEqual([]);
    }
    expect(await small.rest('GET', 'zone_auth')).toEqual([]);
  });
});
