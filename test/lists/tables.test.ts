import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { attributes, listGrid, numbered, readsIn, startListGrid } from './list-grid.js';

const BY_NAME = 'orderBy: { field: NAME }';
const numberedFrom = (from: number, count: number) =>
  Array.from({ length: count }, (_, n) => numbered(from + n));

describe('in a short list', () => {
  let grid;
  beforeAll(async () => {
    grid = await startListGrid();
    const place = (Place, rest = {}) => ({ extattrs: attributes({ Place, ...rest }) });
    grid.addHost('a', ['10.0.0.10', '10.0.0.1'], place('oslo', { Floor: 10, Tags: ['x', 'y'] }));
    grid.addHost('b', '10.0.0.9', { ...place('Oslo', { Floor: 9, Tags: ['y'] }), disable: true });
    grid.addHost('c', '9.0.0.0', place('Bergen'));
    grid.addHost('d', '10.0.0.200', place('Oslo'));
    grid.addHost('e', '10.0.0.20');
    grid.seed('network', { network: '10.0.1.0/24' });
    grid.seed('lease', { address: '10.0.1.7', hardware: '02:00:00:00:00:07', ends: 1_900_000_000 });
  });
  afterAll(() => grid.close());

  it.each([
    ['first: 2, offset: 1', 'bc', true, true],
    ['offset: 3', 'de', true, false],
    ['offset: 9', '', true, false],
    ['last: 2', 'de', true, false],
    ['last: 2, first: null, offset: 1', 'cd', true, true],
    ['last: 9', 'abcde', false, false],
    ['last: 0', '', true, false],
  ])('%s gives "%s"', async (args, names, hasPreviousPage, hasNextPage) => {
    expect(await grid.hosts(`${BY_NAME}, ${args}`)).toMatchObject({
      names: [...names],
      hasPreviousPage,
      hasNextPage,
    });
  });

  it('gives what lies between two cursors', async () => {
    const { startCursor, endCursor } = await grid.hosts(BY_NAME);
    const between = (after, before) =>
      grid.hosts(`${BY_NAME}, after: "${after}", before: "${before}"`);
    expect((await between(startCursor, endCursor)).names).toEqual([...'bcd']);
    expect((await between(endCursor, startCursor)).names).toEqual([]);
  });

  it.each([
    ['{ field: IPV4ADDR }', 'cbaed'],
    ['[{ extattr: "Floor", direction: DESC }, { field: NAME }]', 'abcde'],
    ['[{ extattr: "Floor" }, { field: NAME, direction: DESC }]', 'baedc'],
    ['[{ extattr: "Place" }, { field: NAME }]', 'cabde'],
  ])('sorts by %s', async (orderBy, names) => {
    expect((await grid.hosts(`orderBy: ${orderBy}`)).names).toEqual([...names]);
  });

  it('counts by several things in one read, the commonest value first', async () => {
    const { data, calls } = await grid.run(
      `query ($by: HostOrderField) { hosts {
        totalCount
        place: countBy(extattr: "Place") { value count }
        tags: countBy(extattr: "Tags") { value count }
        off: countBy(field: $by) { value count }
      } }`,
      { by: 'DISABLE' },
    );
    const pairs = (counts) => counts.map(({ value, count }) => [value, count]);
    expect(pairs(data.hosts.place)).toEqual([
      ['Oslo', 2],
      ['Bergen', 1],
      ['oslo', 1],
      [null, 1],
    ]);
    expect(pairs(data.hosts.tags)).toEqual([
      [null, 3],
      ['y', 2],
      ['x', 1],
    ]);
    expect(pairs(data.hosts.off)).toEqual([
      [false, 4],
      [true, 1],
    ]);
    expect(readsIn(calls)).toMatchObject([{ _return_fields: 'disable,extattrs' }]);
  });

  it('counts enums and times as their fields show them, and a search by type', async () => {
    const { leases, search, zoneRecords } = await grid.data(`{
      leases { countBy(field: ENDS) { value } }
      zoneRecords(where: { zone: { eq: "example.com" } }) { countBy(field: TYPE) { value count } }
      search(where: { address: { eq: "10.0.0.9" } }) { countBy(field: OBJTYPE) { count } }
    }`);
    expect(leases.countBy).toEqual([{ value: '2030-03-17T17:46:40Z' }]);
    expect(zoneRecords.countBy[0]).toEqual({ value: 'RECORD_HOST_IPV4ADDR', count: 6 });
    expect(search.countBy).toEqual([{ count: 1 }]);
  });

  it('sorts a list under another object in the one call of its level', async () => {
    const { data, calls } = await grid.run(
      '{ zones { nodes { hosts(last: 1, orderBy: { field: IPV4ADDR }) { totalCount nodes { name ipv4addrs { useOptions } } } } } }',
    );
    expect(data.zones.nodes[0].hosts).toMatchObject({
      totalCount: 5,
      nodes: [{ name: 'd.example.com' }],
    });
    expect(calls).toHaveLength(2);
  });

  it('takes no call for the rows where another level waits for them', async () => {
    const { calls } = await grid.run(
      `{ hosts(${BY_NAME}) { nodes { comment parentZone { fqdn } } } }`,
    );
    expect(calls.map((call) => call.path)).toEqual(['record:host', 'zone_auth']);
  });

  it.each([
    ['offset: -1', '', /"offset" is -1/],
    ['last: 1001', '', /"last" is 1001/],
    ['first: 2, last: 2', '', /not both/],
    ['before: "x"', '', /"before" is not a cursor/],
    ['orderBy: { direction: DESC }', '', /exactly one of "field" and "extattr"/],
    ['orderBy: { field: NAME, extattr: "Place" }', '', /exactly one of/],
    ['', 'countBy { count }', /"countBy" takes exactly one of/],
  ])('refuses %s%s', async (args, more, message) => {
    const { errors, codes } = await grid.hosts(args, more);
    expect([codes, errors[0].message]).toEqual([
      ['BAD_USER_INPUT'],
      expect.stringMatching(message),
    ]);
  });
});

