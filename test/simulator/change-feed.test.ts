import { describe, expect, it } from 'vitest';
import { startGrid } from './start-grid.js';

const SETTING = 'objects_changes_tracking_setting';

async function startTrackedGrid(options = {}) {
  const grid = await startGrid({ changeTracking: true, ...options });
  const feed = async (types, start?, more = '', client = grid) => {
    const from = start === undefined ? '' : `&start_sequence_id=${start}`;
    const rows = await client.get(`db_objects?object_types=${types}${from}${more}`);
    return {
      rows,
      changes: rows.filter((row) => row.unique_id),
      lastId: rows.at(-1)?.last_sequence_id,
    };
  };
  const track = async (setting) => grid.put(await grid.refOf('grid'), { [SETTING]: setting });
  return { ...grid, feed, track };
}

const sequenceOf = (row) => Number(row._ref.split(':').at(-1));

describe('change tracking', () => {
  it('is off on a new grid, and passes through ENABLING', async () => {
    const grid = await startTrackedGrid({ changeTracking: undefined });
    await expect(grid.feed('network')).rejects.toThrow('not enabled');
    const ref = await grid.refOf('grid');
    const written = await grid.put(`${ref}?_return_fields=${SETTING}`, {
      [SETTING]: { enable: true },
    });
    expect(written[SETTING].state).toBe('ENABLING');
    expect(await grid.field(ref, SETTING)).toMatchObject({ enable: true, state: 'ENABLED' });
    expect((await grid.feed('network')).changes).toHaveLength(1);
  });

  it('gives no feed while it is being enabled', async () => {
    const grid = await startTrackedGrid({
      changeTracking: false,
      behaviour: { enablingTrackingMs: Infinity },
    });
    await grid.track({ enable: true });
    await expect(grid.feed('network')).rejects.toThrow('not enabled');
  });

  it('is on in the sample company', async () => {
    const grid = await startTrackedGrid({ changeTracking: undefined, empty: false });
    expect((await grid.feed('network')).changes.length).toBeGreaterThan(60);
  });
});

