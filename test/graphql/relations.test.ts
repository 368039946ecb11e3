import { expect, it } from 'vitest';
import { smallGrid } from '../support/seeds.js';

it.each(['2.7', '2.13.7'])('keeps views and network views apart on WAPI %s', async (version) => {
  const { data, seed, addHost } = await smallGrid({ gateway: { wapi: { version } } });
  for (const [view, network_view, n] of [
    ['default', 'default', 1],
    ['default.lab', 'lab', 2],
  ] as const) {
    addHost('same', `192.168.0.${n}`, { view });
    seed('range', { start_addr: '192.168.0.100', end_addr: `192.168.0.20${n}`, network_view });
    seed('lease', { address: `192.168.0.15${n}`, network_view, binding_state: 'ACTIVE' });
    seed('fixedaddress', { ipv4addr: `192.168.0.5${n}`, mac: '00:00:5e:00:53:01', network_view });
  }
  const { network, zone } = await data(`{
    network(network: "192.168.0.0/24", networkView: "lab") {
      parentNetworkView { name }
      hosts { nodes { view parentZone { view } parentView { name } ipv4addrs { parentNetwork { networkView } } } }
      leases { nodes { address parentNetwork { networkView } parentIpv6Network { id } } }
      ranges { nodes { endAddr leases { nodes { address } } } }
      fixedAddresses { nodes { ipv4addr } }
      addresses(where: { ipAddress: { lte: "192.168.0.2", gte: "192.168.0.1" }, status: { eq: "used" } }) { nodes { ipAddress } }
    }
    zone(fqdn: "example.com", view: "default") {
      hosts { nodes { ipv4addrs { ipv4addr } } }
      elsewhere: hosts(where: { view: { eq: "default.lab" } }) { totalCount }
    }
  }`);
  expect(network).toEqual({
    parentNetworkView: { name: 'lab' },
    hosts: {
      nodes: [
        {
          view: 'default.lab',
          parentZone: { view: 'default.lab' },
          parentView: { name: 'default.lab' },
          ipv4addrs: [{ parentNetwork: { networkView: 'lab' } }],
        },
      ],
    },
    leases: {
      nodes: [
        {
          address: '192.168.0.152',
          parentNetwork: { networkView: 'lab' },
          parentIpv6Network: null,
        },
      ],
    },
    ranges: {
      nodes: [{ endAddr: '192.168.0.202', leases: { nodes: [{ address: '192.168.0.152' }] } }],
    },
    fixedAddresses: { nodes: [{ ipv4addr: '192.168.0.52' }] },
    addresses: { nodes: [{ ipAddress: '192.168.0.2' }] },
  });
  expect(zone).toEqual({
    hosts: { nodes: [{ ipv4addrs: [{ ipv4addr: '192.168.0.1' }] }] },
    elsewhere: { totalCount: 0 },
  });
});

it('walks down from views and containers, and up again', async () => {
  const { data } = await smallGrid();
  expect(
    await data(`{
      view(name: "default.lab") { zones(where: { fqdn: { eq: "example.com" } }) { nodes { view } } }
      networkView(name: "lab") { networks { nodes { network parentContainer { id } } } }
      networkContainer(network: "10.0.0.0/16") { networks { nodes { network parentContainer { network } } } }
    }`),
  ).toEqual({
    view: { zones: { nodes: [{ view: 'default.lab' }] } },
    networkView: { networks: { nodes: [{ network: '192.168.0.0/24', parentContainer: null }] } },
    networkContainer: {
      networks: {
        nodes: [{ network: '10.0.1.0/24', parentContainer: { network: '10.0.0.0/16' } }],
      },
    },
  });
});

