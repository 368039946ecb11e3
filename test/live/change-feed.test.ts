import { request } from 'undici';
import { describe, expect, it } from 'vitest';
import { listenOn } from '../server/serve.js';
import { gatewayForTest } from '../support/gateway.js';
import { CHANGES, copyOf, FEED_OBJECTS, hostData, writeHosts } from './feed-copy.js';

async function trackedGrid({ simulator = {}, gateway = {} } = {}) {
  const grid = await gatewayForTest({
    simulator: { empty: true, changeTracking: true, ...simulator },
    gateway: { objects: FEED_OBJECTS, ...gateway },
  });
  grid.simulator.seed('zone_auth', { fqdn: 'example.com' });
  const addHosts = (count, from = 0) =>
    Array.from({ length: count }, (_, i) => grid.simulator.seed('record:host', hostData(from + i)));
  return { ...grid, addHosts };
}

const HOSTS = { types: ['Host'] };

describe('changes', () => {
  it('starts with all that exists, in one call when standard fields will do', async () => {
    const grid = await trackedGrid();
    grid.addHosts(2);
    const { data, calls } = await grid.run(
      '{ changes(types: ["Host"]) { events { type deleted node { ... on Host { name } } } hasMore } }',
    );
    expect(data.changes).toEqual({
      events: [
        { type: 'Host', deleted: false, node: { name: 'h0.example.com' } },
        { type: 'Host', deleted: false, node: { name: 'h1.example.com' } },
      ],
      hasMore: false,
    });
    expect(calls).toHaveLength(1);
  });

  it('reads further fields of a whole page in one more call', async () => {
    const grid = await trackedGrid();
    grid.addHosts(30);
    const { data, calls } = await grid.run(CHANGES, HOSTS);
    expect([data.changes.events.length, calls.length]).toEqual([30, 2]);
  });

  it('keeps a key through a rename, and gives it again for the deletion', async () => {
    const grid = await trackedGrid();
    const [ref] = grid.addHosts(1);
    const copy = await copyOf(grid, ['Host']).catchUp();
    const [key] = copy.objects.keys();
    const renamed = await grid.rest('PUT', ref, { name: 'other.example.com' });
    await copy.catchUp();
    expect(copy.objects.get(key).name).toBe('other.example.com');
    await grid.rest('DELETE', renamed);
    await copy.catchUp();
    expect(copy.pages.at(-1).events).toEqual([{ key, type: 'Host', deleted: true, node: null }]);
  });

  it('gives an empty page and the same cursor while nothing changes', async () => {
    const grid = await trackedGrid({ simulator: { behaviour: { finalRowAlone: false } } });
    grid.addHosts(1);
    const copy = await copyOf(grid, ['Host']).catchUp();
    const { cursor } = copy;
    await copy.catchUp();
    expect(copy.pages.at(-1)).toEqual({ events: [], cursor, hasMore: false });
  });

  it.each([true, false])('starts on types that have no objects (%s)', async (finalRowAlone) => {
    const grid = await trackedGrid({ simulator: { behaviour: { finalRowAlone } } });
    const copy = await copyOf(grid, ['Host']).catchUp();
    grid.addHosts(1);
    expect((await copy.catchUp()).names()).toEqual(['h0.example.com']);
  });

  it('pages through one write that is larger than "first", each object once', async () => {
    const grid = await trackedGrid();
    await writeHosts(grid, 0, 23);
    const copy = await copyOf(grid, ['Host']).catchUp(5);
    expect(copy.pages.map(({ events }) => events.length)).toEqual([5, 5, 5, 5, 3]);
    expect(copy.objects.size).toBe(23);
  });

  it('loses nothing when delivered objects leave a write between its pages', async () => {
    const grid = await trackedGrid();
    await writeHosts(grid, 0, 10);
    const copy = copyOf(grid, ['Host']);
    await copy.readPage(4);
    for (const { id } of copy.objects.values()) await grid.rest('DELETE', id);
    expect((await copy.catchUp(4)).objects.size).toBe(6);
  });

  it('goes on from a cursor at another replica, whatever the order of the types', async () => {
    const grid = await trackedGrid();
    await writeHosts(grid, 0, 3);
    const { changes } = await grid.data(CHANGES, { types: ['Host', 'Network'], first: 2 });
    const wapi = { url: grid.simulator.url };
    const other = await gatewayForTest({ gateway: { objects: FEED_OBJECTS, wapi } });
    const types = ['Network', 'Host', 'Host'];
    const next = await other.data(CHANGES, { types, after: changes.cursor });
    expect(next.changes.events).toHaveLength(1);
  });

  it('leaves out an object that was renamed between the feed and its fields', async () => {
    const grid = await trackedGrid();
    const [ref] = grid.addHosts(2);
    let hasRenamed = false;
    const url = await listenOn(async (incoming, outgoing) => {
      const { method, headers } = incoming;
      const body = Buffer.concat(await incoming.toArray());
      const answer = await request(grid.simulator.url + incoming.url, { method, headers, body });
      if (incoming.url.includes('db_objects?object_types') && !hasRenamed) {
        hasRenamed = true;
        await grid.rest('PUT', ref, { name: 'other.example.com' });
      }
      answer.body.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
    });
    const racing = await gatewayForTest({ gateway: { objects: FEED_OBJECTS, wapi: { url } } });
    const copy = await copyOf(racing, ['Host']).catchUp();
    expect(copy.names()).toEqual(['h1.example.com']);
    expect((await copy.catchUp()).names()).toEqual(['h1.example.com', 'other.example.com']);
  });
});

