import { describe, expect, it } from 'vitest';
import { listGrid } from './list-grid.js';

const IN_ZONE = 'zone: { eq: "example.com" }';

describe("a host's addresses, which share a ref in its zone's records,", () => {
  const ADDRESSES = ['10.0.0.1', '10.0.0.2', '10.0.0.3'];

  it.each([
    'name: { eq: "www" } }',
    'name: { eq: "www" } }, orderBy: { field: NAME }',
    'address: { exists: true } }',
    'or: [{ name: { eq: "www" } }, { name: { startsWith: "w" } }] }',
  ])('are a row each with %s', async (args) => {
    const { addHost, data } = await listGrid();
    addHost('www', ADDRESSES);
    const addresses = [];
    for (let after, hasMore = true; hasMore;) {
      const { zoneRecords: list } = await data(
        `query ($after: String) { zoneRecords(first: 1, after: $after, where: { ${IN_ZONE}, ${args}) {
          totalCount nodes { address } pageInfo { hasNextPage endCursor }
        } }`,
        { after },
      );
      expect(list.totalCount).toBe(3);
      addresses.push(...list.nodes.map((node) => node.address));
      ({ endCursor: after, hasNextPage: hasMore } = list.pageInfo);
    }
    expect(addresses.sort()).toEqual(ADDRESSES);
  });
});

it('finds a name in a zone with or without the zone', async () => {
  const { addHost, seed, data } = await listGrid();
  addHost('www');
  addHost('twice.example.com');
  seed('record:txt', { name: 'example.com', text: 'apex' });
  const found = async (list: string, test: string) => {
    const field = `${list}(where: { name: { ${test} }, ${list === 'records' ? 'creator: { eq: STATIC }' : ''} })`;
    const { zone } = await data(
      `{ zone(fqdn: "example.com") { list: ${field} { nodes { name } } } }`,
    );
    return zone.list.nodes.map(({ name }) => name).sort();
  };
  expect(await found('records', 'eq: "www"')).toEqual(['www']);
  expect(await found('records', 'eq: "WWW.example.com."')).toEqual(['www']);
  expect(await found('records', 'in: ["example.com", "www.example.com"]')).toEqual(['', 'www']);
  expect(await found('records', 'eq: "@"')).toEqual(['']);
  expect(await found('records', 'eq: "twice.example.com"')).toEqual(['twice.example.com']);
  expect(await found('records', 'neq: "www.example.com"')).toEqual(['', 'twice.example.com']);
  expect(await found('hosts', 'eq: "www"')).toEqual(['www.example.com']);
  expect(await found('txtRecords', 'eq: "@"')).toEqual(['example.com']);
  const { zoneRecords } = await data(
    `{ zoneRecords(where: { ${IN_ZONE}, name: { eq: "www.example.com" } }) { totalCount } }`,
  );
  expect(zoneRecords.totalCount).toBe(1);
});

it('leaves it to the grid to say which rows a type stands for', async () => {
  const { addHost, data } = await listGrid();
  addHost('www');
  const { zoneRecords } = await data(
    `{ zoneRecords(where: { ${IN_ZONE}, not: { type: { eq: RECORD_HOST } } }) { nodes { type } } }`,
  );
  expect(zoneRecords.nodes).toEqual([{ type: 'UNSUPPORTED' }, { type: 'UNSUPPORTED' }]);
});

describe.each([
  'search(first: $first, where: { fqdn: { contains: "pay" } })',
  `zoneRecords(first: $first, where: { ${IN_ZONE}, name: { contains: "pay" } })`,
])('%s', (field) => {
  const tokens = [
    { name: 'all', key: 'a'.repeat(32), scopes: ['read:*'] },
    { name: 'some', key: 's'.repeat(32), scopes: ['read:*,!record:host'] },
  ];
  const as = (letter: string) => ({
    authorization: `Bearer ${letter.repeat(32)}`,
    'x-wapi-trace': 'true',
  });
  const query = `query ($first: Int) { list: ${field} {
    totalCount edges { cursor node { id } } pageInfo { hasNextPage startCursor endCursor }
  } }`;

  it('answers alike whether or not there are matches that the caller may not see', async () => {
    const answersWith = async (hidden: number) => {
      const { run, seed, addHost } = await listGrid({
        gateway: { auth: { mode: 'token', tokens } },
      });
      const answers = [];
      for (let n = 0; n < hidden; n++) addHost(`pay${n}`);
      for (const name of [undefined, 'pay-a', 'pay-b']) {
        if (name) seed('record:a', { name: `${name}.example.com`, ipv4addr: '10.0.0.1' });
        for (const first of [0, 1, 5]) {
          const { data, calls, extensions } = await run(query, { first }, as('s'));
          // The grid's own order is not the same on the two grids.
          const { edges, totalCount, pageInfo } = data.list;
          const offsets = edges.map(({ cursor }) => JSON.parse(atob(cursor))[1].offset);
          answers.push([totalCount, pageInfo.hasNextPage, offsets, calls.length, extensions.scans]);
        }
      }
      return answers;
    };
    expect(await answersWith(7)).toEqual(await answersWith(0));
  });

  it('shares no scan between callers with other scopes', async () => {
    const { data, seed, addHost } = await listGrid({
      gateway: { auth: { mode: 'token', tokens } },
    });
    addHost('pay');
    seed('record:a', { name: 'pay-a.example.com', ipv4addr: '10.0.0.1' });
    const counts = [];
    const counted = `query ($first: Int) @cached(maxAge: 60) { list: ${field} { totalCount } }`;
    for (const letter of 'asa') counts.push((await data(counted, {}, as(letter))).list.totalCount);
    expect(counts).toEqual([2, 1, 2]);
  });
});
