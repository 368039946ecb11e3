import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { attributes, listGrid } from './list-grid.js';

it('goes on from the cursors of 0.1.0', async () => {
  const { addHost, hosts } = await listGrid();
  for (const name of 'abcdef') {
    addHost(name, '10.9.0.1', { comment: `c ${name}`, extattrs: attributes({ Tags: ['x', 'y'] }) });
  }
  const released = [
    [
      'where: { view: { eq: "default" } }',
      'badc',
      'WyJVS3NYSmw3dHVyVkoiLHsiYnJhbmNoIjowLCJvZmZzZXQiOjIsImxhc3QiOiJSTlJkLU9QZFRsb04iLCJuZXh0IjoiYzFjZlBwNjB1enlRIn1d',
    ],
    [
      'orderBy: [{ field: COMMENT, direction: DESC }]',
      'dcba',
      'WyJCMXo1SkF4WUNNTEsiLHsiYnJhbmNoIjowLCJvZmZzZXQiOjAsImtleXMiOlsidGV4dCBjIGUiLCJyZWNvcmQ6aG9zdC9aRzV6TG1odmMzUWtMbDlrWldaaGRXeDBMbU52YlM1bGVHRnRjR3hsTG1VOmUuZXhhbXBsZS5jb20vZGVmYXVsdCJdfV0',
    ],
    [
      'where: { extattrs: [{ name: "Tags", in: ["x", "y"] }] }',
      'cdef',
      'WyJ4VmxkY0NmNTNEdFMiLHsiYnJhbmNoIjowLCJvZmZzZXQiOjAsImtleXMiOlsicmVjb3JkOmhvc3QvWkc1ekxtaHZjM1FrTGw5a1pXWmhkV3gwTG1OdmJTNWxlR0Z0Y0d4bExtSTpiLmV4YW1wbGUuY29tL2RlZmF1bHQiXX1d',
    ],
    [
      'where: { comment: { startsWith: "c", contains: " " } }, orderBy: [{ field: NAME }]',
      'cdef',
      'WyJOVXpVUnpDU0pnNTYiLHsiYnJhbmNoIjowLCJvZmZzZXQiOjAsImtleXMiOlsidGV4dCBiLmV4YW1wbGUuY29tIiwicmVjb3JkOmhvc3QvWkc1ekxtaHZjM1FrTGw5a1pXWmhkV3gwTG1OdmJTNWxlR0Z0Y0d4bExtSTpiLmV4YW1wbGUuY29tL2RlZmF1bHQiXX1d',
    ],
    [
      'where: { name: { in: ["a.example.com", "b.example.com", "c.example.com"] } }',
      'c',
      'WyJha09Mb2ZVY1FsTnIiLHsiYnJhbmNoIjoyLCJvZmZzZXQiOjB9XQ',
    ],
  ];
  for (const [args, rest, cursor] of released) {
    const { names, errors } = await hosts(`${args}, after: "${cursor}"`);
    expect([args, errors, names]).toEqual([args, [], [...rest]]);
  }
});

