import { expect, it } from 'vitest';
import { startGrid } from './start-grid.js';

it('gives one host two addresses of each family', async () => {
  const grid = await startGrid();
  grid.simulator.seed('ipv6network', { network: '2001:db8::/64' });
  const ipv4addr = 'func:nextavailableip:10.9.0.0/24';
  const ipv6addr = 'func:nextavailableip:2001:db8::/64';
  const host = await grid.post('record:host?_return_fields%2B=', {
    name: 'a.corp.test',
    ipv4addrs: [{ ipv4addr }, { ipv4addr }],
    ipv6addrs: [{ ipv6addr }, { ipv6addr }],
  });
  expect(host).toMatchObject({
    ipv4addrs: [{ ipv4addr: '10.9.0.1' }, { ipv4addr: '10.9.0.2' }],
    ipv6addrs: [{ ipv6addr: '2001:db8::1' }, { ipv6addr: '2001:db8::2' }],
  });
});

it('can cap num', async () => {
  const grid = await startGrid({ behaviour: { largestAllocation: 20 } });
  const next = (num) => grid.post(`${grid.network}?_function=next_available_ip`, { num });
  expect((await next(20)).ips).toHaveLength(20);
  await expect(next(21)).rejects.toThrow('Must be between 1 and 20');
});

it('can refuse _object_ref', async () => {
  const grid = await startGrid({ behaviour: { objectRefInAllocations: false } });
  const create = (ipv4addr) => grid.post('record:a', { name: 'a.corp.test', ipv4addr });
  const call = { _object_function: 'next_available_ip', _result_field: 'ips' };
  await expect(create({ ...call, _object_ref: grid.network })).rejects.toThrow("'_object_ref'");
  await expect(create(`func:nextavailableip:${grid.network}`)).resolves.toContain('record:a/');
});
