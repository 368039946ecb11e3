import { describe, expect, it } from 'vitest';
import { refTo, startGrid } from './start-grid.js';

const DEFINITION = 'extensibleattributedef';
const [bergen, porto] = [{ value: 'Bergen' }, { value: 'Porto' }];

describe('attributes', () => {
  it('are defined with a null default', async () => {
    const definition = await (
      await startGrid()
    ).post(`${DEFINITION}?_return_fields%2B=name`, { name: 'Rack row', type: 'STRING' });
    expect(definition).toEqual({
      _ref: refTo(DEFINITION, 'Rack%20row'),
      default_value: null,
      name: 'Rack row',
      type: 'STRING',
    });
  });

  it.each([
    [{ type: 'STRING' }, 'x', 5, 'x'],
    [{ type: 'STRING' }, 'x', ['x', 'y'], 'x'],
    [{ type: 'STRING', flags: 'V' }, ['x', 'y'], [], ['x', 'y']],
    [{ type: 'INTEGER', max: 9 }, 9, 10, 9],
    [{ type: 'ENUM', list_values: [{ value: 'x' }] }, 'x', 'y', 'x'],
    [{ type: 'DATE' }, '2030-01-02', 'soon', '2030-01-02T11:01:00Z'],
    [{ type: 'EMAIL' }, 'noc@corp.test', 'noc', 'noc@corp.test'],
    [{ type: 'URL' }, 'https://corp.test', 'corp', 'https://corp.test'],
  ])('of %j take %j and refuse %j', async (definition, good, bad, read) => {
    const grid = await startGrid();
    await grid.post(DEFINITION, { name: 'X', ...definition });
    await grid.put(grid.zone, { extattrs: { X: { value: good } } });
    await expect(grid.put(grid.zone, { extattrs: { X: { value: bad } } })).rejects.toThrow(
      /attribute X/,
    );
    expect(await grid.field(grid.zone, 'extattrs')).toEqual({ X: { value: read } });
  });

  it.each([
    [{ extattrs: { Region: porto } }, { Region: porto }],
    [{ 'extattrs+': { Region: porto } }, { Site: bergen, Region: porto }],
    [{ 'extattrs-': { Site: {} } }, {}],
    [{ comment: 'x' }, { Site: bergen }],
  ])('after %j are %j', async (change, after) => {
    const grid = await startGrid();
    const ref = await grid.put(grid.host('a', '10.9.0.5', { extattrs: { Site: bergen } }), change);
    expect(await grid.field(ref, 'extattrs')).toEqual(after);
  });

  it('follow their definition when it is renamed or deleted', async () => {
    const grid = await startGrid();
    await grid.put(grid.zone, { extattrs: { Site: bergen } });
    const renamed = await grid.put(await grid.refOf(`${DEFINITION}?name=Site`), { name: 'Town' });
    expect(await grid.field(grid.zone, 'extattrs')).toEqual({ Town: bergen });
    await grid.delete(renamed);
    expect(await grid.field(grid.zone, 'extattrs')).toEqual({});
  });
});

describe('inheritance', () => {
  async function family(held?, behaviour = {}) {
    const grid = await startGrid({ behaviour });
    await grid.post(DEFINITION, { name: 'Town', type: 'STRING', flags: 'I' });
    const container = await grid.post('networkcontainer', { network: '10.0.0.0/8' });
    const set = (ref, Town) => grid.put(ref, { 'extattrs+': { Town } });
    if (held) await set(grid.network, held);
    const townOf = async (ref) => (await grid.field(ref, 'extattrs')).Town;
    return {
      grid,
      container,
      set,
      townOf,
      inherited: { ...bergen, inheritance_source: { _ref: container } },
    };
  }

  it.each([
    [undefined, { option_without_ea: 'INHERIT' }, 'inherited'],
    [undefined, { option_without_ea: 'NOT_INHERIT' }, 'kept'],
    [porto, { option_with_ea: 'RETAIN' }, 'kept'],
    [porto, { option_with_ea: 'INHERIT' }, 'inherited'],
    [porto, { option_with_ea: 'CONVERT' }, 'kept'],
    [bergen, { option_with_ea: 'CONVERT' }, 'inherited'],
  ])('on a child with %j under %j: %s', async (held, descendants_action, outcome) => {
    const { grid, container, set, townOf, inherited } = await family(held);
    await set(container, { ...bergen, descendants_action });
    expect(await townOf(grid.network)).toEqual(outcome === 'kept' ? held : inherited);
  });

  it.each([
    ['REMOVE', undefined],
    ['RETAIN', bergen],
  ])('on a delete with %s leaves %j', async (option_delete_ea, left) => {
    const { grid, container, set, townOf } = await family();
    await set(container, { ...bergen, descendants_action: { option_without_ea: 'INHERIT' } });
    await set(container, {
      inheritance_operation: 'DELETE',
      descendants_action: { option_delete_ea },
    });
    expect(await townOf(grid.network)).toEqual(left);
  });

  it('can be taken up again after an override', async () => {
    const { grid, container, set, townOf, inherited } = await family(porto);
    await set(container, bergen);
    await set(grid.network, { inheritance_operation: 'INHERIT' });
    expect(await townOf(grid.network)).toEqual(inherited);
  });

  it('reaches a host through the address that is marked for it, and follows a change', async () => {
    const { grid, container, set, townOf, inherited } = await family();
    await set(container, { ...porto, descendants_action: { option_without_ea: 'INHERIT' } });
    const marked = grid.host('a', undefined, {
      ipv4addrs: [{ ipv4addr: '10.9.0.5', use_for_ea_inheritance: true }],
    });
    await set(container, bergen);
    expect([await townOf(marked), await townOf(grid.host('b'))]).toEqual([inherited, undefined]);
    expect(await grid.get('record:host?*Town=Bergen')).toHaveLength(1);
  });

  it('can name its source by a bare ref', async () => {
    const { grid, townOf } = await family(bergen, { inheritanceSource: 'ref' });
    const range = await grid.post('range', { start_addr: '10.9.0.1', end_addr: '10.9.0.9' });
    expect(await townOf(range)).toEqual({ ...bergen, inheritance_source: grid.network });
  });

  it.each([
    [{ inheritance_operation: 'INHERIT' }, 'no value to inherit'],
    [{ ...bergen, inheritance_source: 'x' }, 'Field is not writable: inheritance_source'],
  ])('refuses %j', async (entry, text) => {
    const { grid, set } = await family();
    await expect(set(grid.network, entry)).rejects.toThrow(text);
  });
});
