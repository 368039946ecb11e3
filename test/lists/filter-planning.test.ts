import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { attributes, listGrid, readsIn, searchesIn, startListGrid } from './list-grid.js';

let grid;

beforeAll(async () => {
  grid = await startListGrid();
  const { seed, addHost } = grid;
  seed('network', {
    network: '10.0.1.0/24',
    comment: 'Lab',
    extattrs: attributes({ Due: '2030-01-02' }),
  });
  seed('network', { network: '10.0.2.0/25', extattrs: attributes({ Due: '2030-03-01' }) });
  seed('network', { network: '10.16.0.0/16', comment: 'Big' });
  seed('network', { network: '100.0.0.0/24' });
  seed('ipv6network', { network: '2001:db8:0:1::/64' });
  seed('ipv6network', { network: '2001:db9::/64' });
  addHost('a', '10.0.1.1', { comment: 'a|b', ttl: 60, use_ttl: true });
  addHost('b', ['10.0.0.9', '10.0.2.9'], { comment: 'b', extattrs: attributes({ Place: 'Oslo' }) });
  addHost('c', '10.0.2.1', { disable: true });
  seed('lease', { address: '10.0.1.7', hardware: '02:00:00:00:00:07', ends: 1_900_000_000 });
  seed('lease', { address: '10.0.1.8', hardware: '02:00:00:00:00:08', ends: 2_000_000_000 });
});
afterAll(() => grid.close());

async function hostsWhere(where: string) {
  const { names, calls, errors } = await grid.hosts(`where: ${where}`);
  expect(errors).toEqual([]);
  return { names: names.sort(), searches: searchesIn(calls), calls };
}

async function listWhere(list: string, field: string, where: string) {
  const { data, calls, errors } = await grid.run(
    `{ list: ${list}(where: ${where}) { nodes { ${field} } } }`,
  );
  expect(errors).toEqual([]);
  return { values: data.list.nodes.map((node) => node[field]).sort(), searches: searchesIn(calls) };
}
const networksWhere = (where: string) => listWhere('networks', 'network', where);

describe('the grid gets', () => {
  it('what it can serve of a filter, and is asked for just the tested fields', async () => {
    const { names, calls } = await hostsWhere('{ name: { contains: "a" }, ttl: { gt: 5 } }');
    expect(names).toEqual(['a']);
    expect(readsIn(calls)).toMatchObject([
      { 'name~': 'a', _return_fields: 'ttl' },
      { object: expect.stringContaining('record:host/'), _return_fields: 'name' },
    ]);
  });

  it('an "or" as searches in one call, each with the terms beside it', async () => {
    const { names, searches, calls } = await hostsWhere(`{
      view: { eq: "default" }
      or: [{ comment: { contains: "b" } }, { extattrs: [{ name: "Place", eq: "Oslo" }] }]
    }`);
    expect([names, calls.length]).toEqual([['a', 'b'], 1]);
    expect(searches).toEqual([
      { view: 'default', 'comment~': 'b' },
      { view: 'default', '*Place': 'Oslo' },
    ]);
  });

  it('none of an "or" with a branch that it cannot serve', async () => {
    const where = '{ or: [{ comment: { eq: "b" } }, { disable: { eq: true } }] }';
    expect(await hostsWhere(where)).toMatchObject({ names: ['b', 'c'], searches: [{}] });
  });

  it('no "not", which takes in what is not set', async () => {
    expect(
      await hostsWhere('{ not: { extattrs: [{ name: "Place", eq: "Oslo" }] } }'),
    ).toMatchObject({
      names: ['a', 'c'],
      searches: [{}],
    });
  });

  it('the bounds of "within", which one address must meet together', async () => {
    expect(await hostsWhere('{ ipv4addr: { within: "10.0.1.0/24" } }')).toMatchObject({
      names: ['a'],
      searches: [{ 'ipv4addr>': '10.0.1.0', 'ipv4addr<': '10.0.1.255' }],
    });
  });

  it('the octets that all networks "within" one share', async () => {
    expect(await networksWhere('{ network: { within: "10.0.0.0/12" } }')).toEqual({
      values: ['10.0.1.0/24', '10.0.2.0/25'],
      searches: [{ 'network~': '^10\\.' }],
    });
    expect(
      await listWhere('ipv6Networks', 'network', '{ network: { within: "2001:DB8::/48" } }'),
    ).toEqual({
      values: ['2001:db8:0:1::/64'],
      searches: [{ 'network~': '^2001:db8:' }],
    });
  });

  it('"containsAddress" without the terms that it refuses beside it', async () => {
    const where = (comment) =>
      `{ comment: { eq: "${comment}" }, containsAddress: { eq: "10.0.1.5" } }`;
    expect(await networksWhere(where('Lab'))).toEqual({
      values: ['10.0.1.0/24'],
      searches: [{ contains_address: '10.0.1.5' }],
    });
    expect((await networksWhere(where('Big'))).values).toEqual([]);
  });

  it.each(['\\', '^', '$', '.', '*', '+', '?', '(', ')', '[', ']', '{', '}', '|'])(
    'a literal %s escaped',
    async (sign) => {
      const where = `{ comment: { contains: ${JSON.stringify(`a${sign}b`)} } }`;
      expect(await hostsWhere(where)).toMatchObject({
        names: sign === '|' ? ['a'] : [],
        searches: [{ 'comment~': `a\\${sign}b` }],
      });
    },
  );

  it.each(['{ or: [] }', '{ not: {} }', '{ ipv4addr: { within: "::/0" } }'])(
    'nothing for %s',
    async (where) => {
      expect(await hostsWhere(where)).toMatchObject({ names: [], calls: [] });
    },
  );
});