describe('db_objects', () => {
  it('gives each object once, as it is, under an id that outlasts a rename', async () => {
    const grid = await startTrackedGrid();
    const host = grid.host('a');
    const first = await grid.feed('record:host');
    await grid.put(await grid.put(host, { name: 'b.corp.test' }), { name: 'c.corp.test' });
    const { rows } = await grid.feed('record:host', first.lastId);
    expect(rows).toEqual([
      {
        _ref: expect.stringMatching(/^db_objects\/\w+:\d+$/),
        object: expect.objectContaining({ name: 'c.corp.test', view: 'default' }),
        object_type: 'record:host',
        unique_id: first.changes[0].unique_id,
      },
      { _ref: expect.any(String), last_sequence_id: expect.stringMatching(/^\d+:\d+$/) },
    ]);
  });

  it('gives the rows of one write one number, and may end a page among them', async () => {
    const grid = await startTrackedGrid();
    const create = (text) => ({
      method: 'POST',
      object: 'record:txt',
      data: { name: 'corp.test', text },
    });
    await grid.post('request', ['a', 'b', 'c'].map(create));
    expect(new Set((await grid.feed('record:txt')).changes.map(sequenceOf)).size).toBe(1);
    const page = await grid.feed('record:txt', undefined, '&_max_results=2');
    expect(page.changes).toHaveLength(2);
    expect((await grid.feed('record:txt', page.lastId)).changes).toEqual([]);
  });

  it('shows nothing of a write that was undone', async () => {
    const grid = await startTrackedGrid();
    const { lastId } = await grid.feed('network');
    const members = [{ method: 'DELETE', object: grid.network }, { method: 'GET' }];
    await expect(grid.post('request', members)).rejects.toThrow();
    expect((await grid.feed('network', lastId)).changes).toEqual([]);
  });

  it('names the former type of a deletion, unless deletions are excluded', async () => {
    const grid = await startTrackedGrid();
    const before = await grid.feed('network');
    await grid.delete(grid.network);
    expect((await grid.feed('network', before.lastId)).changes).toMatchObject([
      {
        object: { object_type: 'network' },
        object_type: 'deleted_objects',
        unique_id: before.changes[0].unique_id,
      },
    ]);
    expect((await grid.feed('network', 0, '&exclude_deleted=true')).changes).toEqual([]);
  });

  it('leaves out the records and leases that go with their parent', async () => {
    const grid = await startTrackedGrid();
    grid.simulator.seed('record:txt', { name: 'corp.test', text: 'x' });
    grid.simulator.seed('lease', { address: '10.9.0.7' });
    grid.simulator.seed('range', { start_addr: '10.9.0.20', end_addr: '10.9.0.29' });
    await grid.delete(grid.zone);
    await grid.delete(grid.network);
    const { changes } = await grid.feed('zone_auth,record:txt,network,range,lease');
    expect(changes.map(({ object }) => object.object_type)).toEqual([
      'zone_auth',
      'range',
      'network',
    ]);
  });

  it("reports a failover peer's copy of a lease too", async () => {
    const grid = await startTrackedGrid();
    for (const binding_state of ['ACTIVE', 'BACKUP'])
      grid.simulator.seed('lease', { address: '10.9.0.7', binding_state });
    expect((await grid.feed('lease')).changes).toHaveLength(2);
  });

  it('takes nested return fields', async () => {
    const grid = await startTrackedGrid();
    await grid.put(grid.network, { comment: 'x' });
    const { changes } = await grid.feed('network', 0, '&_return_fields=unique_id,object.comment');
    expect(changes[0].object).toEqual({ _ref: grid.network, comment: 'x' });
  });

  it('leaves out what a reader cannot see', async () => {
    const users = [{ name: 'kim', password: 'secret', readOnly: true, hiddenViews: ['default'] }];
    const grid = await startTrackedGrid({ users });
    expect((await grid.feed('network', 0, '', grid.as('kim'))).changes).toEqual([]);
  });

  it.each([
    [{ finalRowCounts: false }, 3],
    [{ finalRowCounts: true }, 2],
  ])('counts the final row as %o says', async (behaviour, length) => {
    const grid = await startTrackedGrid({ behaviour });
    for (const label of 'abc') grid.host(label);
    expect((await grid.feed('record:host', 0, '&_max_results=2')).rows).toHaveLength(length);
  });

  it.each([
    [{ finalRowAlone: true }, 1],
    [{ finalRowAlone: false }, 0],
  ])('answers no change as %o says', async (behaviour, length) => {
    const grid = await startTrackedGrid({ behaviour });
    expect((await grid.feed('record:host')).rows).toHaveLength(length);
  });

  it.each([
    ['db_objects', 'must be specified'],
    ['db_objects?object_types=network&all_object_types_supported_in_version=2.7', 'Exactly one'],
    ['db_objects?object_types=nothing', 'Unknown object type'],
    ['db_objects?object_types=ipv4address', 'not tracked'],
    ['db_objects?object_types=network&start_sequence_id=7', 'Invalid sequence id'],
    ['db_objects?object_types=network&_paging=1&_return_as_object=1&_max_results=5', 'Paging'],
    ['db_objects?object_types=network,zone_auth&_max_results=-1', 'too large'],
    ['db_objects/YQ:1', '"read by reference" not allowed'],
  ])('refuses %s', async (path, text) => {
    await expect((await startTrackedGrid()).get(path)).rejects.toThrow(text);
  });
});

describe('a sequence id', () => {
  it.each([
    ['the grid keeps too many deletions', (grid) => grid.track({ max_objs_to_track: 0 })],
    ['deletions run out of time', (grid) => grid.track({ max_time_to_track: 0 })],
    ['deletions are purged', (grid) => grid.simulator.purgeDeletions()],
    [
      'tracking was off in between',
      (grid) => grid.track({ enable: false }).then(() => grid.track({ enable: true })),
    ],
  ])('is too old once %s', async (_case, expire) => {
    const grid = await startTrackedGrid();
    const { lastId } = await grid.feed('network');
    await grid.delete(grid.network);
    await expire(grid);
    await expect(grid.feed('network', lastId)).rejects.toThrow('full synchronization');
    expect((await grid.feed('network', lastId, '&exclude_deleted=true')).changes).toEqual([]);
    expect((await grid.feed('network')).changes).toEqual([]);
  });

  it('is refused after a restore', async () => {
    const grid = await startTrackedGrid();
    const { lastId } = await grid.feed('network');
    grid.simulator.changeDatabaseId();
    await expect(grid.feed('network', lastId)).rejects.toThrow('id of database is different');
  });
});
