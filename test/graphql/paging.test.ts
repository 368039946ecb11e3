import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR, DEFAULT_BEHAVIOUR } from '../../src/simulator/index.js';
import { argsOf, seedHosts, smallGrid } from '../support/seeds.js';

const pageQuery = (args = '', fields = 'name') => `query ($first: Int, $after: String) {
  hosts(first: $first, after: $after ${args}) { nodes { ${fields} } pageInfo { hasNextPage endCursor } }
}`;
const namesUpTo = (count: number) => Array.from({ length: count }, (_, n) => `h${n}.example.com`);

async function walk(readPage: (page: number, after: string | null) => Promise<unknown>) {
  const names = [];
  for (let page = 0, after = null; ; page++) {
    const { nodes, pageInfo } = await readPage(page, after);
    names.push(...nodes.map((node) => node.name));
    if (!pageInfo.hasNextPage) return names;
    after = pageInfo.endCursor;
  }
}

describe.each([
  ['short-lived page ids', DEFAULT_BEHAVIOUR],
  ['lasting page ids', CONTRARY_BEHAVIOUR],
])('with %s', (_name, behaviour) => {
  const SIZES = [100, 100, 7, 1000, 1, 333, 333, 50];
  const FIELDS = ['name', 'name', 'name', 'name comment', 'name ipv4addrs { ipv4addr }'];

  it.each(['at the root', 'under their zone'])(
    '2,500 hosts are each reached once %s, while first and the selection change',
    async (place) => {
      const { data, simulator } = await smallGrid({ simulator: { behaviour } });
      seedHosts(simulator, 2500);
      const names = await walk(async (page, after) => {
        const hosts = `hosts(first: ${SIZES[page % SIZES.length]}, after: $after) {
          nodes { ${FIELDS[page % FIELDS.length]} } pageInfo { hasNextPage endCursor }
        }`;
        const field =
          place === 'at the root'
            ? hosts
            : `zone(fqdn: "example.com", view: "default") { ${hosts} }`;
        const answer = await data(`query ($after: String) { ${field} }`, { after });
        return (answer.zone ?? answer).hosts;
      });
      expect(names.toSorted()).toEqual(namesUpTo(2500).sort());
    },
  );

  it('any page sizes give the same list, also across the values of "in"', async () => {
    const { data, simulator, addHost } = await smallGrid({ simulator: { behaviour } });
    seedHosts(simulator, 23);
    for (let n = 0; n < 9; n++) addHost(`lab${n}`, `192.168.0.${n + 1}`, { view: 'default.lab' });
    const query = pageQuery('where: { view: { in: ["default.lab", "default", "default.lab"] } }');
    const whole = await walk(async () => (await data(query)).hosts);
    expect(whole).toHaveLength(32);

    const sizeLists = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 6 });
    const property = fc.asyncProperty(sizeLists, async (sizes) => {
      const paged = await walk(
        async (page, after) =>
          (await data(query, { first: sizes[page % sizes.length], after })).hosts,
      );
      expect(paged).toEqual(whole);
    });
    await fc.assert(property, { seed: 7, numRuns: 20 });
  });
});

it('costs one call a page once the grid is paging', async () => {
  const { run, simulator } = await smallGrid();
  seedHosts(simulator, 50);
  const callCounts = [];
  await walk(async (_page, after) => {
    const { data, calls } = await run(pageQuery(), { first: 10, after });
    callCounts.push(calls.length);
    if (!after) expect(argsOf(calls[0])).toEqual({ _return_fields: 'name', _max_results: '11' });
    return data.hosts;
  });
  expect(callCounts).toEqual([1, 2, 1, 1, 1]);
});

it("goes on from any edge's cursor", async () => {
  const { data, simulator } = await smallGrid();
  seedHosts(simulator, 6);
  const { edges } = (await data('{ hosts { edges { cursor node { name } } } }')).hosts;
  for (const [index, { cursor }] of edges.entries()) {
    const { hosts } = await data(pageQuery(), { after: cursor });
    expect(hosts.nodes).toEqual(edges.slice(index + 1).map((edge) => edge.node));
  }
});

it('skips no host when those of the first page are deleted', async () => {
  const { data, rest, simulator } = await smallGrid();
  seedHosts(simulator, 20);
  const { hosts } = await data(pageQuery('', 'ref'), { first: 10 });
  for (const { ref } of hosts.nodes) await rest('DELETE', ref);
  const second = await data(pageQuery('', 'ref'), { first: 10, after: hosts.pageInfo.endCursor });
  expect(second.hosts.nodes).toHaveLength(10);
});

