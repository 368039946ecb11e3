import { describe, expect, it } from 'vitest';
import { pluck, refTo, startGrid } from './start-grid.js';

const mac = '02:00:00:00:00:0a';
const asked = { _struct: 'dhcpmember', ipv4addr: '172.16.0.10' };
const member = { ...asked, ipv6addr: null, name: 'gm.example.com' };

describe('networks', () => {
  it('completes its members, and can bring its reverse zone', async () => {
    const grid = await startGrid();
    const network = await grid.post('network?_return_fields%2B=members', {
      network: '10.8.0.0/24',
      members: [asked],
      auto_create_reversezone: true,
    });
    expect(network).toEqual({
      _ref: refTo('network', '10.8.0.0/24/default'),
      members: [member],
      network: '10.8.0.0/24',
      network_view: 'default',
    });
    expect(pluck(await grid.get('zone_auth?zone_format=IPV4'), 'fqdn')).toEqual(['10.8.0.0/24']);
  });

  it('encodes an IPv6 address in its ref', async () => {
    expect(await (await startGrid()).post('ipv6network', { network: 'FD00:0::/64' })).toEqual(
      refTo('ipv6network', 'fd00%3A%3A/64/default'),
    );
  });

  it('completes a zone association', async () => {
    const grid = await startGrid();
    await grid.put(grid.network, { zone_associations: [{ fqdn: 'corp.test', is_default: true }] });
    expect(await grid.field(grid.network, 'zone_associations')).toEqual([
      { fqdn: 'corp.test', is_default: true, view: 'default' },
    ]);
  });

  it('completes options', async () => {
    const grid = await startGrid();
    await grid.put(grid.network, {
      use_options: true,
      options: [
        { name: 'routers', value: '10.9.0.1' },
        { num: 60, value: 'pxe' },
      ],
    });
    expect(await grid.field(grid.network, 'options')).toEqual([
      { name: 'routers', num: 3, use_option: true, value: '10.9.0.1', vendor_class: 'DHCP' },
      { name: 'dhcp-lease-time', num: 51, use_option: false, value: '43200', vendor_class: 'DHCP' },
      { name: 'vendor-class-identifier', num: 60, value: 'pxe', vendor_class: 'DHCP' },
    ]);
  });

  it('refuses use_option on an ordinary option', async () => {
    const grid = await startGrid();
    await expect(
      grid.put(grid.network, { options: [{ num: 60, value: 'pxe', use_option: false }] }),
    ).rejects.toThrow('use_option');
  });

  it('lies in the smallest container around it', async () => {
    const grid = await startGrid();
    for (const network of ['10.9.0.0/16', '10.0.0.0/8', '10.9.0.0/20'])
      await grid.post('networkcontainer', { network });
    expect(await grid.field(grid.network, 'network_container')).toBe('10.9.0.0/20');
    expect(
      pluck(await grid.get('networkcontainer?network_container=10.0.0.0/8'), 'network'),
    ).toEqual(['10.9.0.0/16']);
  });

  it('goes with its container, and takes its contents along', async () => {
    const grid = await startGrid();
    await grid.post('fixedaddress', { ipv4addr: '10.9.0.1', mac });
    await grid.delete(await grid.post('networkcontainer', { network: '10.0.0.0/8' }));
    expect([await grid.get('network'), await grid.get('fixedaddress')]).toEqual([[], []]);
  });

  it('takes in hosts that were there before it', async () => {
    const grid = await startGrid();
    grid.host('a', '10.8.0.1');
    await grid.post('network', { network: '10.8.0.0/24' });
    expect(await grid.get('record:host?network=10.8.0.0/24')).toHaveLength(1);
  });

  it('is found by an address in it', async () => {
    const grid = await startGrid();
    await grid.post('network', { network: '10.9.1.0/24' });
    expect(pluck(await grid.get('network?contains_address=10.9.0.255'), '_ref')).toEqual([
      grid.network,
    ]);
  });

  it('expands over its neighbour', async () => {
    const grid = await startGrid();
    await grid.post('network', { network: '10.9.1.0/24' });
    const fixed = await grid.post('fixedaddress', { ipv4addr: '10.9.1.1', mac });
    const { network } = await grid.post(`${grid.network}?_function=expand_network`, { prefix: 23 });
    expect([pluck(await grid.get('network'), '_ref'), await grid.field(fixed, 'network')]).toEqual([
      [network],
      '10.9.0.0/23',
    ]);
  });

  it('reports its use in thousandths', async () => {
    const grid = await startGrid();
    await grid.post('range', { start_addr: '10.9.0.1', end_addr: '10.9.0.100', member: asked });
    grid.simulator.seed('lease', { address: '10.9.0.1' });
    expect(
      await grid.get(`${grid.network}?_return_fields=utilization,dhcp_utilization`),
    ).toMatchObject({ utilization: 394, dhcp_utilization: 10 });
  });

  it('is listed by its VLAN', async () => {
    const grid = await startGrid();
    const parent = await grid.post('vlanview', { name: 'v', start_vlan_id: 1, end_vlan_id: 9 });
    const vlan = await grid.post('vlan', { name: 'voice', id: 5, parent });
    await grid.put(grid.network, { vlans: [{ vlan }] });
    expect(await grid.field(vlan, 'assigned_to')).toEqual([grid.network]);
    expect(pluck(await grid.get(`vlan?parent=${parent.split(':')[0]}`), '_ref')).toEqual([vlan]);
  });
});

