import { describe, expect, it } from 'vitest';
import { pluck, startGrid } from './start-grid.js';

const NEXT = 'func:nextavailableip:10.9.0.0/24';
const longForm = (rest) => ({
  _object_function: 'next_available_ip',
  _result_field: 'ips',
  ...rest,
});
const allocate = async (grid, ipv4addr, label = 'new') =>
  (await grid.post('record:a?_return_fields=ipv4addr', { name: `${label}.corp.test`, ipv4addr }))
    .ipv4addr;

describe('the next address', () => {
  it('skips ranges, records, hosts, fixed addresses, active leases and exclusions, and reserves nothing', async () => {
    const grid = await startGrid();
    const { seed } = grid.simulator;
    seed('range', { start_addr: '10.9.0.1', end_addr: '10.9.0.3' });
    seed('record:a', { name: 'a.corp.test', ipv4addr: '10.9.0.4' });
    grid.host('b', '10.9.0.5');
    seed('fixedaddress', { ipv4addr: '10.9.0.6', match_client: 'RESERVED' });
    seed('lease', { address: '10.9.0.7' });
    seed('lease', { address: '10.9.0.9', binding_state: 'FREE' });
    const path = `${grid.network}?_function=next_available_ip`;
    expect(await grid.call('POST', path, { num: 2, exclude: ['10.9.0.8'] })).toMatchObject({
      status: 200,
      body: { ips: ['10.9.0.9', '10.9.0.10'] },
    });
    expect(await grid.post(`${path}&num=2`)).toEqual({ ips: ['10.9.0.8', '10.9.0.9'] });
  });

  it.each([
    ['a network', () => NEXT, '10.9.0.1'],
    ['a network and its view', () => `${NEXT},default`, '10.9.0.1'],
    ['a ref', (grid) => `func:nextavailableip:${grid.network}`, '10.9.0.1'],
    ['a range', () => 'func:nextavailableip:10.9.0.50-10.9.0.59', '10.9.0.52'],
    [
      'a search',
      () =>
        longForm({
          _object: 'network',
          _object_parameters: { '*Site:': 'bergen' },
          _parameters: { exclude: ['10.9.0.1'] },
        }),
      '10.9.0.2',
    ],
    ['_object_ref', (grid) => longForm({ _object_ref: grid.network }), '10.9.0.1'],
  ])('comes inline from %s', async (_name, source, address) => {
    const grid = await startGrid();
    await grid.put(grid.network, { extattrs: { Site: { value: 'Bergen' } } });
    await grid.post('range', {
      start_addr: '10.9.0.50',
      end_addr: '10.9.0.59',
      exclude: [{ start_address: '10.9.0.50', end_address: '10.9.0.51' }],
    });
    expect(await allocate(grid, source(grid))).toBe(address);
  });

  it('differs for two calls in one write', async () => {
    const grid = await startGrid();
    const host = await grid.post('record:host?_return_fields=ipv4addrs', {
      name: 'a.corp.test',
      ipv4addrs: [{ ipv4addr: NEXT }, { ipv4addr: NEXT }],
    });
    expect(pluck(host.ipv4addrs, 'ipv4addr')).toEqual(['10.9.0.1', '10.9.0.2']);
  });

  it('is given again once it has been freed', async () => {
    const grid = await startGrid();
    const first = grid.host('a', NEXT);
    grid.host('b', NEXT);
    await grid.delete(first);
    expect(await allocate(grid, NEXT)).toBe('10.9.0.1');
  });

  it('is given again when a range makes way, or a call is undone', async () => {
    const grid = await startGrid();
    const range = await grid.post('range', { start_addr: '10.9.0.1', end_addr: '10.9.0.2' });
    const create = (name) => ({
      method: 'POST',
      object: 'record:a',
      data: { name, ipv4addr: NEXT },
    });
    await grid.call('POST', 'request', ['a.corp.test', 'b.corp.test', 'c.other.test'].map(create));
    expect(await allocate(grid, NEXT, 'a')).toBe('10.9.0.3');
    await grid.delete(range);
    expect(await allocate(grid, NEXT, 'b')).toBe('10.9.0.1');
  });

  it('is never the broadcast address', async () => {
    const grid = await startGrid();
    for (let number = 1; number < 255; number++) grid.host(`h${number}`, NEXT);
    await expect(allocate(grid, NEXT)).rejects.toThrow(
      'Cannot find 1 available IP address(es) in this network.',
    );
  });

  it('works for IPv6', async () => {
    const grid = await startGrid();
    await grid.post('ipv6network', { network: 'fd00::/64' });
    const record = await grid.post('record:aaaa?_return_fields=ipv6addr', {
      name: 'a.corp.test',
      ipv6addr: 'func:nextavailableip:fd00::/64',
    });
    expect(record.ipv6addr).toBe('fd00::1');
  });

  it('is text in a field that takes no function', async () => {
    const grid = await startGrid();
    expect(await grid.field(await grid.put(grid.zone, { comment: NEXT }), 'comment')).toBe(NEXT);
  });

  it.each([
    [false, 2],
    [true, 1],
  ])('with racing %s, gives two callers at once %i addresses', async (allocationRaces, count) => {
    const grid = await startGrid({ latencyMs: 1000, behaviour: { allocationRaces } });
    expect(
      new Set(await Promise.all(['a', 'b'].map((label) => allocate(grid, NEXT, label)))).size,
    ).toBe(count);
  });

  it('does not race for callers who take turns', async () => {
    const grid = await startGrid({ behaviour: { allocationRaces: true } });
    expect([await allocate(grid, NEXT, 'a'), await allocate(grid, NEXT, 'b')]).toEqual([
      '10.9.0.1',
      '10.9.0.2',
    ]);
  });
});

describe('the next network', () => {
  it('is aligned, and clear of what is there or excluded', async () => {
    const grid = await startGrid();
    const container = await grid.post('networkcontainer', { network: '10.9.0.0/16' });
    expect(
      await grid.post(`${container}?_function=next_available_network`, {
        cidr: 23,
        num: 2,
        exclude: ['10.9.4.0/22'],
      }),
    ).toEqual({ networks: ['10.9.2.0/23', '10.9.8.0/23'] });
  });

  it('lands in the default view unless the write names another', async () => {
    const grid = await startGrid();
    await grid.post('networkview', { name: 'other' });
    await grid.post('networkcontainer', { network: '10.7.0.0/16', network_view: 'other' });
    const network = await grid.post('network?_return_fields%2B=', {
      network: 'func:nextavailablenetwork:10.7.0.0/16,other,24',
    });
    expect(network).toMatchObject({ network: '10.7.0.0/24', network_view: 'default' });
  });
});
