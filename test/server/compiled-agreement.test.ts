import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createGateway, startSimulator } from '../../src/index.js';
import { ADMIN } from './serve.js';

const later = (value) => new Promise((resolve) => setImmediate(resolve, value));
const fail = () => {
  throw new Error('failed');
};

/** Fields that fail in each way that a resolver can. */
function extendSchema(builder) {
  for (const type of ['Host', 'Network']) {
    builder.objectFields(type, (t) => ({
      failsNow: t.string({ resolve: fail }),
      failsLater: t.string({ resolve: () => later().then(fail) }),
      failsWhole: t.string({ nullable: false, resolve: () => later().then(fail) }),
      failsEntry: t.stringList({
        nullable: { list: true, items: true },
        resolve: () => ['a', later().then(fail), later('c')],
      }),
      failsList: t.stringList({ resolve: () => [later('a'), later().then(fail)] }),
      where: t.string({
        resolve: (_row, _args, _context, info) => `${info.parentType}.${info.fieldName}`,
      }),
    }));
  }
}

const FAILING = { failsNow: '', failsLater: '', failsWhole: '', failsEntry: '', failsList: '' };
const COMMON = { __typename: '', id: '', comment: '', where: '' };
const PAGE = { totalCount: '', pageInfo: 'PageInfo' };
/** The fields of each type, with the type under each; the first ones are drawn more often. */
const FIELDS = {
  Query: {
    'hosts(first: 2)': 'Hosts',
    'networks(first: $n)': 'Networks',
    'hosts(where: { name: { in: [$name, "none"] } })': 'Hosts',
    'hosts(where: $where, orderBy: $order)': 'Hosts',
    'networks(first: $one)': 'Networks',
    'host(name: $name)': 'Host',
    'host(id: "bad")': 'Host',
    'network(network: "10.0.1.0/24")': 'Network',
    'node(id: $id)': 'Node',
    'nodes(ids: [$id, "bad", $id])': 'Node',
    '_entities(representations: [{ __typename: "Host", id: $id }, { __typename: "Host", id: "bad" }])':
      'Node',
  },
  Hosts: { nodes: 'Host', edges: 'HostEdge', ...PAGE },
  Networks: { nodes: 'Network', ...PAGE },
  HostEdge: { node: 'Host' },
  PageInfo: { hasNextPage: '' },
  Host: { name: '', ipv4addrs: 'Address', view: '', ttl: '', ...COMMON, ...FAILING },
  Address: { ipv4addr: '', mac: '', configureForDhcp: '' },
  Network: { network: '', 'fixedAddresses(first: 1)': 'Counted', ...COMMON, ...FAILING },
  Counted: PAGE,
  Node: { '... on Host': 'Host', '... on Network': 'Network' },
};
const PLAIN_ALIASES = [
  'a',
  'b',
  'nodes',
  'index',
  'idx1',
  'Info',
  'data',
  'then',
  'length',
  'class',
];
const AWKWARD_ALIASES = ['nodes_a', 'a_nodes', 'a_b', 'idx1_nodes_a', '__proto__', 'constructor'];

function selection(type, aliases) {
  const fields = Object.entries(FIELDS[type]).map(([field, inner]) =>
    fc.record({
      field: fc.constant(field),
      alias: fc.option(fc.constantFrom(...aliases), { freq: 2, nil: '' }),
      inner: inner ? selection(inner, aliases) : fc.constant(''),
      isInFragment: fc.nat(5).map((number) => number === 0),
    }),
  );
  const keyOf = ({ alias, field }) => alias || field.replace(/\(.*/, '');
  const write = ({ field, alias, inner, isInFragment }) => {
    const text = `${alias && !field.startsWith('.') ? `${alias}: ` : ''}${field} ${inner}`;
    return isInFragment ? `... { ${text} }` : text;
  };
  return fc
    .uniqueArray(fc.oneof(...fields), {
      minLength: 1,
      maxLength: type === 'Query' ? 2 : 4,
      selector: keyOf,
    })
    .map((drawn) => `{ ${drawn.map(write).join(' ')} }`);
}

const VARIABLES = {
  $n: 'Int',
  $name: 'String!',
  $id: 'ID!',
  $where: 'HostWhere',
  $order: '[HostOrderBy!]',
  $one: 'Int! = 1',
};
const documents = fc
  .oneof(
    { arbitrary: selection('Query', PLAIN_ALIASES), weight: 3 },
    selection('Query', [...AWKWARD_ALIASES, 'a', 'b']),
  )
  .map((body) => {
    const used = Object.entries(VARIABLES).filter(([name]) =>
      new RegExp(`\\${name}\\b`).test(body),
    );
    return used.length > 0 ? `query (${used.map((pair) => pair.join(': ')).join()}) ${body}` : body;
  });

let simulator, compiled, plain, variables;
let compiledRuns = 0;

beforeAll(async () => {
  simulator = await startSimulator();
  // Only graphql-js makes objects that have no prototype.
  const onExecuteDone = ({ result }) => void (compiledRuns += result.data instanceof Object);
  const start = (jit) =>
    createGateway({
      wapi: { url: simulator.url, ...ADMIN },
      auth: { mode: 'none' },
      objects: 'record:host,record:host_ipv4addr,network,fixedaddress',
      federation: true,
      logLevel: 'silent',
      plugins: [{ onExecute: () => ({ onExecuteDone }) }],
      extendSchema,
      jit,
    });
  [compiled, plain] = [await start('always'), await start(false)];
  const { data } = await plain.execute({ query: '{ hosts(first: 1) { nodes { id name } } }' });
  variables = { ...data.hosts.nodes[0], n: 2, order: { field: 'NAME' } };
  variables.where = {
    or: [{ name: { eq: variables.name } }, { not: { name: { contains: '.' } } }],
  };
});
afterAll(async () => {
  for (const part of [compiled, plain, simulator]) await part.close();
});

async function outcomeOf(gateway, query) {
  const headers = { 'x-request-id': 'same' };
  const { data, errors = [] } = await gateway.execute({ query, variables, headers });
  const told = errors.map((error) => JSON.stringify(error)).sort();
  // Where a failure takes its parent along, GraphQL leaves open which errors beneath are reported.
  return {
    data: JSON.stringify(data),
    errors: /fails(Whole|List)/.test(query) ? told.length > 0 : told,
  };
}

test('compiled and plain execution agree on generated documents', async () => {
  const examples = [
    ['{ nodes_a: networks(first: 1) { nodes { network } } a: hosts(first: 1) { nodes { name } } }'],
    ['query ($id: ID!) { nodes(ids: [$id, "bad"]) { id } }'],
    ['query ($id: ID!) { node(id: $id) { ... on Host { a: where } ... on Network { a: where } } }'],
  ];
  const agree = async (query) => {
    expect(await outcomeOf(compiled, query)).toEqual(await outcomeOf(plain, query));
  };
  const numRuns = Number(process.env.RUNS ?? 200);
  await fc.assert(fc.asyncProperty(documents, agree), { seed: 7, numRuns, examples });
  expect(compiledRuns).toBeGreaterThan(numRuns / 4);
}, 120_000);
