import { expect, it } from 'vitest';
import { pluck, startGrid } from './start-grid.js';

const typesOf = (rows) => rows.map(({ _ref }) => _ref.split('/')[0]).sort();

it.each([
  'ipv4address?ip_address=192.0.2.1',
  'ipv4address?network=10.9.0.0/25',
  'ipv4address?ip_address>=192.0.2.1&ip_address<=192.0.2.9',
  'ipv6address?ip_address=2001:db8::1',
])('refuses %s, which lies in no network', async (search) => {
  const { status, body } = await (await startGrid()).call('GET', search);
  expect([status, body.text]).toEqual([400, 'A network was not found for this address.']);
});

it('combines contains_address with network_view alone', async () => {
  const grid = await startGrid();
  expect(await grid.get('network?contains_address=192.0.2.1&network_view=default')).toEqual([]);
  await expect(grid.get('network?contains_address=10.9.0.1&comment=x')).rejects.toThrow(
    'cannot be combined with comment',
  );
});

it.each([
  [true, ['fixedaddress', 'network', 'networkcontainer', 'record:host']],
  [false, ['network', 'networkcontainer', 'record:host']],
])('finds what has an address, DHCP included: %s', async (addressSearchFindsDhcp, types) => {
  const grid = await startGrid({ behaviour: { addressSearchFindsDhcp } });
  grid.host('a');
  grid.simulator.seed('networkcontainer', { network: '10.0.0.0/8' });
  grid.simulator.seed('fixedaddress', { ipv4addr: '10.9.0.5', match_client: 'RESERVED' });
  expect(typesOf(await grid.get('search?address=10.9.0.5'))).toEqual(types);
});

it.each([
  [0, 4],
  [Infinity, 0],
])('gives a utilization that may be %d ms old', async (utilizationAgeMs, utilization) => {
  const grid = await startGrid({ behaviour: { utilizationAgeMs } });
  expect(await grid.field(grid.network, 'utilization')).toBe(0);
  grid.host('a');
  expect(await grid.field(grid.network, 'utilization')).toBe(utilization);
});

it('gives statistics for one object at a time', async () => {
  const grid = await startGrid();
  grid.simulator.seed('range', { start_addr: '10.9.0.1', end_addr: '10.9.0.10' });
  const dhcp = await grid.get(`dhcp:statistics?statistics_object=${grid.network}`);
  expect(pluck(dhcp, 'total_hosts')).toEqual([10]);
  const [ipam] = await grid.get('ipam:statistics?network=10.9.0.0/24');
  expect(await grid.field(ipam._ref, 'utilization')).toBe(39);
  await expect(grid.get('ipam:statistics')).rejects.toThrow("must contain 'network'");
});
