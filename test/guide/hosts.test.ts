import { beforeAll, expect, it } from 'vitest';
import { addressesOf, hostAt, onEachGrid } from './each-grid.js';

onEachGrid(({ data, write, read, seed, list }) => {
  beforeAll(() => {
    seed('extensibleattributedef', { name: 'Campus', type: 'STRING', flags: 'I' });
    seed('network', { network: '10.43.0.0/24' });
  });

  /** A host as REST gives it after an update through GraphQL. */
  async function updated(ref: string, input: string) {
    const { id } = await write(`updateHost(id: "${ref}", input: ${input}) { id }`);
    return read(id, 'aliases');
  }

  async function created(label: string, address: string, more = '') {
    const input = `{ name: "${label}.example.org", ipv4addrs: [${address}] ${more} }`;
    const { id } = await write(`createHost(input: ${input}) { id }`);
    return read(id, 'aliases,extattrs');
  }

  it('reads a host by its ref, and by its name [ex. 62-63]', async () => {
    const ref = seed('record:host', hostAt('badge', '10.43.0.1'));
    const host = { ref, ipv4addrs: [{ ipv4addr: '10.43.0.1', configureForDhcp: false }] };
    expect(
      await data(`{ byRef: host(id: "${ref}") { ...F } byName: host(name: "badge.example.org") { ...F } }
        fragment F on Host { ref ipv4addrs { ipv4addr configureForDhcp } }`),
    ).toEqual({ byRef: host, byName: host });
  });

  it('finds hosts by an attribute, in any case [ex. 64]', async () => {
    seed(
      'record:host',
      hostAt('door', '10.43.0.2', { extattrs: { Campus: { value: 'Old Mill' } } }),
    );
    const where = '{ extattrs: [{ name: "Campus", iEq: "old mill" }] }';
    expect(await list(`hosts(where: ${where})`, 'name extattrs { name value }')).toEqual([
      { name: 'door.example.org', extattrs: [{ name: 'Campus', value: 'Old Mill' }] },
    ]);
  });

  it('creates a host with aliases, and reads them [ex. 68-69]', async () => {
    const aliases = ['plot.example.org', 'draw.example.org'];
    const host = await created('plotter', '{ ipv4addr: "10.43.0.3" }', 'aliases: ["plot", "draw"]');
    expect(host.aliases).toEqual(aliases);
    expect(await data('{ host(name: "plotter.example.org") { aliases } }')).toEqual({
      host: { aliases },
    });
  });

  it("replaces a host's aliases [ex. 70]", async () => {
    const ref = seed('record:host', hostAt('nas', '10.43.0.4', { aliases: ['disk'] }));
    expect((await updated(ref, '{ aliases: ["store"] }')).aliases).toEqual(['store.example.org']);
  });

  it("removes a host's aliases [ex. 71]", async () => {
    const ref = seed('record:host', hostAt('fax', '10.43.0.5', { aliases: ['telex'] }));
    expect(await updated(ref, '{ aliases: [] }')).not.toHaveProperty('aliases');
    expect(await data(`{ host(id: "${ref}") { aliases } }`)).toEqual({ host: { aliases: [] } });
  });

  it("changes a host's address [ex. 72]", async () => {
    const ref = seed('record:host', hostAt('moved', '10.43.0.6'));
    const host = await updated(ref, '{ ipv4addrs: [{ ipv4addr: "10.43.0.7" }] }');
    expect(addressesOf(host)).toEqual(['10.43.0.7']);
  });

  it('adds addresses to a host [ex. 73]', async () => {
    const host = await updated(
      seed('record:host', hostAt('grown', '10.43.0.10')),
      '{ addIpv4addrs: [{ ipv4addr: "10.43.0.11" }, { ipv4addr: "10.43.0.12" }] }',
    );
    expect(addressesOf(host)).toEqual(['10.43.0.10', '10.43.0.11', '10.43.0.12']);
  });

  it('removes one address from a host [ex. 74]', async () => {
    const ipv4addrs = [{ ipv4addr: '10.43.0.13' }, { ipv4addr: '10.43.0.14' }];
    const ref = seed('record:host', { name: 'shrunk.example.org', ipv4addrs });
    const host = await updated(ref, '{ removeIpv4addrs: [{ ipv4addr: "10.43.0.13" }] }');
    expect(addressesOf(host)).toEqual(['10.43.0.14']);
  });

  it.each([
    ['a network, but for some [ex. 75]', 1, 'network: "10.43.1.0/24", exclude: ["10.43.1.1"]', 2],
    ['a network [ex. 76]', 2, 'network: "10.43.2.0/24"', 1],
    ['a network given by its ref [ex. 77]', 3, 'id: "REF"', 1],
    ['a network in a view [ex. 78]', 4, 'network: "10.43.4.0/24", networkView: "default"', 1],
    ['a range [ex. 79]', 5, 'range: "10.43.5.60-10.43.5.69"', 60],
  ])('gives a host the next address of %s', async (_source, third, source, last) => {
    const ref = seed('network', { network: `10.43.${third}.0/24` });
    seed('range', { start_addr: `10.43.${third}.60`, end_addr: `10.43.${third}.69` });
    const host = await created(
      `next${third}`,
      `{ nextAvailableIp: { ${source.replace('REF', ref)} } }`,
    );
    expect(addressesOf(host)).toEqual([`10.43.${third}.${last}`]);
  });

  it('takes the address from a network found by attribute, and inherits it [ex. 80]', async () => {
    seed('network', { network: '10.43.6.0/24', extattrs: { Campus: { value: 'Harbour' } } });
    const host = await created(
      'crane',
      `{
        nextAvailableIp: { extattrs: [{ name: "Campus", eq: "Harbour" }], exclude: ["10.43.6.1"] }
        useForEaInheritance: true
      }`,
    );
    expect(addressesOf(host)).toEqual(['10.43.6.2']);
    expect(host.extattrs).toEqual({
      Campus: { value: 'Harbour', inheritance_source: expect.anything() },
    });
  });

  it.each([
    ['ARecord', 'network', '10.43.7.0/24', { ipv4addr: '10.43.7.1' }],
    ['AaaaRecord', 'ipv6network', '2001:db8:43::/64', { ipv6addr: '2001:db8:43::1' }],
  ])('gives an %s the next address of a network', async (type, source, network, address) => {
    seed(source, { network });
    const input = `{ name: "auto.example.org", nextAvailableIp: { network: "${network}" } }`;
    const { id } = await write(`create${type}(input: ${input}) { id }`);
    expect(await read(id)).toMatchObject(address);
  });

  it('creates a host that DHCP serves by its MAC address [ex. 81]', async () => {
    const host = await created('till', '{ ipv4addr: "10.43.0.20", mac: "02:00:00:43:00:20" }');
    expect(host.ipv4addrs).toMatchObject([{ mac: '02:00:00:43:00:20', configure_for_dhcp: true }]);
  });
});
