import { beforeAll, expect, it } from 'vitest';
import { idOf } from '../support/seeds.js';
import { hostAt, onEachGrid, sorted } from './each-grid.js';

const wing = (value?: string) => (value ? { extattrs: { Wing: { value } } } : {});
const inherited = (value: string) => ({ value, inheritance_source: expect.anything() });

onEachGrid(({ data, write, read, seed, list, run }) => {
  beforeAll(() => {
    seed('extensibleattributedef', { name: 'Wing', type: 'STRING', flags: 'I' });
  });
  const extattrsOf = async (ref: string) => (await read(ref, 'extattrs')).extattrs;

  it('lists the definitions [ex. 7]', async () => {
    const definitions = await list(
      'extensibleAttributeDefinitions',
      'name type default_value: defaultValue',
    );
    expect(await read('extensibleattributedef')).toMatchObject(definitions);
  });

  it.each([
    ['Keeper', 'STRING', 'Night shift', '', 'startsWith: "Night"'],
    ['Shelf', 'INTEGER', 12, 'min: 1, max: 48', 'gte: 10, lte: 12'],
    ['Contact', 'EMAIL', 'noc@example.org', '', 'endsWith: "@example.org"'],
    ['Runbook', 'URL', 'https://example.org/a?b=c&d', '', 'contains: "?b=c&d"'],
    ['Audited', 'DATE', '2031-05-04T00:00:00Z', '', 'gte: "2031-01-01T00:00:00Z"'],
    ['Tier', 'ENUM', 'Gold', 'listValues: [{ value: "Gold" }, { value: "Tin" }]', 'neq: "Tin"'],
    ['Labels', 'STRING', ['red', 'round'], 'flags: "V"', 'eq: "round"'],
  ])(
    'defines %s as %s, sets it to %j, and finds it [ex. 8-9, 82]',
    async (name, type, value, more, test) => {
      const { id } = await write(
        `createExtensibleAttributeDefinition(input: { name: "${name}", type: ${type} ${more} }) { id }`,
      );
      expect(await read(id)).toMatchObject({ name, type });

      const ref = seed('record:host', hostAt(name, '10.52.0.1', wing('East')));
      const set = `[{ name: "${name}", value: ${JSON.stringify(value)} }]`;
      await write(`updateHost(id: "${ref}", input: { extattrs: { set: ${set} } }) { id }`);
      expect(await extattrsOf(ref)).toEqual({ Wing: { value: 'East' }, [name]: { value } });

      const where = `{ extattrs: [{ name: "${name}", ${test} }] }`;
      expect(
        await list(`hosts(where: ${where})`, `ref extattr(name: "${name}") { value }`),
      ).toEqual([{ ref, extattr: { value } }]);
    },
  );

  it("extends a list's values, and refuses one that is not among them", async () => {
    const list_values = [{ value: 'Day' }];
    const ref = seed('extensibleattributedef', { name: 'Shift', type: 'ENUM', list_values });
    await write(`updateExtensibleAttributeDefinition(id: "${ref}", input: {
      listValues: [{ value: "Day" }, { value: "Night" }]
    }) { id }`);
    expect(sorted((await read(ref, 'list_values')).list_values, 'value')).toEqual(['Day', 'Night']);
    const { codes } = await run(`mutation {
      createNetworkView(input: { name: "late", extattrs: [{ name: "Shift", value: "Dusk" }] }) { id }
    }`);
    expect(codes).toEqual(['BAD_USER_INPUT']);
  });

  it('sets an attribute of a host with an action for descendants [ex. 10]', async () => {
    const ref = seed('record:host', hostAt('heir', '10.52.0.2'));
    await write(`updateHost(id: "${ref}", input: { extattrs: { set: [{
      name: "Wing", value: "North"
      descendantsAction: { optionWithEa: RETAIN, optionWithoutEa: NOT_INHERIT }
    }] } }) { id }`);
    expect(await extattrsOf(ref)).toEqual({ Wing: { value: 'North' } });
  });

  let families = 0;
  function addFamily(ofContainer?: string, ofNetwork?: string) {
    const prefix = `10.${100 + families++}.0.0`;
    const container = seed('networkcontainer', { network: `${prefix}/16`, ...wing(ofContainer) });
    return { container, network: seed('network', { network: `${prefix}/24`, ...wing(ofNetwork) }) };
  }

  it.each([
    ['optionWithoutEa: INHERIT', undefined, inherited('West')],
    ['optionWithoutEa: NOT_INHERIT', undefined, undefined],
    ['optionWithEa: INHERIT', 'South', inherited('West')],
    ['optionWithEa: RETAIN', 'South', { value: 'South' }],
    ['optionWithEa: CONVERT', 'West', inherited('West')],
  ])('passes a new attribute down with %s', async (action, own, after) => {
    const { container, network } = addFamily(undefined, own);
    await write(`updateNetworkContainer(id: "${container}", input: { extattrs: {
      set: [{ name: "Wing", value: "West", descendantsAction: { ${action} } }]
    } }) { id }`);
    expect((await extattrsOf(network)).Wing).toEqual(after);
  });

  it.each([
    ['REMOVE', {}],
    ['RETAIN', { Wing: { value: 'West' } }],
  ])('removes an attribute with optionDeleteEa: %s', async (action, after) => {
    const { container, network } = addFamily('West');
    await write(`updateNetworkContainer(id: "${container}", input: { extattrs: {
      remove: ["Wing"], descendantsAction: { optionDeleteEa: ${action} }
    } }) { id }`);
    expect([await extattrsOf(container), await extattrsOf(network)]).toEqual([{}, after]);
  });

  it('tells where an attribute comes from', async () => {
    const { container, network } = addFamily('West');
    expect(
      await data(`{ network(id: "${network}") { extattrs { value inheritedFrom { id } } } }`),
    ).toEqual({
      network: { extattrs: [{ value: 'West', inheritedFrom: { id: idOf(container) } }] },
    });
  });

  it('lets an overridden attribute go back to being inherited', async () => {
    const { network } = addFamily('West');
    const edit = (change: string) =>
      write(`updateNetwork(id: "${network}", input: { extattrs: { ${change} } }) { id }`);
    await edit('set: [{ name: "Wing", value: "South" }]');
    expect(await extattrsOf(network)).toEqual({ Wing: { value: 'South' } });
    await edit('inherit: ["Wing"]');
    expect(await extattrsOf(network)).toEqual({ Wing: inherited('West') });
  });
});
