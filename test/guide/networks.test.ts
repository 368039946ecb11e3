import { expect, it } from 'vitest';
import { MEMBER, onEachGrid, sorted } from './each-grid.js';

const servedByMember = `members: [{ ipv4addr: "${MEMBER.address}" }]`;

onEachGrid(({ data, write, read, seed, list }) => {
  const created = async (input: string, fields?: string) =>
    read((await write(`createNetwork(input: { ${input} }) { id }`)).id, fields);
  const found = async (where: string) =>
    sorted(await list(`networks(where: ${where})`, 'network'), 'network');

  it('creates a network, and finds it [ex. 115, 119]', async () => {
    const { _ref, ...network } = await created('network: "10.45.1.0/24"');
    expect(network).toEqual({ network: '10.45.1.0/24', network_view: 'default' });
    expect(await data('{ network(network: "10.45.1.0/24") { ref } }')).toEqual({
      network: { ref: _ref },
    });
  });

  it('creates a network that a member serves [ex. 116]', async () => {
    const { members } = await created(`network: "10.45.2.0/24", ${servedByMember}`, 'members');
    expect(members).toEqual([
      { _struct: 'dhcpmember', ipv4addr: MEMBER.address, ipv6addr: null, name: MEMBER.name },
    ]);
  });

  it('creates a network with its reverse zone [ex. 117]', async () => {
    await created(`network: "10.45.3.0/24", ${servedByMember}, autoCreateReversezone: true`);
    expect(await read('zone_auth?fqdn=10.45.3.0/24')).toHaveLength(1);
  });

  it('creates a network with DHCP options', async () => {
    const network = await created(
      'network: "10.45.4.0/24", options: [{ name: "routers", value: "10.45.4.1" }]',
      'options,use_options',
    );
    expect(network.use_options).toBe(true);
    expect(network.options).toContainEqual(
      expect.objectContaining({ name: 'routers', num: 3, value: '10.45.4.1' }),
    );
  });

  it('creates the next free network of a container, with attributes [ex. 118]', async () => {
    await write('createNetworkContainer(input: { network: "10.46.0.0/16" }) { id }');
    seed('network', { network: '10.46.0.0/24' });
    const network = await created(
      `nextAvailableNetwork: { container: "10.46.0.0/16", networkView: "default", prefixLength: 23 }
      extattrs: [{ name: "Building", value: "Annex" }, { name: "VLAN", value: "46" }]`,
      'extattrs',
    );
    expect(network).toMatchObject({
      network: '10.46.2.0/23',
      extattrs: { Building: { value: 'Annex' }, VLAN: { value: '46' } },
    });
  });

  it('finds networks by how they begin [ex. 120]', async () => {
    for (const network of ['10.47.1.0/24', '10.47.2.0/24', '10.10.47.0/24']) {
      seed('network', { network });
    }
    expect(await found('{ network: { startsWith: "10.47." } }')).toEqual([
      '10.47.1.0/24',
      '10.47.2.0/24',
    ]);
  });

  it.each([
    ['regex: ".0/29"', 29],
    ['endsWith: "/28"', 28],
  ])('finds networks by their prefix length, with %s [ex. 121]', async (operator, length) => {
    const network = `10.48.${length}.0/${length}`;
    seed('network', { network });
    expect(await found(`{ network: { ${operator} } }`)).toEqual([network]);
  });

  it('finds networks by an attribute [ex. 122]', async () => {
    seed('network', { network: '10.45.5.0/24', extattrs: { Building: { value: 'Depot' } } });
    expect(await found('{ extattrs: [{ name: "Building", iEq: "DEPOT" }] }')).toEqual([
      '10.45.5.0/24',
    ]);
  });

  it('associates a zone with a network, and reads that [ex. 127-128]', async () => {
    const ref = seed('network', { network: '10.45.6.0/24' });
    await write(`updateNetwork(id: "${ref}", input: {
      zoneAssociations: [{ fqdn: "example.org", isDefault: true }]
    }) { id }`);
    expect((await read(ref, 'zone_associations')).zone_associations).toEqual([
      { fqdn: 'example.org', is_default: true, view: 'default' },
    ]);
    const { network } = await data(
      `{ network(id: "${ref}") { zoneAssociations { fqdn isDefault view } } }`,
    );
    expect(network.zoneAssociations).toEqual([
      { fqdn: 'example.org', isDefault: true, view: 'default' },
    ]);
  });
});
