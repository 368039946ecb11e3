import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startSimulator } from '../../src/simulator/index.js';
import { pluck, restClient } from './start-grid.js';

let simulator, rest;
beforeAll(async () => {
  simulator = await startSimulator();
  rest = restClient(simulator.url, { version: '2.13.7' });
});
afterAll(() => simulator.close());

describe('the sample company', () => {
  it.each([
    ['zone_auth?fqdn=example.com', 'view', ['default', 'external']],
    ['record:host?name=www.example.com', 'view', ['default', 'external']],
    ['record:host?name=web1.example.com', 'view', []],
    ['view', 'name', ['default', 'default.lab', 'external']],
    ['network?network=192.168.10.0/24', 'network_view', ['default', 'lab']],
    ['network?network=10.0.1.0/24&*Site=Oslo', 'network_view', ['default']],
  ])('answers %s', async (search, field, values) => {
    expect(pluck(await rest.get(search), field)).toEqual(values);
  });

  it('has a zone of more than 1,000 hosts', async () => {
    await expect(rest.get('record:host?zone=example.com&view=default')).rejects.toThrow(
      'too large',
    );
  });

  it.each(['lease', 'range', 'fixedaddress'])('has a %s in at least 50 networks', async (type) => {
    expect(
      new Set(pluck(await rest.get(`${type}?_return_fields=network`), 'network')).size,
    ).toBeGreaterThanOrEqual(50);
  });

  it('has room for a network', async () => {
    const container = await rest.refOf('networkcontainer?network=10.0.0.0/16');
    expect(
      (await rest.post(`${container}?_function=next_available_network`, { cidr: 24, num: 100 }))
        .networks,
    ).toHaveLength(100);
  });
});
