import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { Defer20220824Handler } from '@apollo/client/incremental';
import { BatchHttpLink } from '@apollo/client/link/batch-http';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { isAbstractType } from 'graphql';
import { expect, onTestFinished, test } from 'vitest';
import { apolloCacheConfig } from '../../src/clients/index.js';
import { cli } from '../cli/run-cli.js';
import { gatewayForTest } from '../support/gateway.js';
import {
  clientGrid,
  DELETE,
  HOSTS,
  namesIn,
  projectWith,
  RENAME,
  runSetUp,
  runTool,
  VLANS,
  vlansIn,
} from './clients-set-up.js';

const PATIENCE = { timeout: 30_000 };
const sha256 = (text) => hash('sha256', text);

async function setUp() {
  const grid = await clientGrid();
  const { client } = await runSetUp('Apollo Client', grid.url);
  const query = async (text) => (await client.query({ query: gql(text) })).data;
  const mutate = (text, variables) => client.mutate({ mutation: gql(text), variables });
  const cached = (text) => client.readQuery({ query: gql(text) });
  const [a] = (await query(HOSTS)).hosts.nodes;
  return { ...grid, client, query, mutate, cached, id: a.id };
}

function clientWith(link, options = {}) {
  return new ApolloClient({ link, cache: new InMemoryCache(apolloCacheConfig), ...options });
}

function watch(client, text) {
  const seen = [];
  const watcher = client.watchQuery({ query: gql(text) }).subscribe(({ data }) => seen.push(data));
  onTestFinished(() => watcher.unsubscribe());
  return seen;
}

test('two structs with one id keep their own values, which the default cache mixes up', async () => {
  const { query, cached, url } = await setUp();
  await query(VLANS);
  expect(vlansIn(cached(VLANS))).toEqual(['office', 'storage']);

  const plain = clientWith(new HttpLink({ uri: url }), { cache: new InMemoryCache() });
  await plain.query({ query: gql(VLANS) });
  expect(new Set(vlansIn(plain.readQuery({ query: gql(VLANS) }))).size).toBe(1);
});

test("the rows of a host's addresses in a zone's listing stay apart", async () => {
  const { query, cached } = await setUp();
  const records = '{ zone(fqdn: "example.com") { records { nodes { id address } } } }';
  await query(records);
  const addresses = cached(records).zone.records.nodes.map(({ address }) => address);
  expect(addresses).toEqual(expect.arrayContaining(['10.0.1.1', '10.0.1.2']));
});

test('a renamed host takes the place of its old self, with no request', async () => {
  const { query, mutate, cached, id } = await setUp();
  const edges = '{ hosts { edges { node { id name } } } }';
  const byName = '{ host(name: "a.example.com") { id name } }';
  await Promise.all([query(edges), query(byName)]);
  await mutate(RENAME, { id });
  expect(namesIn(cached(HOSTS))).toEqual(['aa.example.com', 'b.example.com']);
  expect(cached(edges).hosts.edges.map(({ node }) => node.name)).toContain('aa.example.com');
  expect(await query(byName)).toEqual({ host: null });
});

test('a list fetches what the renaming mutation did not select', async () => {
  const { client, mutate, id } = await setUp();
  const seen = watch(client, HOSTS);
  await mutate(RENAME.replace('host { id name }', ''), { id });
  await expect
    .poll(() => namesIn(seen.at(-1)), PATIENCE)
    .toEqual(['aa.example.com', 'b.example.com']);
});

test('an update that keeps the id keeps the entry', async () => {
  const { mutate, cached, id } = await setUp();
  await mutate(RENAME.replace('name: "aa.example.com"', 'comment: "x"'), { id });
  expect(namesIn(cached(HOSTS))).toEqual(['a.example.com', 'b.example.com']);
});

test('a deleted host leaves its lists', async () => {
  const { mutate, cached, id } = await setUp();
  await mutate(DELETE, { id });
  expect(namesIn(cached(HOSTS))).toEqual(['b.example.com']);
});

