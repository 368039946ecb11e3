import { afterAll, beforeAll, expect, it } from 'vitest';
import { listGrid, searchesIn, startListGrid } from './list-grid.js';

const QUERY = 'query ($where: HostWhere) { hosts(where: $where) { totalCount } }';
const times = (count: number, make) => Array.from({ length: count }, (_, n) => make(n));

let grid;
beforeAll(async () => {
  grid = await startListGrid();
  grid.addHost('long', '10.0.0.1', { comment: `${'a'.repeat(200)}!` });
  grid.addHosts(200);
});
afterAll(() => grid.close());

it.each([
  [
    'a long start and end',
    { name: { startsWith: 'a'.repeat(30_000), endsWith: 'a'.repeat(30_000) } },
    /4096/,
  ],
  ['a long part of a MAC address', { mac: { endsWith: 'a'.repeat(60_000) } }, /4096/],
  ['repeats that multiply', { view: { regex: '(a{100}[(]b{100}){100}' } }, /written out/],
  ['too many operators', { or: times(5001, (n) => ({ ttl: { eq: n } })) }, /5000 operators/],
  [
    'too many costly operators',
    { or: times(500, (n) => ({ view: { regex: `a{999}b{999}${n}` } })) },
    /too much work/,
  ],
])('refuses %s before it asks the grid', async (_name, where, message) => {
  const { codes, errors, calls } = await grid.run(QUERY, { where });
  expect([codes, calls]).toEqual([['LIMIT_EXCEEDED'], []]);
  expect(errors[0].message).toMatch(message);
});

it('sends a pattern no longer than its text for a long start and end', async () => {
  const part = 'a'.repeat(150);
  const { data, calls } = await grid.run(QUERY, {
    where: { comment: { startsWith: part, endsWith: `${part}!` } },
  });
  expect([data.hosts.totalCount, searchesIn(calls)]).toEqual([1, [{ 'comment~': `^${part}` }]]);
});

it('runs a pattern that would stall a backtracking engine', async () => {
  const where = { not: { comment: { regex: '^(a+)+$' } } };
  expect((await grid.data(QUERY, { where })).hosts.totalCount).toBe(201);
});

it('tests by itself the "or"s that would multiply into too many searches', async () => {
  const either = (n) => ({
    or: [{ name: { contains: 'long' } }, { comment: { eq: `rack ${n}` } }],
  });
  const { data, calls } = await grid.run(QUERY, { where: { and: times(40, either) } });
  expect(data.hosts.totalCount).toBe(1);
  expect(searchesIn(calls).length).toBeLessThanOrEqual(1000);
});

it.each(['totalCount', 'nodes { id }'])(
  'stops an "in" under a list once the budget is spent: %s',
  async (field) => {
    const where = { name: { in: times(1000, (n) => `n${n}.example.com`) } };
    const { codes, calls } = await grid.run(
      `query ($where: HostWhere) { hosts(first: 200) { nodes { parentZone { hosts(where: $where) { ${field} } } } } }`,
      { where },
    );
    expect(new Set(codes)).toEqual(new Set(['LIMIT_EXCEEDED']));
    expect(searchesIn(calls).length).toBeLessThanOrEqual(5000);
  },
);

it('counts the values of an answer, and not only its objects', async () => {
  const { addHosts, run } = await listGrid({ gateway: { limits: { maxValues: 50 } } });
  addHosts(20);
  expect((await run('{ hosts { nodes { id name } } }')).errors).toEqual([]);
  expect((await run('{ hosts { nodes { id name view } } }')).errors).toMatchObject([
    { message: expect.stringContaining('MAX_VALUES') },
  ]);
});

it('counts the rows that a filter drops against MAX_SCAN_ROWS', async () => {
  const { addHosts, hosts } = await listGrid({ gateway: { limits: { maxScanRows: 10 } } });
  addHosts(11);
  const { errors } = await hosts('where: { ttl: { exists: true } }');
  expect(errors).toMatchObject([{ message: expect.stringContaining('MAX_SCAN_ROWS') }]);
});

it.each([
  ['one field', 'name'],
  ['a relation that fails', 'parentZone { hosts(first: -1) { totalCount } }'],
])('refuses %s under a thousand aliases in each row', async (_name, field) => {
  const aliases = times(1000, (n) => `a${n}: ${field}`).join(' ');
  const { data, errors } = await grid.run(`{ hosts(first: 201) { nodes { ${aliases} } } }`);
  expect([data, errors]).toMatchObject([
    { hosts: null },
    [{ message: expect.stringContaining('MAX_VALUES') }],
  ]);
});
