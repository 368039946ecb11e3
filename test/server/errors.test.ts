import { expect, test } from 'vitest';
import { codesOf, send, serve, VIEWS } from './serve.js';

const SECRET = 'correct-horse';
const JSON_BODY = { method: 'POST', headers: { 'content-type': 'application/json' } };

test.each([
  ['a syntax error', { query: '{ views' }, /Syntax Error/],
  ['an unknown field', { query: '{ viewz }' }, /Did you mean/],
  ['a missing variable', { query: 'query ($id: ID!) { node(id: $id) { id } }' }, /not provided/],
  [
    'a variable of the wrong type',
    { query: 'query ($n: Int) { views(first: $n) { nodes { id } } }', variables: { n: 'x' } },
    /Int cannot represent/,
  ],
  ['two operations', { query: `query A ${VIEWS} query B ${VIEWS}` }, /operationName/],
  ['an unknown operation', { query: VIEWS, operationName: 'C' }, /no operation named "C"/],
  ['an unknown subscription', { query: 'subscription { a }' }, /Cannot query field/],
  ['no query', {}, /no query/],
  ['an empty batch', [], /no operation/],
  [
    'a null for an argument that takes none',
    { query: 'query ($id: ID = "x") { node(id: $id) { id } }', variables: { id: null } },
    /must not be null/,
  ],
  [
    'a null for a directive',
    {
      query: 'query ($b: Boolean = true) { views @skip(if: $b) { totalCount } }',
      variables: { b: null },
    },
    /must not be null/,
  ],
])('%s is BAD_USER_INPUT', async (_name, json, message) => {
  const { url } = await serve();
  const answer = await send(url, { json });
  expect(answer.errors).toMatchObject([
    { message: expect.stringMatching(message), extensions: { code: 'BAD_USER_INPUT' } },
  ]);
});

test.each([
  ['broken JSON', '', { ...JSON_BODY, body: `{"variables": {"password": ${SECRET}}}` }, 400],
  ['an empty body', '', JSON_BODY, 400],
  ['Latin-1', '', { ...JSON_BODY, body: Buffer.from('{"query": "#é"}', 'latin1') }, 400],
  ['broken variables in the URL', `?query={a}&variables=${SECRET}`, {}, 400],
  ['a PUT', '', { method: 'PUT' }, 405],
])('%s is BAD_USER_INPUT, and is not quoted', async (_name, search, options, status) => {
  const { url } = await serve();
  const answer = await send(url + search, options);
  expect([answer.status, codesOf(answer)]).toEqual([status, ['BAD_USER_INPUT']]);
  expect(answer.text).not.toContain(SECRET);
});

test('a body may start with a byte-order mark', async () => {
  const { url } = await serve();
  const body = `\uFEFF${JSON.stringify({ query: VIEWS })}`;
  expect((await send(url, { ...JSON_BODY, body })).data.views.nodes).toHaveLength(1);
});

test("a refusal keeps the grid's own code and text", async () => {
  const { post } = await serve();
  const { errors } = await post('mutation { createView(input: { name: "default" }) { id } }');
  expect(errors).toMatchObject([
    {
      path: ['createView'],
      locations: [{ line: 1, column: 12 }],
      extensions: { code: 'CONFLICT', wapi: { status: 400, code: 'Client.Ibap.Data.Conflict' } },
    },
  ]);
});

test('an unexpected error is masked, and logged without the password', async () => {
  const { post, gateway, logs } = await serve();
  gateway.schema.getQueryType().getFields().views.resolve = () => {
    throw new TypeError('internal detail, with infoblox in it');
  };
  const answer = await post(VIEWS);
  expect(codesOf(answer)).toEqual(['GRID_ERROR']);
  expect(answer.text).not.toContain('internal detail');
  const { requestId, stack } = logs.find(({ level }) => level === 'error');
  expect(answer.errors[0].message).toContain(requestId);
  expect(stack).toContain('internal detail, with [redacted] in it');
});

test.each([
  [
    'beside an unknown field of a variable',
    'mutation ($input: CreateViewInput!) { createView(input: $input) { id } }',
    { input: { name: 'lab', password: SECRET } },
  ],
  [
    'under a key in a nested list',
    'mutation ($input: CreateViewInput!) { createView(input: $input) { id } }',
    { input: { name: 'lab', comment: [{ tsigKey: `"${SECRET}"` }] } },
  ],
  [
    'in a variable of the wrong type',
    'query ($password: Int) { views(first: $password) { totalCount } }',
    { password: SECRET },
  ],
  ['in a literal of the wrong type', `{ views(first: { secret: "${SECRET}" }) { totalCount } }`],
  ['in a block string', `{ views(first: { secret: """${SECRET}""" }) { totalCount } }`],
  ['after a missing colon', `{ views(password "${SECRET}") }`],
])('a secret %s is not echoed', async (_name, query, variables) => {
  const { post, logs } = await serve();
  const answer = await post(query, { variables });
  expect(answer.errors[0].message).toContain('[redacted]');
  expect(answer.text + JSON.stringify(logs)).not.toContain(SECRET);
});

test('a value that is no secret is quoted, and a long one cut', async () => {
  const { post } = await serve();
  const query = 'query ($n: Int) { views(first: $n) { totalCount } }';
  const { errors } = await post(query, { variables: { n: `seven${'x'.repeat(100_000)}` } });
  expect(errors[0].message).toContain('seven');
  expect(errors[0].message.length).toBeLessThan(2100);
});
