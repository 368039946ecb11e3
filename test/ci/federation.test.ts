import { expect, test, vi } from 'vitest';
import { codesOf, send } from '../server/serve.js';
import { gatewayForTest } from '../support/gateway.js';
import { compose, serveSupergraph } from './federation-supergraph.js';

vi.setConfig({ testTimeout: 240_000 });

const SCOPES = { everything: 'write:*', networks: 'read:network' };
const keyOf = (name) => name.padEnd(16, '-');
const as = (name) => ({ authorization: `Bearer ${keyOf(name)}` });
const tokens = Object.entries(SCOPES).map(([name, scope]) => ({
  name,
  key: keyOf(name),
  scopes: [scope],
}));

/** A supergraph whose inventory has 30 assets, each with a host and a network of the grid. */
async function federate() {
  const objects = 'record:host*,network,zone_auth';
  const grid = await gatewayForTest({
    gateway: { federation: true, objects, auth: { mode: 'token', tokens } },
  });
  const { hosts, networks } = await grid.data(
    '{ hosts(first: 30) { nodes { id name } } networks(first: 30) { nodes { id network } } }',
    {},
    as('everything'),
  );
  const assets = hosts.nodes.map((host, index) => ({
    tag: `A-${index}`,
    host,
    network: networks.nodes[index],
  }));
  const composed = await compose(grid.gateway, assets, as('everything'));
  expect(composed.errors).toBeUndefined();
  const url = await serveSupergraph(composed);
  async function query(text, caller = 'everything') {
    const before = grid.simulator.calls.length;
    const answer = await send(url, { json: { query: text }, headers: as(caller) });
    return { ...answer, calls: grid.simulator.calls.slice(before) };
  }
  return { grid, assets, query };
}

test('30 hosts named by another subgraph are read in one WAPI call, for the selected field', async () => {
  const { assets, query } = await federate();
  const { data, errors, calls } = await query('{ assets { host { name } } }');
  expect(errors).toBeUndefined();
  expect(data.assets).toEqual(assets.map(({ host: { name } }) => ({ host: { name } })));
  expect(calls.map(({ path, body }) => [path, body.length])).toEqual([['request', 30]]);
  expect(calls[0].body[0].args._return_fields).toBe('name');
});

test('entities of two types share one WAPI call', async () => {
  const { grid, assets } = await federate();
  const representations = assets.flatMap(({ host, network }) => [
    { __typename: 'Host', id: host.id },
    { __typename: 'Network', id: network.id },
  ]);
  const { data, calls } = await grid.run(
    `query ($representations: [_Any!]!) {
      _entities(representations: $representations) { ... on Host { name } ... on Network { network } }
    }`,
    { representations },
    as('everything'),
  );
  expect(data._entities).toEqual(
    assets.flatMap(({ host, network }) => [{ name: host.name }, { network: network.network }]),
  );
  expect(calls).toHaveLength(1);
});

test("an entity's relation costs one more call for all of them", async () => {
  const { query } = await federate();
  const { data, calls } = await query('{ assets { host { parentZone { fqdn } } } }');
  expect(data.assets).toEqual(Array(30).fill({ host: { parentZone: { fqdn: 'example.com' } } }));
  expect(calls).toHaveLength(2);
});

test('another subgraph can add a field to Host', async () => {
  const { assets, query } = await federate();
  const { name } = assets[3].host;
  const { data } = await query(`{ host(name: "${name}") { name assetTag } }`);
  expect(data.host).toEqual({ name, assetTag: 'A-3' });
});

test('a host that is gone leaves the others whole', async () => {
  const { assets, query } = await federate();
  const deleted = await query(`mutation { deleteHost(id: "${assets[5].host.id}") { id } }`);
  expect(deleted.errors).toBeUndefined();
  const { data } = await query('{ assets { host { name } } }');
  expect(data.assets.map(({ host }) => host?.name ?? null)).toEqual(
    assets.map(({ host }) => host.name).with(5, null),
  );
});

test('scopes hold on entities: a type out of scope is refused, and never asked of the grid', async () => {
  const { assets, query } = await federate();
  const answer = await query('{ assets { host { name } network { network } } }', 'networks');
  const seen = answer.data.assets.map(({ host, network }) => [host?.name ?? null, network.network]);
  expect(seen).toEqual(assets.map(({ network }) => [null, network.network]));
  expect(new Set(codesOf(answer))).toEqual(new Set(['FORBIDDEN']));
  expect(JSON.stringify(answer.calls)).not.toContain('record:host');
});

test("a host's id cannot pass as a network's", async () => {
  const { grid, assets } = await federate();
  const { data, codes, calls } = await grid.run(
    `{ _entities(representations: [{ __typename: "Network", id: "${assets[0].host.id}" }]) {
      ... on Host { name }
    } }`,
    {},
    as('networks'),
  );
  expect([data._entities, codes, calls]).toEqual([[null], ['BAD_USER_INPUT'], []]);
});
