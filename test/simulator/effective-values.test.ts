import { expect, it } from 'vitest';
import { startGrid } from './start-grid.js';

async function startNewerGrid(behaviour = {}) {
  const grid = await startGrid({ behaviour });
  const rest = grid.client({ version: '2.13.7' });
  const effective = async (ref, name) =>
    (await rest.get(`${ref}?_inheritance=True&_return_fields=${name}`))[name];
  return { ...grid, ...rest, effective };
}

const options = (...entries) => ({
  use_options: true,
  options: entries.map(([name, value, use_option]) => ({ name, value, use_option })),
});

it('groups options by the nearest object that has each switched on', async () => {
  const grid = await startNewerGrid();
  const container = await grid.post('networkcontainer', {
    network: '10.0.0.0/8',
    ...options(['domain-name', 'corp.test'], ['routers', '10.0.0.1']),
  });
  await grid.put(grid.network, options(['routers', '10.9.0.1'], ['domain-name', 'off', false]));
  const range = await grid.post('range', {
    start_addr: '10.9.0.5',
    end_addr: '10.9.0.9',
    ...options(['bootfile-name', 'pxe']),
  });
  expect(await grid.effective(range, 'options')).toMatchObject([
    { inherited: false, source: '', values: [{ value: 'pxe' }] },
    { inherited: true, source: grid.network, values: [{ value: '10.9.0.1' }] },
    { inherited: true, source: container, values: [{ value: 'corp.test' }] },
    { inherited: true, source: await grid.refOf('grid:dhcpproperties'), values: [{ num: 51 }] },
  ]);
});

it('gives several values where the members of a network differ', async () => {
  const grid = await startNewerGrid();
  const vip_setting = { address: '172.16.0.20' };
  grid.simulator.seed('member', { host_name: 'b.corp.test', vip_setting });
  const names = ['gm.example.com', 'b.corp.test'];
  await grid.put(grid.network, { members: names.map((name) => ({ _struct: 'dhcpmember', name })) });
  const member = await grid.refOf('member:dhcpproperties?host_name=b.corp.test');
  await grid.put(member, { bootfile: 'b.img', use_bootfile: true });
  expect(await grid.effective(grid.network, 'bootfile')).toEqual({
    inherited: true,
    multisource: true,
    values: [{ source: 'NOT_DEFINED' }, { source: member, value: 'b.img' }],
  });
});

it('wants _inheritance again with each page id', async () => {
  const grid = await startNewerGrid({ pageIdSingleUse: false });
  grid.simulator.seed('network', { network: '10.9.1.0/24' });
  const { next_page_id: id } = await grid.get(
    'network?_paging=1&_return_as_object=1&_max_results=1&_inheritance=True&_return_fields=bootfile',
  );
  const next = async (more) => (await grid.get(`network?_page_id=${id}${more}`)).result[0].bootfile;
  expect(await next('')).toBeUndefined();
  expect(await next('&_inheritance=True')).toMatchObject({ inherited: true });
});

it.each([false, true])('covers a TTL only if told to: %s', async (inheritanceBeyondDhcp) => {
  const grid = await startNewerGrid({ inheritanceBeyondDhcp });
  await grid.put(grid.zone, { use_grid_zone_timer: true, soa_default_ttl: 60 });
  const wrapped = { inherited: true, multisource: false, source: grid.zone, value: 60 };
  expect(await grid.effective(grid.host('a'), 'ttl')).toEqual(
    inheritanceBeyondDhcp ? wrapped : undefined,
  );
});

it("shows a zone's stored TTL also when it is not in force", async () => {
  const grid = await startNewerGrid();
  await grid.put(grid.zone, { use_grid_zone_timer: true, soa_default_ttl: 60 });
  await grid.put(grid.zone, { use_grid_zone_timer: false });
  expect(await grid.field(grid.zone, 'soa_default_ttl')).toBe(60);
});