it('says so when both neighbours of a cursor are gone', async () => {
  const { data, run, rest, simulator } = await smallGrid();
  seedHosts(simulator, 5);
  const { edges } = (await data('{ hosts { edges { cursor node { ref } } } }')).hosts;
  for (const { node } of edges.slice(1, 3)) await rest('DELETE', node.ref);
  expect((await run(pageQuery(), { after: edges[1].cursor })).codes).toEqual(['CONFLICT']);
});

it.each([
  ['another filter', pageQuery('where: { view: { eq: "default" } }')],
  ['another order', pageQuery('orderBy: [{ field: NAME }]')],
  ['another type', 'query ($after: String) { zones(after: $after) { nodes { fqdn } } }'],
])('refuses a cursor under %s', async (_name, query) => {
  const { data, run, simulator } = await smallGrid();
  seedHosts(simulator, 3);
  const after = (await data(pageQuery(), { first: 1 })).hosts.pageInfo.endCursor;
  expect(await run(query, { after })).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
});

it.each([-1, 1001])('refuses first: %i', async (first) => {
  const { run } = await smallGrid();
  expect(await run(pageQuery(), { first })).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
});

it('answers first: 0 with whether there is anything', async () => {
  const { data, simulator } = await smallGrid();
  seedHosts(simulator, 1);
  expect((await data(pageQuery(), { first: 0 })).hosts).toEqual({
    nodes: [],
    pageInfo: { hasNextPage: true, endCursor: null },
  });
});

describe('totalCount', () => {
  it('is free when the page holds the whole list', async () => {
    const { run, simulator } = await smallGrid();
    seedHosts(simulator, 5);
    const { data, calls } = await run('{ hosts { totalCount nodes { name } } }');
    expect([data.hosts.totalCount, calls.length]).toEqual([5, 1]);
  });

  it('counts past the cap of a single read', async () => {
    const { data, simulator } = await smallGrid();
    seedHosts(simulator, 2100);
    expect((await data('{ hosts(first: 1) { totalCount nodes { id } } }')).hosts.totalCount).toBe(
      2100,
    );
  });

  it('fails alone past MAX_SCAN_ROWS', async () => {
    const { run, simulator } = await smallGrid({ gateway: { limits: { maxScanRows: 10 } } });
    seedHosts(simulator, 11);
    const { data, errors } = await run('{ hosts(first: 1) { totalCount nodes { view } } }');
    expect(data.hosts).toEqual({ totalCount: null, nodes: [{ view: 'default' }] });
    expect(errors).toMatchObject([
      { message: expect.stringContaining('MAX_SCAN_ROWS'), extensions: { code: 'LIMIT_EXCEEDED' } },
    ]);
  });
});

describe('orderBy', () => {
  it('sorts addresses as numbers, and by further fields on a tie', async () => {
    const { data, seed } = await smallGrid();
    seed('network', { network: '9.0.0.0/24' });
    seed('network', { network: '10.0.10.0/24' });
    seed('network', { network: '10.0.9.0/24' });
    const { networks } = await data(`{
      networks(orderBy: [{ field: NETWORK }, { field: NETWORK_VIEW, direction: DESC }]) { nodes { network networkView } }
    }`);
    expect(networks.nodes.map((node) => `${node.network} ${node.networkView}`)).toEqual([
      '9.0.0.0/24 default',
      '10.0.1.0/24 default',
      '10.0.9.0/24 default',
      '10.0.10.0/24 default',
      '192.168.0.0/24 lab',
      '192.168.0.0/24 default',
    ]);
  });

  it('pages in order', async () => {
    const { data, simulator } = await smallGrid();
    seedHosts(simulator, 25);
    const query = pageQuery('orderBy: [{ field: NAME, direction: DESC }]');
    const names = await walk(
      async (_page, after) => (await data(query, { first: 7, after })).hosts,
    );
    expect(names).toEqual(namesUpTo(25).sort().reverse());
  });
});

it('skips nothing in a sorted list when the row of the cursor moves', async () => {
  const { data, rest, addHost } = await smallGrid();
  const refs = ['a', 'b', 'c', 'd'].map((name) => addHost(name, '10.0.1.1', { comment: name }));
  const query = pageQuery('orderBy: [{ field: COMMENT }]', 'comment');
  const { endCursor } = (await data(query, { first: 2 })).hosts.pageInfo;
  await rest('PUT', refs[1], { comment: 'z' });
  const { nodes } = (await data(query, { after: endCursor })).hosts;
  expect(nodes.map(({ comment }) => comment)).toEqual(['c', 'd', 'z']);
});
