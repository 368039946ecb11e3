import { useDisableIntrospection } from '@graphql-yoga/plugin-disable-introspection';
import { useResponseCache } from '@graphql-yoga/plugin-response-cache';
import { getIntrospectionQuery, GraphQLError } from 'graphql';
import { expect, test } from 'vitest';
import { codesOf, CREATE_VIEW, send, serve, VIEWS } from './serve.js';

const tokens = [
  { name: 'a', key: 'a'.repeat(32), scopes: ['write:*'] },
  { name: 'b', key: 'b'.repeat(32), scopes: ['read:zone_auth'] },
];
const auth = { mode: 'token', tokens };
const as = (name) => ({ headers: { authorization: `Bearer ${name.repeat(32)}` } });
const cacheByCaller = () => useResponseCache({ session: (_request, { caller }) => caller.id });

test('every hook fires, compiled or not, and only for a caller who is admitted', async () => {
  const fired = [];
  const hooks = [
    'onRequest',
    'onParams',
    'onParse',
    'onValidate',
    'onContextBuilding',
    'onExecute',
  ];
  const plugin = Object.fromEntries(hooks.map((hook) => [hook, () => void fired.push(hook)]));
  const { post } = await serve({ auth, plugins: [plugin] });
  await post(VIEWS);
  expect(fired).toEqual([]);
  await post(VIEWS, as('a'));
  await post(VIEWS, as('a'));
  expect(fired).toEqual([...hooks, ...hooks]);
});

test('introspection can be disabled, also after a reload and within the process', async () => {
  const { post, gateway } = await serve({ plugins: [useDisableIntrospection()] });
  const query = getIntrospectionQuery();
  expect((await post(query)).errors[0].message).toContain('introspection has been disabled');
  await gateway.reload();
  expect((await post(query)).data).toBeUndefined();
  expect((await gateway.execute({ query })).data).toBeUndefined();
  expect(codesOf(await post(VIEWS))).toEqual([]);
});

test('a response cache answers each caller for themselves, and costs the grid nothing', async () => {
  const { post, simulator, gateway } = await serve({ auth, plugins: [cacheByCaller()] });
  await gateway.reload();
  const first = await post(VIEWS, as('a'));
  expect(first.data).toEqual({ views: { nodes: [{ name: 'default' }] } });
  await expect
    .poll(async () => {
      simulator.calls.length = 0;
      return [(await post(VIEWS, as('a'))).text, simulator.calls];
    })
    .toEqual([first.text, []]);
  expect(codesOf(await post(VIEWS, as('b')))).toEqual(['FORBIDDEN']);
  expect((await post(VIEWS)).status).toBe(401);
});

test('a response cache forgets an object that a mutation returns', async () => {
  const { post } = await serve({ plugins: [cacheByCaller()] });
  const { id } = (await post(CREATE_VIEW)).data.createView;
  const comment = async () =>
    (await post('{ view(name: "lab") { id comment } }')).data.view.comment;
  expect(await comment()).toBeNull();
  await post(`mutation { updateView(id: "${id}", input: { comment: "x" }) { view { id } } }`);
  await expect.poll(comment).toBe('x');
});

test.each([VIEWS, '{ __schema { queryType { name } } }', '{ node(id: "x") { id } }'])(
  'the result that a plugin has seen of %s stays as it was',
  async (query) => {
    const seen = [];
    const onExecuteDone = ({ result }) => void seen.push([result, JSON.stringify(result)]);
    const { post } = await serve({ plugins: [{ onExecute: () => ({ onExecuteDone }) }] });
    const { data } = await post(query, { headers: { 'x-wapi-trace': '1' } });
    const [[result, text]] = seen;
    expect([JSON.stringify(result), result.data]).toEqual([text, data]);
  },
);

test('a plugin can change an introspection, and add extensions', async () => {
  const onExecuteDone = ({ result, setResult }) =>
    setResult({ ...result, data: { __typename: 'Hidden' }, extensions: { cost: 1 } });
  const { post } = await serve({ plugins: [{ onExecute: () => ({ onExecuteDone }) }] });
  expect(await post('{ __typename }')).toMatchObject({
    data: { __typename: 'Hidden' },
    extensions: { cost: 1 },
  });
});

test("a plugin's refusal keeps its code and its status", async () => {
  const extensions = { code: 'FROZEN', http: { status: 423, headers: { 'retry-after': '60' } } };
  const onExecute = () => Promise.reject(new GraphQLError('Changes are frozen.', { extensions }));
  const { post, simulator } = await serve({ plugins: [{ onExecute }] });
  const { status, headers, errors } = await post(CREATE_VIEW);
  expect([status, headers['retry-after'], simulator.calls]).toEqual([423, '60', []]);
  expect(errors).toEqual([{ message: 'Changes are frozen.', extensions: { code: 'FROZEN' } }]);
});

test.each(['onRequest', 'onParams', 'onExecute', 'onResultProcess', 'onResponse'])(
  'a fault in %s is logged, not shown, and does not keep the gateway from closing',
  async (hook) => {
    const plugin = { [hook]: () => Promise.reject(new Error('internal detail')) };
    const { url, logs, gateway } = await serve({ plugins: [plugin] });
    const { status, text } = await send(url, { json: { query: VIEWS } });
    expect([status >= 500, text.includes('internal detail')]).toEqual([true, false]);
    expect(logs.find(({ level }) => level === 'error').stack).toContain('internal detail');
    await gateway.close();
  },
);

test('a plugin hears of each schema, and of the end', async () => {
  const heard = [];
  const plugin = {
    onSchemaChange: ({ schema }) => void heard.push(schema),
    onDispose: () => Promise.reject(new Error(String(heard.push('end')))),
  };
  const { gateway, post, simulator } = await serve({ plugins: [plugin] });
  await post(VIEWS);
  await gateway.reload();
  await gateway.close();
  expect([heard.length, heard[1] === gateway.schema, heard[2]]).toEqual([3, true, 'end']);
  expect(simulator.openSessions).toBe(0);
});
