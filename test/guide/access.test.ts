import { expect, it } from 'vitest';
import { gatewayForTest } from '../support/gateway.js';
import { hostAt, onEachGrid, sorted } from './each-grid.js';

onEachGrid(({ data, write, read, seed, run }) => {
  it('changes the session timeout and keeps the other security settings [ex. 3]', async () => {
    const [before] = await read('grid', 'security_setting');
    const { id } = await write(
      'updateGrid(input: { securitySetting: { sessionTimeout: 7200 } }) { id }',
    );
    expect((await read(id, 'security_setting')).security_setting).toEqual({
      ...before.security_setting,
      session_timeout: 7200,
    });
  });

  it('describes every type of the grid [ex. 5]', async () => {
    const { __schema } = await data('{ __schema { types { description } } }');
    const described = __schema.types.map(({ description }) => description).join('\n');
    const { supported_objects } = await read('?_schema');
    const holdsObjects = (type: string) => !['fileop', 'request', 'search'].includes(type);
    const types = supported_objects.filter(holdsObjects);
    expect(types).toContain('zone_auth');
    expect(types.filter((type) => !described.includes(`\`${type}\``))).toEqual([]);
  });

  it('describes every readable field of a type [ex. 6]', async () => {
    const { __type } = await data('{ __type(name: "Host") { fields { name } } }');
    const { fields } = await read('record:host?_schema');
    const readable = fields.filter(({ supports }) => supports.includes('r'));
    expect(__type.fields.map(({ name }) => name.toLowerCase())).toEqual(
      expect.arrayContaining(readable.map(({ name }) => name.replaceAll('_', ''))),
    );
  });

  it('pages through a long list [ex. 184-186]', async () => {
    for (let number = 1; number <= 7; number++) {
      seed('record:host', hostAt(`rack${number}`, `10.40.0.${number}`));
    }
    const pages = [];
    do {
      const { hosts } = await data(
        `query ($after: String) {
          hosts(first: 3, after: $after) { nodes { name } pageInfo { hasNextPage endCursor } }
        }`,
        { after: pages.at(-1)?.pageInfo.endCursor },
      );
      pages.push(hosts);
    } while (pages.at(-1).pageInfo.hasNextPage && pages.length < 5);
    expect(pages.map(({ nodes }) => nodes.length)).toEqual([3, 3, 1]);
    const listed = pages.flatMap(({ nodes }) => nodes);
    expect(sorted(listed, 'name')).toEqual(sorted(await read('record:host'), 'name'));
  });

  it('asks the grid for no field but those selected', async () => {
    const { calls } = await run('{ zones { nodes { fqdn } } }');
    expect(calls.map(({ query }) => new Map(query).get('_return_fields'))).toEqual(['fqdn']);
  });
});

it("logs in once, and goes on with the grid's cookie [ex. 1-2]", async () => {
  const { data, simulator } = await gatewayForTest({
    simulator: { empty: true, users: [{ name: 'noc', password: 'pager' }] },
    gateway: { auth: { mode: 'grid' } },
  });
  const login = { authorization: `Basic ${btoa('noc:pager')}` };
  const before = simulator.openSessions;
  await data('{ hosts { nodes { name } } }', {}, login);
  await data('{ zones { nodes { fqdn } } }', {}, login);
  expect(simulator.openSessions).toBe(before + 1);
});

it('logs out of the grid when it closes [ex. 4]', async () => {
  const { gateway, simulator } = await gatewayForTest({ simulator: { empty: true } });
  await gateway.close();
  expect(simulator.calls.at(-1)).toMatchObject({ method: 'POST', path: 'logout' });
  expect(simulator.openSessions).toBe(0);
});
