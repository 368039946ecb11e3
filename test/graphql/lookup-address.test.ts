import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR } from '../../src/simulator/index.js';
import { startTestGateway, type TestGateway } from '../support/gateway.js';

const OBJECTS = 'record:*,*network,*networkcontainer,range,ipv6range,*fixedaddress,lease,*view';
const ALL = `
  network { network disable }
  container { network unmanaged }
  range { startAddr }
  lease { bindingState }
  fixedAddress { __typename comment }
  records { __typename ... on Host { name ipv4addrs { matchClient } } ... on ARecord { name view } }`;
const NOTHING = {
  network: null,
  container: null,
  range: null,
  lease: null,
  fixedAddress: null,
  records: [],
};
const KEYS = { all: 'a'.repeat(32), ranges: 'r'.repeat(32) };

function seedGrid({ seed }) {
  seed('networkview', { name: 'lab' });
  seed('zone_auth', { fqdn: 'example.com' });
  seed('zone_auth', { fqdn: 'example.com', view: 'default.lab' });
  seed('networkcontainer', { network: '10.0.0.0/8' });
  seed('networkcontainer', { network: '10.0.0.0/16' });
  for (let n = 1; n <= 100; n++) {
    if (n > 1) seed('networkcontainer', { network: `10.0.${n}.0/24` });
    seed('network', { network: `10.0.${n}.0/${n > 1 ? 25 : 24}` });
    seed('range', { start_addr: `10.0.${n}.9`, end_addr: `10.0.${n}.100` });
    seed('record:host', { name: `h${n}.example.com`, ipv4addrs: [{ ipv4addr: `10.0.${n}.10` }] });
  }
  seed('network', { network: '192.168.0.0/24' });
  seed('network', { network: '192.168.0.0/24', network_view: 'lab' });
  seed('fixedaddress', { ipv4addr: '10.0.1.5', mac: '00:00:5e:00:53:01', comment: 'Printer' });
  seed('lease', { address: '10.0.1.20', binding_state: 'ACTIVE', ends: 2e9 });
  seed('lease', {
    address: '10.0.1.20',
    binding_state: 'BACKUP',
    ends: 2e9 + 1,
    served_by: '10.9.9.2',
  });
  seed('record:a', { name: 'far.example.com', ipv4addr: '198.51.100.1' });
  seed('record:a', { name: 'gw.example.com', ipv4addr: '192.168.0.1' });
  seed('record:a', { name: 'gw.example.com', ipv4addr: '192.168.0.1', view: 'default.lab' });
  seed('ipv6networkcontainer', { network: '2001:db8::/32' });
  seed('ipv6network', { network: '2001:db8:1::/64' });
  seed('ipv6fixedaddress', { ipv6addr: '2001:db8:1::5', duid: '00:01:02:03', comment: 'Camera' });
  seed('record:aaaa', { name: 'cam.example.com', ipv6addr: '2001:db8:1::5' });
}

