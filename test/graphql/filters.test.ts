import { describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR, DEFAULT_BEHAVIOUR } from '../../src/simulator/index.js';
import { argsOf, smallGrid } from '../support/seeds.js';

async function hostGrid(options = {}) {
  const grid = await smallGrid(options);
  const attributes = (values: object) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  grid.addHost('web1', '10.0.1.9', {
    comment: 'a.b',
    extattrs: attributes({ Place: 'Oslo', Floor: 2, Tags: ['x', 'y'] }),
  });
  grid.addHost('web2', '10.0.1.10', {
    comment: 'axb',
    extattrs: attributes({ Place: 'Bergen', Floor: 10, Tags: ['y'] }),
  });
  grid.addHost('db', '10.0.1.11', {
    comment: 'ABA',
    ipv4addrs: [{ ipv4addr: '10.0.1.11' }, { ipv4addr: '10.0.1.12' }],
  });
  const find = async (where: string) => {
    const result = await grid.run(`{ hosts(where: ${where}) { totalCount nodes { name } } }`);
    return {
      ...result,
      names: result.data?.hosts?.nodes.map(({ name }) => name.split('.')[0]).sort(),
    };
  };
  return { ...grid, find };
}

describe.each([DEFAULT_BEHAVIOUR, CONTRARY_BEHAVIOUR])(
  'on a grid that $repeatedArguments-s repeated arguments',
  (behaviour) => {
    it('each operator finds what it says', async () => {
      const { find } = await hostGrid({ simulator: { behaviour } });
      const expected = {
        '{ name: { eq: "db.example.com" } }': ['db'],
        '{ name: { in: ["db.example.com", "web1.example.com", "DB.example.com."] } }': [
          'db',
          'web1',
        ],
        '{ comment: { iEq: "aba" } }': ['db'],
        '{ comment: { regex: "^a.b$" } }': ['web1', 'web2'],
        '{ comment: { iRegex: "^ab" } }': ['db'],
        '{ comment: { contains: "." } }': ['web1'],
        '{ name: { startsWith: "web" } }': ['web1', 'web2'],
        '{ name: { endsWith: "2.example.com" } }': ['web2'],
        '{ comment: { startsWith: "AB", endsWith: "BA" } }': ['db'],
        '{ name: { startsWith: "web", contains: "1" } }': ['web1'],
        '{ name: { eq: "db.example.com", in: ["web1.example.com"] } }': [],
        '{ ipv4addr: { gte: "10.0.1.9", lte: "10.0.1.10" } }': ['web1', 'web2'],
        '{ ipv4addr: { in: ["10.0.1.11", "10.0.1.12"] } }': ['db'],
        '{ name: { startsWith: "web" }, comment: { eq: "axb" } }': ['web2'],
        '{ extattrs: [{ name: "Place", eq: "Oslo" }] }': ['web1'],
        '{ extattrs: [{ name: "Place", neq: "Oslo" }, { name: "Floor", gte: 1 }] }': ['web2'],
        '{ extattrs: [{ name: "Floor", gte: 3 }] }': ['web2'],
        '{ extattrs: [{ name: "Tags", eq: "y" }] }': ['web1', 'web2'],
        '{ extattrs: [{ name: "Tags", in: ["x", "y"] }] }': ['web1', 'web2'],
        '{ extattrs: [{ name: "Tags", eq: "x" }, { name: "Tags", eq: "y" }] }': ['web1'],
      };
      for (const [where, names] of Object.entries(expected)) {
        const found = await find(where);
        expect([where, found.errors, found.names]).toEqual([where, [], names]);
        expect(found.data.hosts.totalCount).toBe(names.length);
      }
    });
  },
);

it('sends a literal as an escaped, anchored pattern', async () => {
  const { find } = await hostGrid();
  const { calls } = await find('{ comment: { startsWith: "a.(b" } }');
  expect(argsOf(calls[0])['comment~']).toBe('^a\\.\\(b');
});

it('matches the end of a network by its prefix length', async () => {
  const { data, seed } = await smallGrid();
  seed('network', { network: '10.0.2.0/27' });
  const { networks } = await data(
    '{ networks(where: { network: { endsWith: ".0/27" } }) { nodes { network } } }',
  );
  expect(networks.nodes).toEqual([{ network: '10.0.2.0/27' }]);
});

it('sends the values of "in" as one batch', async () => {
  const { find } = await hostGrid();
  const { calls } = await find('{ name: { in: ["a.example.com", "b.example.com"] } }');
  expect(calls.map((call) => call.body.map((member) => member.data))).toEqual([
    [{ name: 'a.example.com' }, { name: 'b.example.com' }],
  ]);
});

it('matches nothing with an empty "in", and asks nothing', async () => {
  const { find } = await hostGrid();
  expect(await find('{ name: { in: [] } }')).toMatchObject({ names: [], calls: [], errors: [] });
});

it.each([
  '{ name: { eq: null } }',
  '{ name: null }',
  '{ name: {} }',
  '{ extattrs: [{ name: "Place" }] }',
  '{ extattrs: [{ name: "Place~", eq: "O" }] }',
  '{ extattrs: [{ name: "Tags", eq: ["x"] }] }',
  '{ disable: { contains: "t" } }',
])('refuses %s without asking the grid', async (where) => {
  const { find } = await hostGrid();
  expect(await find(where)).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
});

it('searches by a struct', async () => {
  const { data, seed, rest } = await smallGrid();
  const [{ host_name: name }] = await rest('GET', 'member');
  const member = { _struct: 'dhcpmember', name };
  seed('network', { network: '10.0.2.0/24', members: [member] });
  seed('range', {
    start_addr: '10.0.2.10',
    end_addr: '10.0.2.20',
    server_association_type: 'MEMBER',
    member,
  });
  seed('range', { start_addr: '10.0.2.30', end_addr: '10.0.2.40' });
  const { ranges } = await data(
    `{ ranges(where: { member: { eq: { name: "${name}" } } }) { nodes { startAddr } } }`,
  );
  expect(ranges.nodes).toEqual([{ startAddr: '10.0.2.10' }]);
});
