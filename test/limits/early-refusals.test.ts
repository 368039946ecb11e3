import { expect, test } from 'vitest';
import { seedHosts, smallGrid } from '../support/seeds.js';

const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const aliases = (count, field) => list(count, (n) => `a${n}: ${field}`).join(' ');
const messagesOf = ({ errors }) => [...new Set(errors.map(({ message }) => message))];

test('filters that are too much work together are refused before any is parsed', async () => {
  const grid = await smallGrid();
  // Parsing would find that this is no address.
  const where = { network: { in: list(100, () => 'nonsense') } };
  const query = `query ($where: NetworkWhere) { ${aliases(500, 'networks(where: $where) { totalCount }')} }`;
  const answer = await grid.run(query, { where });
  expect(messagesOf(answer)).toEqual([expect.stringContaining('too much work to plan')]);
  expect([answer.errors.length, answer.calls]).toEqual([500, []]);
  expect(answer.errors.map(({ path }) => path[0]).sort()).toEqual(list(500, (n) => `a${n}`).sort());
});

test.each([
  [5000, 'BAD_USER_INPUT'],
  [5001, 'LIMIT_EXCEEDED'],
])('the operators of a filter are counted before it is parsed: %i', async (count, code) => {
  const grid = await smallGrid();
  const extattrs = list(count - 1, () => ({ name: 'Team', eq: 'x' }));
  const where = { network: { eq: 'nonsense' }, not: { extattrs } };
  const query = 'query ($where: NetworkWhere) { networks(where: $where) { totalCount } }';
  const { codes, calls } = await grid.run(query, { where });
  expect({ codes, calls }).toEqual({ codes: [code], calls: [] });
});

test('a write that names more sources than it may read is refused before any is parsed', async () => {
  const grid = await smallGrid({ gateway: { limits: { maxReads: 20 } } });
  const create = (networkOf) => {
    const ipv4addrs = list(21, (n) => ({ nextAvailableIp: { network: networkOf(n) } }));
    return grid.run('mutation ($input: CreateHostInput!) { createHost(input: $input) { id } }', {
      input: { name: 'a.example.com', ipv4addrs },
    });
  };
  const refused = await create((n) => `nonsense ${n}`);
  expect(messagesOf(refused)).toEqual([expect.stringContaining('MAX_READS')]);
  expect(refused.calls).toEqual([]);
  expect((await create(() => '10.0.1.0/24')).errors).toEqual([]);
});

test('steps whose "where" is one variable pay for its scan once', async () => {
  const grid = await smallGrid({ gateway: { limits: { maxRows: 500 } } });
  seedHosts(grid.simulator, 100);
  const step = 'updateHost(where: $where, input: { comment: "x" }) { id }';
  const query = `mutation ($where: HostWhere) @atomic { ${aliases(10, step)} }`;
  const { errors, calls } = await grid.run(query, {
    where: { not: { name: { neq: 'h7.example.com' } } },
  });
  expect([errors, calls.length]).toEqual([[], 2]);
});

test('one variable is read anew for each zone that it filters', async () => {
  const grid = await smallGrid();
  grid.seed('zone_auth', { fqdn: 'example.org' });
  for (const name of ['www.example.com', 'www.example.org'])
    grid.seed('record:a', { name, ipv4addr: '10.0.1.5' });
  const { zones } = await grid.data(
    'query ($where: ARecordWhere) { zones(where: { view: { eq: "default" } }) { nodes { aRecords(where: $where) { nodes { name } } } } }',
    { where: { name: { eq: 'www' } } },
  );
  expect(zones.nodes.flatMap(({ aRecords }) => aRecords.nodes.map(({ name }) => name))).toEqual([
    'www.example.com',
    'www.example.org',
  ]);
});

test.each([
  ['short', ''],
  ['long', `# ${'x'.repeat(30_000)}`],
])('a literal under a list is paid for in each row, in a %s document', async (_length, padding) => {
  const grid = await smallGrid({ gateway: { limits: { maxValues: 10_000 } } });
  const query = (count) =>
    `{ networks { nodes { ranges(where: { and: [${'{}'.repeat(count)}] }) { totalCount } } } } ${padding}\n`;
  expect((await grid.run(query(5))).errors).toEqual([]);
  const refused = await grid.run(query(500));
  expect(messagesOf(refused)).toEqual([expect.stringContaining('MAX_VALUES')]);
  expect(refused.calls).toHaveLength(1);
});

test('a variable that is within MAX_DEPTH in one place is refused in a deeper one', async () => {
  const grid = await smallGrid({ gateway: { limits: { maxDepth: 6 } } });
  const run = (second) =>
    grid.run(
      `query ($w: HostWhere) { a: hosts(where: $w) { totalCount } b: hosts(where: ${second}) { totalCount } }`,
      { w: { not: { not: { not: { name: { eq: 'a' } } } } } },
    );
  expect((await run('{ not: $w }')).errors).toEqual([]);
  expect(messagesOf(await run('{ not: { not: { not: $w } } }'))).toEqual([
    expect.stringContaining('MAX_DEPTH'),
  ]);
});
