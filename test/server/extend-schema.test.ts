import { GraphQLError, parse } from 'graphql';
import { expect, test } from 'vitest';
import example from '../../examples/tickets/gateway.config.js';
import { codesOf, CREATE_VIEW, newGrid, serve, VIEWS } from './serve.js';

const tokenOf = (name, ...scopes) => ({ name, key: name.repeat(32), scopes });
const as = (name) => ({ headers: { authorization: `Bearer ${name.repeat(32)}` } });
const auth = {
  mode: 'token',
  tokens: [tokenOf('w', 'write:*'), tokenOf('r', 'read:view,record:host')],
};
const RETIRE = 'mutation { retireHost(name: "old.example.com", ticket: "NET-7") }';

async function serveExample(options = {}) {
  const grid = await newGrid();
  grid.seed('zone_auth', { fqdn: 'example.com' });
  for (const [index, name] of ['www', 'old'].entries()) {
    const ipv4addrs = [{ ipv4addr: `10.0.1.${index + 1}` }];
    grid.seed('record:host', { name: `${name}.example.com`, ipv4addrs });
  }
  return serve({ grid, objects: 'record:host', auth, ...example, ...options });
}

/** `View.nested` gives the data of `query`, and throws its first error. */
const nesting = (query) => (builder) =>
  builder.objectField('View', 'nested', (t) =>
    t.string({
      extensions: { wapiFields: ['name'] },
      async resolve({ name }, _args, { execute }) {
        const { data, errors } = await execute({ query, variables: { name } });
        if (errors) throw errors[0];
        return JSON.stringify(data);
      },
    }),
  );
const ZONES = 'query ($name: String) { zones(where: { view: { eq: $name } }) { nodes { fqdn } } }';
const NESTED = '{ views { nodes { nested } } }';

