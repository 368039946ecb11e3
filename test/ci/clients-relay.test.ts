import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import relay from 'relay-runtime';
import { expect, test } from 'vitest';
import { relayUpdater } from '../../src/clients/index.js';
import { cli, settingsFor } from '../cli/run-cli.js';
import {
  CLIENT_OBJECTS,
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

const { commitMutation, createOperationDescriptor, fetchQuery } = relay;

/** Relay wants each operation's name to start with that of its file, and to end in its kind. */
function named(operation) {
  return operation.replace(/^(query|mutation) (\w+)/, (_all, kind, name) => {
    return `${kind} app${name}${kind === 'query' ? 'Query' : 'Mutation'}`;
  });
}

/** Compiles operations with the Relay compiler, against the schema that the command prints. */
async function setUp(...operations) {
  const grid = await clientGrid();
  const env = { ...settingsFor(grid.simulator), WAPI_OBJECTS: CLIENT_OBJECTS };
  const config = { src: 'src', schema: 'schema.graphql', language: 'typescript' };
  const cwd = projectWith({
    'schema.graphql': (await cli(['schema'], { env }).ended).stdout,
    'relay.config.json': JSON.stringify(config),
    'src/app.ts': operations.map((text) => `graphql\`${named(text)}\`;`).join('\n'),
  });
  await runTool('relay-compiler', ['--noWatchman'], cwd);
  const fileOf = (name) => join(cwd, `src/__generated__/app${name}.graphql.ts`);
  const load = async (name) => (await import(fileOf(name))).default;
  const { environment } = await runSetUp('Relay', grid.url);
  const read = async (name) => {
    const { fragment } = createOperationDescriptor(await load(`${name}Query`), {});
    return environment.lookup(fragment).data;
  };
  const query = async (name) => {
    const request = await load(`${name}Query`);
    environment.retain(createOperationDescriptor(request, {}));
    return fetchQuery(environment, request, {}).toPromise();
  };
  const mutate = async (name, options) => {
    const mutation = await load(`${name}Mutation`);
    return new Promise((onCompleted, onError) =>
      commitMutation(environment, { mutation, onCompleted, onError, ...options }),
    );
  };
  return { ...grid, environment, fileOf, read, query, mutate };
}

test("a payload's id, which the compiler adds, leaves the host in the store a host", async () => {
  const comment = `mutation Comment($id: ID!) {
    updateHost(id: $id, input: { comment: "x" }) { host { comment } }
  }`;
  const { environment, query, mutate, read } = await setUp(HOSTS, comment);
  const [{ id }] = (await query('Hosts')).hosts.nodes;
  const result = await mutate('Comment', { variables: { id } });
  expect(result).toEqual({ updateHost: { host: { comment: 'x' } } });
  const record = environment.getStore().getSource().get(id);
  expect(record).toMatchObject({ __typename: 'Host', comment: 'x' });
  expect(record).not.toHaveProperty('host');
  expect(namesIn(await read('Hosts'))).toEqual(['a.example.com', 'b.example.com']);
});

test('two structs with one id keep their own values', async () => {
  const { query } = await setUp(VLANS);
  expect(vlansIn(await query('Vlans'))).toEqual(['office', 'storage']);
});

test('the updater shows a rename and a deletion', async () => {
  const { query, mutate, read } = await setUp(HOSTS, RENAME, DELETE);
  const [a, b] = (await query('Hosts')).hosts.nodes;
  await mutate('Rename', { variables: { id: a.id }, updater: relayUpdater });
  await mutate('Delete', { variables: { id: b.id }, updater: relayUpdater });
  expect(namesIn(await read('Hosts'))).toEqual(['aa.example.com', undefined]);
});

test('@connection, @refetchable and @deleteEdge work', async () => {
  const { query, mutate, read } = await setUp(
    'query List { hosts(first: 5) @connection(key: "app_hosts") { __id edges { node { id ...app_host } } } }',
    'fragment app_host on Host @refetchable(queryName: "appRefetchQuery") { name }',
    `mutation Drop($id: ID!, $lists: [ID!]!) {
      deleteHost(id: $id) { deletedId @deleteEdge(connections: $lists) }
    }`,
  );
  const { __id, edges } = (await query('List')).hosts;
  await mutate('Drop', { variables: { id: edges[0].node.id, lists: [__id] } });
  const left = (await read('List')).hosts.edges.map(({ node }) => node.id);
  expect(left).toEqual([edges[1].node.id]);
});

test('@throwOnFieldError drops the null checks of what is null only on error', async () => {
  const fields = '{ hosts { nodes { name comment } } }';
  const { fileOf } = await setUp(
    `query Strict @throwOnFieldError ${fields}`,
    `query Lax ${fields}`,
  );
  const typeOf = (name) =>
    /\$data = (.*?);export/.exec(
      readFileSync(fileOf(name), 'utf8').replace(/readonly|\s*\n\s*/g, ''),
    )[1];
  expect(typeOf('LaxQuery')).toContain('name: string | null');
  expect(typeOf('StrictQuery').replaceAll(' ', '')).toBe(
    '{hosts:{nodes:ReadonlyArray<{comment:string|null|undefined;name:string;}>;};}',
  );
});
