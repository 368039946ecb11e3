import { afterAll, beforeAll, expect, it } from 'vitest';
import { startTestGateway, type TestGateway } from '../support/gateway.js';

const KEYS = { all: 'a'.repeat(32), leases: 'l'.repeat(32), networks: 'n'.repeat(32) };
const CHILDREN = `
  leases { totalCount }
  two: leases(first: 2, orderBy: [{ field: ADDRESS, direction: DESC }]) { nodes { address } }
  ranges { nodes { startAddr } }
  ... on Network { fixedAddresses { nodes { ipv4addr } } parentNetworkView { name } }`;
let grid: TestGateway;
const run = (query: string, variables = {}, key = KEYS.all) =>
  grid.run(query, variables, { authorization: `Bearer ${key}` });

beforeAll(async () => {
  const scopes = { all: 'read:*', leases: 'read:lease', networks: 'read:network' };
  const tokens = Object.entries(KEYS).map(([name, key]) => ({ name, key, scopes: [scopes[name]] }));
  const objects = 'network,networkview,lease,range,fixedaddress,ipv4address,zone_auth,record:*';
  grid = await startTestGateway({ gateway: { objects, auth: { mode: 'token', tokens } } });
});
afterAll(() => grid.close());

it('reads a network and its children in one call, with the answer of two', async () => {
  const early = await run(
    `{ network(network: "10.0.1.0 255.255.255.0", networkView: "default") { ${CHILDREN} } }`,
  );
  const late = await run(`{ network(network: "10.0.1.0/24") { ${CHILDREN} } }`);
  expect(early.data.network.two.nodes).toHaveLength(2);
  expect([early.data, early.calls.length]).toEqual([late.data, 1]);
  expect(late.calls).toHaveLength(2);
});

it("follows the variables of a zone's children", async () => {
  const query = `query ($name: String!, $skip: Boolean!) {
    zone(fqdn: "Example.com.", view: "default") {
      hosts(where: { name: { eq: $name } }) { nodes { name } }
      aRecords @skip(if: $skip) { nodes { name } }
    }
  }`;
  for (const name of ['www.example.com', 'app-0001.example.com']) {
    const { data, calls } = await run(query, { name, skip: true });
    expect(data.zone).toEqual({ hosts: { nodes: [{ name }] } });
    expect(calls.map(({ body }) => body.length)).toEqual([2]);
  }
});

it('waits for a classless zone, whose records go by its prefix', async () => {
  const { data, calls } = await run(
    '{ zone(fqdn: "203.0.113.0/26", view: "external") { ptrRecords { totalCount } } }',
  );
  expect([data.zone.ptrRecords.totalCount, calls.map(({ path }) => path)]).toEqual([
    1,
    ['zone_auth', 'record:ptr'],
  ]);
});

it('says nothing of the children of a parent that is missing', async () => {
  const { data, errors } = await run(`{
    network(network: "10.99.0.0/24", networkView: "default") {
      addresses { totalCount }
      leases(first: -1) { totalCount }
    }
  }`);
  expect([data, errors]).toEqual([{ network: null }, []]);
});

const BY_KEY =
  '{ network(network: "10.0.1.0/24", networkView: "default") { network leases { totalCount } } }';

it('reads no children for a caller who may not read the parent', async () => {
  expect(await run(BY_KEY, {}, KEYS.leases)).toMatchObject({
    data: { network: null },
    codes: ['FORBIDDEN'],
    calls: [],
  });
});

it("puts a child's error on the child", async () => {
  expect(await run(BY_KEY, {}, KEYS.networks)).toMatchObject({
    data: { network: { network: '10.0.1.0/24', leases: null } },
    errors: [{ path: ['network', 'leases'] }],
    calls: [{ path: 'network' }],
  });
});

it('does not make the parent wait for a deferred child', async () => {
  const before = grid.simulator.calls.length;
  const response = await grid.gateway.fetch('http://localhost/graphql', {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      accept: 'multipart/mixed',
      authorization: `Bearer ${KEYS.all}`,
    },
    body: JSON.stringify({ query: BY_KEY.replace(/leases .*? }/, '... @defer { $& }') }),
  });
  expect(await response.text()).toContain('totalCount');
  expect(grid.simulator.calls.slice(before).map(({ path }) => path)).toEqual(['network', 'lease']);
});