describe.each([
  ['as documented', {}],
  ['that is contrary', CONTRARY_BEHAVIOUR],
])('on a grid %s', (_name, behaviour) => {
  let grid: TestGateway;
  beforeAll(async () => {
    const auth = {
      mode: 'token',
      tokens: [
        { name: 'all', key: KEYS.all, scopes: ['read:*'] },
        { name: 'ranges', key: KEYS.ranges, scopes: ['read:range,record:a'] },
      ],
    };
    grid = await startTestGateway({
      simulator: { empty: true, behaviour },
      gateway: { objects: OBJECTS, auth },
    });
    seedGrid(grid.simulator);
  });
  afterAll(() => grid.close());

  const isPlain = behaviour !== CONTRARY_BEHAVIOUR;
  const run = (query: string, key = KEYS.all) =>
    grid.run(query, {}, { authorization: `Bearer ${key}` });
  async function lookUp(args: string, selection = ALL, key?: string) {
    const result = await run(`{ lookupAddress(${args}) { ${selection} } }`, key);
    return { ...result, found: result.data?.lookupAddress };
  }

  it('finds all that is at an address', async () => {
    const { found, calls, errors } = await lookUp('address: " 10.0.1.10 "');
    expect([found, errors]).toEqual([
      {
        ...NOTHING,
        network: { network: '10.0.1.0/24', disable: false },
        container: { network: '10.0.0.0/16', unmanaged: false },
        range: { startAddr: '10.0.1.9' },
        records: [expect.objectContaining({ __typename: 'Host', name: 'h1.example.com' })],
      },
      [],
    ]);
    if (isPlain) expect(calls).toHaveLength(2);
  });

  it.each([
    ['10.0.1.5', { range: null, fixedAddress: { comment: 'Printer' } }],
    ['10.0.1.20', { lease: { bindingState: 'ACTIVE' } }],
    ['10.0.200.1', { ...NOTHING, container: { network: '10.0.0.0/16' } }],
    ['10.9.0.1', { ...NOTHING, container: { network: '10.0.0.0/8' } }],
    ['198.51.100.1', { ...NOTHING, records: [{ name: 'far.example.com' }] }],
    ['2001:db8:2::1', { ...NOTHING, container: { network: '2001:db8::/32' } }],
    [
      '2001:0DB8:1:0::5',
      {
        network: { network: '2001:db8:1::/64' },
        fixedAddress: { __typename: 'Ipv6FixedAddress', comment: 'Camera' },
        records: [{ __typename: 'AaaaRecord' }],
      },
    ],
  ])('tells of %s', async (address, found) => {
    expect(await lookUp(`address: "${address}"`)).toMatchObject({ found, errors: [] });
  });

  it('takes fragments on either family, and on both', async () => {
    const selection = 'network { ... on Network { netmask } ... on IpNetwork { disable } }';
    const { found, calls } = await lookUp('address: "10.0.1.1"', selection);
    expect([found.network, calls.length]).toEqual([{ netmask: 24, disable: false }, 1]);
  });

  it('keeps to the network view, and asks for one where it matters', async () => {
    const selection = 'network { networkView } records { ... on ARecord { view } }';
    expect((await lookUp('address: "192.168.0.1", networkView: "lab"', selection)).found).toEqual({
      network: { networkView: 'lab' },
      records: [{ view: 'default.lab' }],
    });
    const { found, errors } = await lookUp('address: "192.168.0.1"', selection);
    expect([found.network, found.records.length]).toEqual([null, 2]);
    expect(errors).toMatchObject([
      { message: expect.stringContaining('("default", "lab")'), extensions: { code: 'AMBIGUOUS' } },
    ]);
  });

  it('answers a hundred, some outside every network, in two calls', async () => {
    const addresses = Array.from({ length: 100 }, (_, n) =>
      n % 10 === 0 ? `10.${n + 1}.7.7` : `10.0.${n + 1}.10`,
    );
    const { data, errors, calls } = await run(
      `{ ${addresses.map((address, n) => `a${n}: lookupAddress(address: "${address}") { ...All }`).join(' ')} }
      fragment All on AddressLookup { ${ALL} }`,
    );
    expect(errors).toEqual([]);
    expect(Object.values(data)).toMatchObject(
      addresses.map((_, n) =>
        n % 10 === 0
          ? { ...NOTHING, container: { network: '10.0.0.0/8' } }
          : {
              network: { network: `10.0.${n + 1}.0/25` },
              container: { network: `10.0.${n + 1}.0/24` },
              range: { startAddr: `10.0.${n + 1}.9` },
              records: [{ name: `h${n + 1}.example.com` }],
            },
      ),
    );
    if (isPlain) expect(calls).toHaveLength(2);
  });

  it('shows only what the scopes allow', async () => {
    const { found, errors } = await lookUp('address: "10.0.1.10"', ALL, KEYS.ranges);
    expect(found).toEqual({ ...NOTHING, range: { startAddr: '10.0.1.9' } });
    expect(errors.map(({ path, extensions }) => `${path[1]} ${extensions.code}`).sort()).toEqual(
      ['container', 'fixedAddress', 'lease', 'network'].map((name) => `${name} FORBIDDEN`),
    );
  });

  it.each([
    'address: ""',
    'address: "10.0.1.0/24"',
    'address: "www"',
    'address: "10.0.1.1", networkView: ""',
  ])('refuses %s', async (args) => {
    expect(await lookUp(args)).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
  });
});