describe('a refusal', () => {
  it('names what is wrong with the arguments, before any call', async () => {
    const grid = await trackedGrid();
    const { cursor } = (await grid.data(CHANGES, HOSTS)).changes;
    for (const [variables, message] of [
      [{ types: [] }, '"types" is empty'],
      [{ types: ['Hots'] }, 'Did you mean "Host"?'],
      [{ types: ['record:a'] }, 'Did you mean "ARecord"?'],
      [{ ...HOSTS, first: 0 }, 'from 1 to 1000'],
      [{ ...HOSTS, first: 1001 }, 'from 1 to 1000'],
      [{ ...HOSTS, after: '' }, 'is not a cursor'],
      [{ ...HOSTS, after: cursor.slice(0, -4) }, 'is not a cursor'],
      [{ types: ['Host', 'Network'], after: cursor }, 'other "types"'],
    ]) {
      const { errors, codes, calls } = await grid.run(CHANGES, variables);
      expect([codes, calls]).toEqual([['BAD_USER_INPUT'], []]);
      expect(errors[0].message).toContain(message);
    }
  });

  it('says how to turn tracking on, and that works', async () => {
    const grid = await trackedGrid({ simulator: { changeTracking: false } });
    const { errors } = await grid.run(CHANGES, HOSTS);
    const [mutation] = /updateGrid\(.*\)/.exec(errors[0].message);
    await grid.data(`mutation { ${mutation} { id } }`);
    expect((await grid.data(CHANGES, HOSTS)).changes.events).toEqual([]);
  });

  it.each(['purgeDeletions', 'changeDatabaseId'])('is CURSOR_EXPIRED after %s', async (event) => {
    const grid = await trackedGrid();
    const [ref] = grid.addHosts(2);
    const { cursor } = await copyOf(grid, ['Host']).catchUp();
    await grid.rest('DELETE', ref);
    grid.simulator[event]();
    const { codes, errors } = await grid.run(CHANGES, { ...HOSTS, after: cursor });
    expect(codes).toEqual(['CURSOR_EXPIRED']);
    expect(errors[0].message).toContain('start again without "after"');
  });

  it('holds scopes on the types, and needs none for the feed itself', async () => {
    const auth = { mode: 'none', scopes: ['read:network'] };
    const grid = await trackedGrid({ gateway: { auth } });
    const refused = await grid.run(CHANGES, { types: ['Network', 'Host'] });
    expect([refused.codes, refused.calls]).toEqual([['FORBIDDEN'], []]);
    await grid.rest('DELETE', grid.addHosts(1)[0]);
    expect((await grid.data(CHANGES, { types: ['Network'] })).changes.events).toEqual([]);
  });

  it('is LIMIT_EXCEEDED for a write that is larger than MAX_ROWS', async () => {
    const grid = await trackedGrid({ gateway: { limits: { maxRows: 20 } } });
    await writeHosts(grid, 0, 30);
    expect((await grid.run(CHANGES, { ...HOSTS, first: 5 })).codes).toEqual(['LIMIT_EXCEEDED']);
  });
});

describe.each([true, false])('a first copy after old deletions are gone (%s)', (isServed) => {
  async function agedGrid() {
    const behaviour = { oldIdsWithoutDeletions: isServed };
    const grid = await trackedGrid({ simulator: { behaviour } });
    const refs = grid.addHosts(13);
    await grid.rest('DELETE', refs.pop());
    grid.simulator.purgeDeletions();
    return { grid, refs, copy: copyOf(grid, ['Host']) };
  }

  it('comes to its end, with what changed meanwhile', async () => {
    const { grid, refs, copy } = await agedGrid();
    await copy.readPage(2);
    await copy.readPage(2);
    await grid.rest('DELETE', refs[0]);
    await grid.rest('PUT', refs[1], { name: 'other.example.com' });
    const names = (await copy.catchUp(2)).names();
    expect(names).toHaveLength(11);
    expect(names).toContain('other.example.com');
    expect(names).not.toContain('h0.example.com');
  });

  it.each([1, 2])('expires if a deletion that it needs goes after page %i', async (pages) => {
    const { grid, refs, copy } = await agedGrid();
    for (let page = 0; page < pages; page++) await copy.readPage(2);
    await grid.rest('DELETE', refs[0]);
    grid.simulator.purgeDeletions();
    await expect(copy.catchUp(2)).rejects.toThrow('CURSOR_EXPIRED');
  });
});
