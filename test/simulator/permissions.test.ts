import { expect, it } from 'vitest';
import { pluck, startGrid } from './start-grid.js';

async function startGridFor(permissions, behaviour = {}) {
  const users = [{ name: 'team', password: 'secret', permissions }];
  const grid = await startGrid({ users, behaviour });
  const { seed } = grid.simulator;
  seed('view', { name: 'outside' });
  seed('zone_auth', { fqdn: 'dev.corp.test' });
  seed('zone_auth', { fqdn: 'dev.corp.test', view: 'outside' });
  seed('network', { network: '10.8.0.0/24' });
  return { ...grid, team: grid.as('team') };
}

const record = (name, view = 'default') => ({ name, view, ipv4addr: '10.9.0.5' });

it('lets a team write in its zone, and read the rest', async () => {
  const { team, host } = await startGridFor([{ zone: 'dev.corp.test', access: 'write' }]);
  const other = host('a');
  const own = await team.post('record:a', record('a.dev.corp.test'));
  await expect(team.post('record:a', record('b.corp.test'))).rejects.toThrow(
    "Write permission for the resource record type 'A' in the zone 'corp.test' is required for this operation.",
  );
  await expect(team.put(own, { name: 'b.corp.test' })).rejects.toThrow('Write permission');
  await expect(team.put(other, { name: 'b.dev.corp.test' })).rejects.toThrow('Write permission');
  await expect(team.delete(other)).rejects.toThrow('Write permission');
  expect(pluck(await team.get('record:a'), '_ref')).toEqual([own]);
  expect(pluck(await team.get('record:host'), '_ref')).toEqual([other]);
});

it('lets the most specific permission decide, and hides what is denied', async () => {
  const grid = await startGridFor([
    { access: 'deny' },
    { network: '10.8.0.0/16', access: 'write' },
    { view: 'outside', access: 'read' },
  ]);
  const { team } = grid;
  expect(pluck(await team.get('network'), 'network')).toEqual(['10.8.0.0/24']);
  expect(pluck(await team.get('zone_auth'), 'view')).toEqual(['outside']);
  expect((await team.call('GET', grid.network)).status).toBe(404);
  expect(await team.get('grid')).toHaveLength(1);
  await team.post('fixedaddress', { ipv4addr: '10.8.0.5', match_client: 'RESERVED' });
  await expect(team.post('record:a', record('dev.corp.test', 'outside'))).rejects.toThrow(
    'Write permission',
  );
});

it('holds for functions that change something', async () => {
  const { team, network } = await startGridFor([], { writeRefusal: 'html' });
  const call = async (name, input) => team.call('POST', `${network}?_function=${name}`, input);
  expect((await call('next_available_ip', {})).status).toBe(200);
  expect((await call('expand_network', { prefix: 23 })).status).toBe(403);
});