it('finds the complement of a field that the grid searches but does not send', async () => {
  expect((await hostsWhere('{ not: { network: { eq: "10.0.2.0/25" } } }')).names).toEqual(['a']);
  expect((await hostsWhere('{ network: { notIn: ["10.0.1.0/24"] } }')).names).toEqual(['b', 'c']);
});

it("divides a list between a network's pattern and its complement", async () => {
  for (const test of ['endsWith: ".0"', 'contains: "/24"', 'regex: "^10\\\\..*0$/25"']) {
    const { values } = await networksWhere(`{ network: { ${test} } }`);
    const others = await networksWhere(`{ not: { network: { ${test} } } }`);
    expect(values).not.toEqual([]);
    expect([...values, ...others.values]).toHaveLength(4);
  }
});

it('compares networks, times and dates by their values', async () => {
  expect((await networksWhere('{ network: { gt: "10.0.2.0/25" } }')).values).toEqual([
    '10.16.0.0/16',
    '100.0.0.0/24',
  ]);
  expect((await networksWhere('{ network: { lt: "10.0.2.0" } }')).values).toEqual(['10.0.1.0/24']);
  const ends = '{ ends: { gt: "2030-03-17T17:46:40Z" } }';
  expect((await listWhere('leases', 'address', ends)).values).toEqual(['10.0.1.8']);
  const due = '{ extattrs: [{ name: "Due", gt: "2030-01-02" }] }';
  expect((await networksWhere(due)).values).toEqual(['10.0.2.0/25']);
});

it('leaves a pattern that RE2 lacks to the grid, where the grid can search by it', async () => {
  expect((await hostsWhere('{ not: { name: { regex: "^(?!a)" } } }')).names).toEqual(['a']);
});

it.each([
  ['{ view: { regex: "(?!a)" } }', /RE2 syntax/],
  ['{ name: { within: "10.0.0.0/8" } }', /"name" holds neither/],
  ['{ ipv4addr: { within: "10.0.0.1/8" } }', /Did you mean the network "10.0.0.0\/8"/],
  ['{ network: { exists: true } }', /does not send it/],
  ['{ or: [{ comment: { eq: null } }] }', /exists: false/],
  ['{ not: null }', /"not" of "where" is null/],
])('refuses %s without asking the grid', async (where, message) => {
  const { errors, codes, calls } = await grid.hosts(`where: ${where}`);
  expect([codes, calls]).toEqual([['BAD_USER_INPUT'], []]);
  expect(errors[0].message).toMatch(message);
});