it("scans a long list for its refs and sort keys, and reads a page's rows in one call", async () => {
  const { addHosts, run } = await listGrid({ gateway: { limits: { maxRows: 700 } } });
  addHosts(2500);
  const { data, calls } = await run(
    `{ hosts(${BY_NAME}, offset: 1900, first: 700) { totalCount nodes { name comment } } }`,
  );
  expect(data.hosts.totalCount).toBe(2500);
  expect(data.hosts.nodes.map(({ name }) => name.slice(0, 5))).toEqual(numberedFrom(1900, 600));
  expect(readsIn(calls.slice(0, 2))).toMatchObject([
    { _return_fields: 'name' },
    { _return_fields: 'name' },
  ]);
  expect([calls.length, calls.at(-1).body.length]).toEqual([5, 600]);
});

it('sorts more rows than one run of its merge sort holds', async () => {
  const { addHosts, hosts } = await listGrid();
  addHosts(9000);
  const { names } = await hosts(
    'orderBy: { field: IPV4ADDR, direction: DESC }, offset: 4000, first: 1000',
  );
  expect(names).toEqual(numberedFrom(4000, 1000).reverse());
});

it('keeps whole rows on a grid that refuses /request, rather than read them one by one', async () => {
  const { addHosts, hosts } = await listGrid({
    simulator: { behaviour: { request: 'forbidden' } },
  });
  addHosts(30);
  const args = 'orderBy: [{ field: COMMENT }, { field: IPV4ADDR }], first: 2';
  expect((await hosts(args)).names).toEqual(['h0000', 'h0004']);
  expect(await hosts(args)).toMatchObject({
    names: ['h0000', 'h0004'],
    calls: [{ method: 'GET' }],
  });
});
