import { expect, it } from 'vitest';
import { hostAt, MASTER, MEMBER, onEachGrid, sorted } from './each-grid.js';
import { expectLifeCycle } from './life-cycle.js';

const elsewhere = [{ name: 'ns.example.net', address: '198.51.100.53' }];

onEachGrid((tools) => {
  const { data, write, read, seed, list } = tools;

  it.each([
    ['Zone [ex. 11-12, 14-15]', { fqdn: 'shop.test' }, { gridPrimary: [{ name: MASTER.name }] }],
    [
      'ForwardZone [ex. 16-19]',
      { fqdn: 'partner.test', forwardTo: elsewhere },
      { forwardingServers: [{ name: MEMBER.name }] },
    ],
    [
      'DelegatedZone [ex. 20-23]',
      { fqdn: 'cloud.example.org', delegateTo: elsewhere },
      { locked: true },
    ],
    [
      'StubZone',
      { fqdn: 'supplier.test', stubFrom: elsewhere },
      { stubMembers: [{ name: MEMBER.name }] },
    ],
  ])('creates, lists, changes and deletes a %s', (title, input, change) =>
    expectLifeCycle(tools, { type: title.split(' ')[0], input, change }),
  );

  it.each([
    ['its arpa name [ex. 13]', '1.41.10.in-addr.arpa', 'IPV4', '10.41.1.0/24'],
    ['its network', '10.41.2.0/24', 'IPV4', '10.41.2.0/24'],
    ['its IPv6 network', '2001:db8:41::/48', 'IPV6', '2001:db8:41::/48'],
  ])('creates a reverse zone by %s', async (_how, fqdn, format, stored) => {
    const { id, zone } = await write(
      `createZone(input: { fqdn: "${fqdn}", zoneFormat: ${format} }) { id zone { fqdn } }`,
    );
    expect(zone.fqdn).toBe(stored);
    expect(await read(id, 'zone_format')).toMatchObject({ fqdn: stored, zone_format: format });
    expect(await data(`{ zone(fqdn: "${fqdn}") { id } }`)).toEqual({ zone: { id } });
  });

  it('creates a classless reverse zone, and finds its records from both sides', async () => {
    const { created, pointer } = await data(`mutation {
      created: createZone(input: { fqdn: "192.0.2.64/26", zoneFormat: IPV4, prefix: "64-127" }) { id }
      pointer: createPtrRecord(input: { ipv4addr: "192.0.2.70", ptrdname: "vpn.example.org" }) {
        id ptrRecord { parentZone { id } }
      }
    }`);
    expect(await read(created.id, 'prefix')).toMatchObject({ prefix: '64-127' });
    expect(pointer.ptrRecord.parentZone).toEqual(created);
    const { zone } = await data('{ zone(fqdn: "192.0.2.64/26") { ptrRecords { nodes { id } } } }');
    expect(zone.ptrRecords.nodes).toEqual([{ id: pointer.id }]);
  });

  it("lists a zone's records of every type [ex. 60]", async () => {
    seed('zone_auth', { fqdn: 'mixed.example.org', grid_primary: [{ name: MASTER.name }] });
    seed('record:a', { name: 'one.mixed.example.org', ipv4addr: '10.41.9.1' });
    seed('record:txt', { name: 'two.mixed.example.org', text: 'hello' });
    seed('record:host', hostAt('three.mixed', '10.41.9.3'));
    const { zone } = await data(`{ zone(fqdn: "mixed.example.org") { records { nodes {
      ref name type record { __typename ... on ARecord { ipv4addr } }
    } } } }`);
    const { nodes } = zone.records;
    expect(sorted(nodes, 'ref')).toEqual(
      sorted(await read('allrecords?zone=mixed.example.org'), '_ref'),
    );
    expect(nodes).toEqual(
      expect.arrayContaining(
        [
          { name: '', type: 'UNSUPPORTED' },
          { name: 'one', record: { __typename: 'ARecord', ipv4addr: '10.41.9.1' } },
          { name: 'two', type: 'RECORD_TXT', record: { __typename: 'TxtRecord' } },
          { name: 'three', type: 'RECORD_HOST_IPV4ADDR' },
        ].map((row) => expect.objectContaining(row)),
      ),
    );
  });

  it('finds zones by a regular expression [ex. 67]', async () => {
    for (const fqdn of ['bakery.test', 'brewery.test', 'fishery.test']) seed('zone_auth', { fqdn });
    const zones = await list('zones(where: { fqdn: { regex: "^b.*ery" } })', 'fqdn');
    expect(sorted(zones, 'fqdn')).toEqual(['bakery.test', 'brewery.test']);
  });
});