describe('DHCP', () => {
  const span = { start_addr: '10.9.0.20', end_addr: '10.9.0.29' };

  it.each([
    [{ member: asked }, { member }],
    [{}, {}],
  ])('creates a range with %o', async (given, completed) => {
    const range = await (
      await startGrid()
    ).post('range?_return_fields%2B=member', { ...span, ...given });
    expect(range).toEqual({
      _ref: refTo('range', '10.9.0.20/10.9.0.29/default'),
      ...span,
      ...completed,
      network: '10.9.0.0/24',
      network_view: 'default',
    });
  });

  it('refuses ranges that overlap', async () => {
    const grid = await startGrid();
    await grid.post('range', span);
    await expect(
      grid.post('range', { start_addr: '10.9.0.29', end_addr: '10.9.0.40' }),
    ).rejects.toThrow('overlaps');
  });

  it.each([
    [{ mac }, mac, 'MAC_ADDRESS'],
    [{ mac: '00:00:00:00:00:00' }, '00:00:00:00:00:00', 'RESERVED'],
    [{ match_client: 'RESERVED' }, '00:00:00:00:00:00', 'RESERVED'],
  ])('finds a fixed address made with %o', async (given, stored, match_client) => {
    const grid = await startGrid();
    await grid.post('fixedaddress', { ipv4addr: '10.9.0.9', ...given });
    expect(await grid.get(`fixedaddress?mac=${stored}&_return_fields%2B=match_client`)).toEqual([
      {
        _ref: refTo('fixedaddress', '10.9.0.9/default'),
        ipv4addr: '10.9.0.9',
        match_client,
        network_view: 'default',
      },
    ]);
  });

  it.each([
    'address=10.9.0.21',
    'client_hostname~=^pho&_max_results=1',
    'address>=10.9.0.3&address<=10.9.0.99',
  ])('finds a lease by %s', async (query) => {
    const grid = await startGrid();
    grid.simulator.seed('lease', { address: '10.9.0.21', client_hostname: 'phone' });
    grid.simulator.seed('lease', { address: '10.9.0.100' });
    expect(await grid.get(`lease?${query}`)).toEqual([
      { _ref: refTo('lease', '10.9.0.21/default'), address: '10.9.0.21', network_view: 'default' },
    ]);
  });
});

describe('addresses', () => {
  const row = (ip_address, rest = {}) => ({
    _ref: refTo('ipv4address', ip_address),
    ip_address,
    is_conflict: false,
    mac_address: '',
    names: [],
    network: '10.9.0.0/24',
    network_view: 'default',
    objects: [],
    status: 'UNUSED',
    types: [],
    usage: [],
    ...rest,
  });

  it('lists a network from its first host address to its broadcast address', async () => {
    const rows = await (await startGrid()).get('ipv4address?network=10.9.0.0/24');
    expect([rows.length, rows[0], rows.at(-1)]).toEqual([
      255,
      row('10.9.0.1'),
      row('10.9.0.255', { status: 'USED', types: ['BROADCAST'] }),
    ]);
  });

  it('lists those between two bounds, page by page', async () => {
    const grid = await startGrid();
    const first = await grid.get(
      'ipv4address?ip_address>=10.9.0.9&ip_address<=10.9.0.11&_paging=1&_return_as_object=1&_max_results=2',
    );
    expect(await grid.get(`ipv4address?_page_id=${first.next_page_id}`)).toEqual({
      result: [row('10.9.0.11')],
    });
  });

  it.each(['status=USED&ip_address=10.9.0.5', 'names=a.corp.test'])(
    'says what holds an address, asked by %s',
    async (query) => {
      const grid = await startGrid();
      const objects = [grid.host('a')];
      expect(await grid.get(`ipv4address?${query}`)).toEqual([
        row('10.9.0.5', {
          names: ['a.corp.test'],
          objects,
          status: 'USED',
          types: ['HOST'],
          usage: ['DNS'],
        }),
      ]);
    },
  );

  it('reclaims an address from all that hold it', async () => {
    const grid = await startGrid();
    grid.host('a');
    const twoAddresses = await grid.put(grid.host('b'), {
      'ipv4addrs+': [{ ipv4addr: '10.9.0.6' }],
    });
    await grid.post('fixedaddress', { ipv4addr: '10.9.0.5', mac });
    const ref = await grid.refOf('ipv4address?ip_address=10.9.0.5');
    expect(await grid.delete(ref)).toBe(ref);
    expect([await grid.get(ref), pluck(await grid.get('record:host'), '_ref')]).toEqual([
      row('10.9.0.5'),
      [twoAddresses],
    ]);
  });

  it('lists only the used addresses of an IPv6 network', async () => {
    const grid = await startGrid();
    await grid.post('ipv6network', { network: 'fd00::/64' });
    await grid.post('ipv6fixedaddress', { ipv6addr: 'fd00::9', duid: '00:01' });
    expect(await grid.get('ipv6address?network=fd00::/64')).toMatchObject([
      { ip_address: 'fd00::9', duid: '00:01', types: ['FA'] },
    ]);
  });
});