test('the hosts of a bulk deletion leave their lists', async () => {
  const { mutate, cached } = await setUp();
  await mutate(
    'mutation { deleteHosts(where: { view: { eq: "default" } }, max: 2) { deletedId } }',
  );
  expect(namesIn(cached(HOSTS))).toEqual([]);
});

test('a fragment on Node matches', async () => {
  const { query, id } = await setUp();
  const { node } = await query(`{ node(id: "${id}") { ... on Node { ref } } }`);
  expect(node.ref).toContain('a.example.com');
});

test("fragments on the schema's other interfaces match", async () => {
  const { schema } = (await gatewayForTest({ simulator: { empty: true } })).gateway;
  const others = Object.values(schema.getTypeMap())
    .filter((type) => isAbstractType(type) && type.name !== 'Node')
    .map((type) => [
      type.name,
      schema
        .getPossibleTypes(type)
        .map(({ name }) => name)
        .sort(),
    ]);
  const listed = Object.entries(apolloCacheConfig.possibleTypes)
    .filter(([name]) => name !== 'Node')
    .map(([name, types]) => [name, types.toSorted()]);
  expect(listed.sort()).toEqual(others.sort());
});

test('BatchHttpLink sends one request, whose look-ups share one WAPI call', async () => {
  const { url, requests, simulator } = await clientGrid();
  const client = clientWith(new BatchHttpLink({ uri: url }));
  const query = gql('query ($name: String!) { host(name: $name) { id name } }');
  const names = ['a.example.com', 'b.example.com'];
  simulator.calls.length = 0;
  const results = await Promise.all(
    names.map((name) => client.query({ query, variables: { name } })),
  );
  expect(results.map(({ data }) => data.host.name)).toEqual(names);
  expect([requests.length, simulator.calls.length]).toEqual([1, 1]);
});

test.each([false, true])('an automatic persisted query is sent once (GET: %s)', async (byGet) => {
  const { url, requests } = await clientGrid();
  const persisted = new PersistedQueryLink({ sha256, useGETForHashedQueries: byGet });
  const client = clientWith(persisted.concat(new HttpLink({ uri: url })));
  for (const total of [2, 3, 4]) {
    const { data } = await client.query({ query: gql(HOSTS), fetchPolicy: 'network-only' });
    expect([namesIn(data).length, requests.length]).toEqual([2, total]);
  }
});

test("the manifest tool's file serves as an allow-list", async () => {
  const cwd = projectWith({ 'src/hosts.graphql': HOSTS });
  await runTool('generate-persisted-query-manifest', [], cwd);
  const manifest = join(cwd, 'persisted-query-manifest.json');
  const [{ id }] = JSON.parse(readFileSync(manifest, 'utf8')).operations;
  const env = { PERSISTED_OPERATIONS_FILE: manifest, PERSISTED_OPERATIONS_ONLY: 'true' };
  const uri = await cli(['demo', '--port', '0'], { env }).url();
  const link = new PersistedQueryLink({ generateHash: () => id }).concat(new HttpLink({ uri }));
  const { data } = await clientWith(link).query({ query: gql(HOSTS) });
  expect(namesIn(data)).toContain('app-0001.example.com');
  const unlisted = clientWith(new PersistedQueryLink({ sha256 }).concat(new HttpLink({ uri })));
  await expect(unlisted.query({ query: gql(VLANS) })).rejects.toThrow();
});

test('a deferred count arrives after the page', async () => {
  const { url } = await clientGrid();
  const incrementalHandler = new Defer20220824Handler();
  const client = clientWith(new HttpLink({ uri: url }), { incrementalHandler });
  const seen = watch(client, '{ hosts(first: 1) { nodes { id } ... @defer { totalCount } } }');
  await expect.poll(() => seen.at(-1)?.hosts.totalCount, PATIENCE).toBe(2);
  expect(seen.find(Boolean).hosts).not.toHaveProperty('totalCount');
});