test('a field gets the WAPI fields that it names, also after a reload', async () => {
  const { post, gateway, simulator } = await serveExample();
  await gateway.reload();
  const { data } = await post('{ host(name: "www.example.com") { ticket } }', as('r'));
  expect(data.host).toEqual({ ticket: 'NET-1041' });
  expect(JSON.stringify(simulator.calls)).toMatch(/_return_fields\W+name"/);
});

test("a mutation writes as its caller, under the caller's scopes", async () => {
  const { post, logs } = await serveExample();
  expect((await post(RETIRE, as('r'))).errors).toMatchObject([
    { path: ['retireHost'], extensions: { code: 'FORBIDDEN' } },
  ]);
  expect(codesOf(await post(RETIRE, as('w')))).toEqual([]);
  const { data } = await post('{ host(name: "old.example.com") { disable comment } }', as('r'));
  expect(data.host).toEqual({ disable: true, comment: 'Retired by w: NET-7' });
  expect(logs.filter(({ audit }) => audit)).toMatchObject([
    { caller: 'w', mutation: 'updateHost' },
  ]);
});

test('a read-only gateway takes the fields of an extension, and not its mutations', async () => {
  const { gateway } = await serveExample({ readOnly: true });
  expect(gateway.schema.getType('Host').getFields()).toHaveProperty('ticket');
  expect(gateway.schema.getMutationType()).toBeUndefined();
});

test('the nested queries of a list leave in one call', async () => {
  const { post, simulator } = await serve({ extendSchema: nesting(ZONES) });
  for (const name of ['a', 'b', 'c']) simulator.seed('view', { name });
  const { data } = await post(NESTED);
  expect(data.views.nodes).toEqual(Array(4).fill({ nested: '{"zones":{"nodes":[]}}' }));
  expect(simulator.calls.map(({ path }) => path)).toEqual(['view', 'request']);
});

test('a nested query has the scopes and the budget of its caller', async () => {
  const limits = { maxReads: 2 };
  const { post, simulator } = await serve({ extendSchema: nesting(ZONES), auth, limits });
  expect(codesOf(await post(NESTED, as('r')))).toEqual(['FORBIDDEN']);
  simulator.seed('view', { name: 'a' });
  expect(codesOf(await post(NESTED, as('w')))).toContain('LIMIT_EXCEEDED');
});

test.each([
  [CREATE_VIEW, 'only within a mutation'],
  ['{ viewz }', 'invalid document'],
])('a query cannot nest %s, and the log says why', async (query, reason) => {
  const { post, simulator, logs } = await serve({ extendSchema: nesting(query) });
  expect(codesOf(await post(NESTED))).toEqual(['GRID_ERROR']);
  expect(logs.find(({ level }) => level === 'error').stack).toContain(reason);
  expect(simulator.calls.map(({ method }) => method)).toEqual(['GET']);
});

test.each([
  [
    new GraphQLError('No ticket.', { extensions: { code: 'NO_TICKET' } }),
    /^No ticket/,
    'NO_TICKET',
  ],
  [new Error('db.internal refused'), /^The gateway failed/, 'GRID_ERROR'],
  ['db.internal refused', /^The gateway failed/, 'GRID_ERROR'],
])('a resolver that throws %s', async (thrown, message, code) => {
  const resolve = () => Promise.reject(thrown);
  const extendSchema = (builder) => builder.queryField('mine', (t) => t.string({ resolve }));
  const { post } = await serve({ extendSchema });
  expect((await post('{ mine }')).errors).toMatchObject([
    { message: expect.stringMatching(message), extensions: { code } },
  ]);
});

test.each([
  ['Viwe', 'extra', ['name'], /Viwe/],
  ['View', 'name', ['name'], /name/],
  ['View', 'extra', ['nmae'], /Did you mean/],
])('%s.%s that needs %j stops the start', async (type, name, wapiFields, message) => {
  const extendSchema = (builder) =>
    builder.objectField(type, name, (t) =>
      t.string({ extensions: { wapiFields }, resolve: () => '' }),
    );
  await expect(serve({ extendSchema })).rejects.toThrow(message);
});

test('gateway.execute runs text or a document, as the caller whose headers it is given', async () => {
  const { gateway, logs } = await serve({ auth });
  const query = parse('query ($name: String) { view(name: $name) { name } }');
  const found = await gateway.execute({ query, variables: { name: 'default' }, ...as('r') });
  expect(found).toEqual({ data: { view: { name: 'default' } } });
  expect(codesOf(await gateway.execute({ query: CREATE_VIEW, ...as('r') }))).toEqual(['FORBIDDEN']);
  expect(codesOf(await gateway.execute({ query: VIEWS }))).toEqual(['UNAUTHENTICATED']);
  expect(logs.map(({ caller }) => caller)).toEqual(['r', 'r', undefined]);
});

test('gateway.execute finds a generated document on the allow-list by its hash', async () => {
  const { gateway } = await serve({
    persistedOperations: { manifest: { abc: VIEWS }, only: true },
  });
  const query = { ...parse(VIEWS), __meta__: { hash: 'abc' } };
  expect((await gateway.execute({ query })).data.views.nodes).toHaveLength(1);
});

test.each(['@atomic', '@dryRun'])("a user's mutation is refused under %s", async (directive) => {
  const { post, simulator } = await serveExample();
  const answer = await post(RETIRE.replace('mutation', `mutation ${directive}`), as('w'));
  expect([codesOf(answer), simulator.calls]).toEqual([['BAD_USER_INPUT'], []]);
});

test('a field in the payload of a dry run cannot write', async () => {
  const write = 'mutation { createView(input: { name: "other" }) { id } }';
  const { post, simulator } = await serve({ extendSchema: nesting(write) });
  const answer = await post(`mutation @dryRun {
    upsertView(where: { name: { eq: "default" } }, input: {}) { view { nested } }
  }`);
  expect(answer.errors[0].message).toContain('@dryRun');
  expect(simulator.calls.map(({ method }) => method)).not.toContain('POST');
});