it.each([
  ['where: { extattrs: [{ name: "Plaec", exists: false }] }', ''],
  ['orderBy: { extattr: "Plaec" }', ''],
  ['', 'countBy(extattr: "Plaec") { count }'],
])('does not take a mistyped attribute for one that is never set: %s%s', async (args, more) => {
  const { errors } = await grid.hosts(args, more);
  expect(errors).toMatchObject([{ message: expect.stringContaining('Plaec') }]);
});

it('takes an attribute that is defined and never set', async () => {
  const where = '{ extattrs: [{ name: "Due", exists: false }, { name: "Floor", exists: false }] }';
  expect((await hostsWhere(where)).names).toEqual(['a', 'b', 'c']);
});

it.each(['eq: "FREE"', 'in: ["used", "FREE"]', 'neq: "FREE"'])(
  'lists the values of a status for %s',
  async (test) => {
    const { errors, calls } = await grid.run(
      `{ ipv4Addresses(where: { network: { eq: "10.0.1.0/24" }, status: { ${test} } }) { totalCount } }`,
    );
    expect([errors[0].message, calls]).toEqual([
      '"status" is never "FREE"; its values are "USED", "UNUSED".',
      [],
    ]);
  },
);

it.each(['totalCount', 'nodes { id }'])(
  'lists the known types of address when another finds nothing: %s',
  async (field) => {
    const withType = (type) =>
      grid.run(
        `{ ipv4Addresses(where: { network: { eq: "10.0.1.0/24" }, types: { eq: "${type}" } }) { ${field} } }`,
      );
    expect((await withType('FIXED')).errors).toMatchObject([
      { message: expect.stringContaining('"FA"') },
    ]);
    expect((await withType('FA')).errors).toEqual([]);
  },
);

it('says in the schema what makes the gateway scan', async () => {
  const { where, filter } = await grid.data(`{
    where: __type(name: "HostWhere") { inputFields { name description } }
    filter: __type(name: "StringRegexFilter") { inputFields { name description } }
  }`);
  const scanning = ({ inputFields }) =>
    inputFields.filter(({ description }) => /scan/i.test(description)).map(({ name }) => name);
  expect(scanning(where)).toEqual(expect.arrayContaining(['ttl', 'not']));
  expect(scanning(where)).not.toContain('name');
  expect(scanning(filter)).toEqual(expect.arrayContaining(['iEq', 'exists']));
  expect(scanning(filter)).not.toContain('contains');
});

it('stops reading once the page is full, and goes on from there for the next', async () => {
  const { addHosts, hosts } = await listGrid();
  addHosts(3500);
  const args = 'first: 400, where: { not: { comment: { eq: "rack 0" } } }';
  const first = await hosts(args, '', { 'x-wapi-trace': 'true' });
  expect(first.extensions.scans).toEqual(
    [{ type: 'record:host', rowsRead: 1001, rowsKept: 750 }].map((report) => ({
      ...report,
      rowsKept: expect.closeTo(750, -1),
    })),
  );
  const callCounts = [first.calls.length];
  for (let page = first; page.hasNextPage;) {
    page = await hosts(`${args}, after: "${page.endCursor}"`);
    callCounts.push(page.calls.length);
  }
  expect(callCounts).toEqual([2, 3, 1, 2, 1, 2, 1]);
});

it('reads only the start of each search of an "or" for its first page', async () => {
  const { addHosts, hosts } = await listGrid();
  addHosts(50);
  const { names, calls } = await hosts(
    'first: 3, where: { or: [{ comment: { eq: "rack 1" } }, { name: { startsWith: "h" } }] }',
  );
  expect([names.length, calls.length]).toEqual([3, 1]);
  expect(readsIn(calls).map((read) => read._max_results)).toEqual([4, 4]);
});