describe.each([
  ['the grid', ''],
  ['a scan', 'where: { disable: { eq: false } },'],
])('when %s pages a list that changes', (_name, filter) => {
  /** Walks 300 hosts by 20, changes them after some pages, and tells which were never shown. */
  async function walkWith(
    pagesBefore: number,
    change: (grid, shown: string[], next: string[]) => Promise<void>,
  ) {
    const grid = await listGrid();
    const refs = new Map(grid.addHosts(300).map((ref) => [ref.match(/:(h\d+)/)[1], ref]));
    const { names: order } = await grid.hosts(`${filter} first: 300`);
    const remove = async (name) => void (await grid.rest('DELETE', refs.get(name)));
    const remake = async (name) => {
      await remove(name);
      grid.addHost(name);
    };
    const shown = [];
    for (let page = 0, after = 'null'; ; page++) {
      if (page === pagesBefore) {
        await change({ ...grid, remove, remake }, [...shown], order.slice(shown.length));
        // A new session ends the page ids of the old.
        grid.simulator.expireSessions();
        await grid.hosts('first: 0');
      }
      const answer = await grid.hosts(`${filter} first: 20, after: ${after}`);
      if (answer.codes.length > 0) return answer.codes[0];
      shown.push(...answer.names);
      if (!answer.hasNextPage) return order.filter((name) => !shown.includes(name));
      after = `"${answer.endCursor}"`;
    }
  }

  it.each([1, 3])('skips nothing for rows that are made again after %i pages', async (pages) => {
    const changes = [
      ({ remake }, shown) => remake(shown.at(-1)),
      async ({ remake }, shown) => {
        for (const name of shown.slice(-20)) await remake(name);
      },
      async ({ remake, remove }, shown, [next]) => {
        await remove(shown.at(-1));
        await remake(next);
      },
    ];
    for (const change of changes)
      expect([[], 'CONFLICT']).toContainEqual(await walkWith(pages, change));
  });

  it('keeps its place when rows before it are deleted, its own among them', async () => {
    const missed = await walkWith(1, async ({ remove }, shown) => {
      for (const name of shown.slice(-5)) await remove(name);
    });
    expect(missed).toEqual([]);
  });
});

it('keeps its place when rows are added before it', async () => {
  const { addHost, hosts } = await listGrid();
  for (let n = 0; n < 12; n++) addHost(`a${n}`);
  const before = await hosts('first: 8');
  for (let n = 0; n < 40; n++) addHost(`b${n}`);
  const { names: all } = await hosts('');
  const place = all.indexOf(before.names.at(-1)) + 1;
  expect(place).toBeGreaterThan(8);
  expect((await hosts(`after: "${before.endCursor}"`)).names).toEqual(all.slice(place));
});

it('answers a tampered cursor with rows or a clear error', async () => {
  const { addHosts, hosts } = await listGrid();
  addHosts(12);
  const number = fc.oneof(
    fc.integer({ min: -1, max: 14 }),
    fc.constantFrom(2 ** 53 - 1, 1e300, 0.5),
  );
  const value = fc.oneof(
    number,
    fc.string(),
    fc.constant('AAAAAAAAAAAA'),
    fc.array(fc.jsonValue({ maxDepth: 1 }), { maxLength: 4 }),
    fc.record({ id: fc.string(), offset: number, size: number, fields: fc.string() }),
  );
  const member = fc.constantFrom(
    'branch',
    'offset',
    'last',
    'next',
    'previous',
    'keys',
    'page',
    'walk',
  );
  const lists = ['', 'orderBy: { field: NAME },', 'where: { disable: { eq: false } },'];
  const genuine = [];
  for (const list of lists) genuine.push((await hosts(`${list} first: 4`)).endCursor);

  const property = fc.asyncProperty(
    fc.integer({ min: 0, max: 2 }),
    fc.constantFrom('after', 'before'),
    fc.dictionary(member, fc.option(value, { nil: undefined }), { maxKeys: 2 }),
    fc.oneof({ arbitrary: fc.constant(null), weight: 5 }, fc.nat(80)),
    async (index, argument, changes, length) => {
      const [list, position] = JSON.parse(Buffer.from(genuine[index], 'base64url').toString());
      const whole = Buffer.from(JSON.stringify([list, { ...position, ...changes }])).toString(
        'base64url',
      );
      const cursor = whole.slice(0, length ?? undefined);
      const { codes, names = [], calls } = await hosts(`${lists[index]} ${argument}: "${cursor}"`);
      expect([[], ['BAD_USER_INPUT'], ['CONFLICT']]).toContainEqual(codes);
      expect(new Set(names).size).toBe(names.length);
      expect(calls.length).toBeLessThan(5);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 200 });
});