it.each([
  [{ fqdn: '10.0.1.0/24', zone_format: 'IPV4' }, { ipv4addr: '10.0.1.7' }],
  [{ fqdn: '10.0.0.0/16', zone_format: 'IPV4' }, { ipv4addr: '10.0.1.7' }],
  [{ fqdn: '10.0.1.128/25', zone_format: 'IPV4', prefix: '128/25' }, { ipv4addr: '10.0.1.130' }],
  [{ fqdn: '10.0.1.128/25', zone_format: 'IPV4', prefix: '128' }, { ipv4addr: '10.0.1.130' }],
  [{ fqdn: '2001:db8:a::/48', zone_format: 'IPV6' }, { ipv6addr: '2001:db8:a::7' }],
])('links the reverse zone %o and its records both ways', async (zone, address) => {
  const { data, seed } = await smallGrid();
  const ref = seed('zone_auth', zone);
  seed('record:ptr', { ...address, ptrdname: 'a.example.com' });
  const answer = await data(
    `{ zone(id: "${ref}") { ptrRecords { nodes { ptrdname parentZone { fqdn } } } } }`,
  );
  expect(answer.zone.ptrRecords.nodes).toEqual([
    { ptrdname: 'a.example.com', parentZone: { fqdn: zone.fqdn } },
  ]);
});

it('has the IPv6 twins', async () => {
  const { data, seed } = await smallGrid();
  seed('ipv6networkcontainer', { network: '2001:db8::/32' });
  seed('ipv6network', { network: '2001:db8:1::/64' });
  seed('ipv6range', {
    network: '2001:db8:1::/64',
    start_addr: '2001:db8:1::100',
    end_addr: '2001:db8:1::200',
  });
  seed('record:host', { name: 'six.example.com', ipv6addrs: [{ ipv6addr: '2001:db8:1::5' }] });
  seed('lease', { address: '2001:db8:1::150', protocol: 'IPV6', binding_state: 'ACTIVE' });
  const { ipv6Network } = await data(`{
    ipv6Network(network: "2001:db8:1::/64") {
      parentContainer { network }
      ranges { nodes { leases { totalCount } } }
      leases { nodes { parentNetwork { id } parentIpv6Network { network } } }
      hosts { nodes { ipv6addrs { parentNetwork { network } } } }
    }
  }`);
  const network = { network: '2001:db8:1::/64' };
  expect(ipv6Network).toEqual({
    parentContainer: { network: '2001:db8::/32' },
    ranges: { nodes: [{ leases: { totalCount: 1 } }] },
    leases: { nodes: [{ parentNetwork: null, parentIpv6Network: network }] },
    hosts: { nodes: [{ ipv6addrs: [{ parentNetwork: network }] }] },
  });
});

it('gives a host outside DNS no zone or view, and asks for none', async () => {
  const { run, seed } = await smallGrid();
  seed('record:host', {
    name: 'printer',
    configure_for_dns: false,
    ipv4addrs: [{ ipv4addr: '10.0.1.4' }],
  });
  const { data, calls } = await run(
    '{ host(name: "printer") { parentZone { id } parentView { id } } }',
  );
  expect([data.host, calls.length]).toEqual([{ parentZone: null, parentView: null }, 1]);
});

it("resolves an address's objects and a zone record's record to nodes", async () => {
  const { data, seed } = await smallGrid();
  seed('record:a', { name: 'a.example.com', ipv4addr: '10.0.1.3', comment: 'hello' });
  const { ipv4Address, zone } = await data(`{
    ipv4Address(ipAddress: "10.0.1.3") { objects { ... on ARecord { comment } } }
    zone(fqdn: "example.com", view: "default") {
      records(where: { type: { eq: RECORD_A } }) { nodes { type record { ... on ARecord { comment } } } }
    }
  }`);
  expect(ipv4Address.objects).toEqual([{ comment: 'hello' }]);
  expect(zone.records.nodes).toEqual([{ type: 'RECORD_A', record: { comment: 'hello' } }]);
});

it('does not put a host in a network that lies between its addresses', async () => {
  const { data, seed } = await smallGrid();
  seed('ipv6network', { network: '2001:db8:2::/64' });
  const add = (name: string, addresses: string[]) =>
    seed('record:host', { name, ipv6addrs: addresses.map((ipv6addr) => ({ ipv6addr })) });
  add('around.example.com', ['2001:db8:1::1', '2001:db8:3::1']);
  add('inside.example.com', ['2001:db8:1::2', '2001:db8:2::1']);
  const { ipv6Network } = await data(
    '{ ipv6Network(network: "2001:db8:2::/64") { hosts { nodes { name } } count: hosts { totalCount } } }',
  );
  expect(ipv6Network).toEqual({
    hosts: { nodes: [{ name: 'inside.example.com' }] },
    count: { totalCount: 1 },
  });
});
