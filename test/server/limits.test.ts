import { Readable } from 'node:stream';
import { getIntrospectionQuery } from 'graphql';
import { expect, test } from 'vitest';
import { COSTLY_REQUESTS } from './costly-documents.js';
import { expectLimit, send, serve, VIEWS } from './serve.js';

test.each(COSTLY_REQUESTS)('%s is refused by %s', async (_name, setting, json) => {
  const { url, simulator } = await serve();
  expectLimit(await send(url, { json }), setting);
  expect(simulator.calls).toEqual([]);
});

test.each([
  ['maxDepth', 3, 'MAX_DEPTH'],
  ['maxTokens', 11, 'MAX_TOKENS'],
  ['maxFields', 3, 'MAX_FIELDS'],
])('%s lets a document of exactly its size pass', async (limit, size, setting) => {
  const query = '{ views { nodes { a: name } } }';
  const exact = await serve({ limits: { [limit]: size } });
  const short = await serve({ limits: { [limit]: size - 1 } });
  expect((await exact.post(query)).errors).toBeUndefined();
  expectLimit(await short.post(query), setting);
});

test('a body of undeclared length is refused once it passes the limit', async () => {
  const { url } = await serve({ limits: { maxBodyBytes: 1000 } });
  const body = Readable.from(Array.from({ length: 50 }, () => ' '.repeat(100)));
  const answer = await send(url, {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/json' },
  });
  expect(answer.status).toBe(413);
  expectLimit(answer, 'MAX_BODY_BYTES');
});

test("GraphiQL's introspection passes the defaults", async () => {
  const { post } = await serve();
  const everything = {
    specifiedByUrl: true,
    directiveIsRepeatable: true,
    inputValueDeprecation: true,
  };
  const { data } = await post(getIntrospectionQuery(everything));
  expect(data.__schema.queryType.name).toBe('Query');
});

test('a portal query of three levels, built from fragments, passes the defaults', async () => {
  const { post } = await serve();
  const { errors } = await post(`
    { views { nodes { ...Name ...Zones } } }
    fragment Name on View { id name }
    fragment Zones on View { id zones { nodes { id fqdn aRecords { nodes { name ipv4addr } } } } }`);
  expect(errors).toBeUndefined();
});

test('a cycle of fragments is reported as such', async () => {
  const { post } = await serve();
  const answer = await post('{ ...A } fragment A on Query { __typename ...A }');
  expect(answer.errors[0].message).toBe('Cannot spread fragment "A" within itself.');
});

test('a cycle of fragments through a field ends at the depth limit', async () => {
  const { post } = await serve();
  expectLimit(await post('{ ...A } fragment A on Query { a { ...A } }'), 'MAX_DEPTH');
});

test.each([
  [
    'maxInValues',
    'MAX_IN_VALUES',
    '{ views(where: { name: { in: ["a", "b", "c"] } }) { nodes { id } } }',
  ],
  ['maxRows', 'MAX_ROWS', VIEWS],
  ['maxScanRows', 'MAX_SCAN_ROWS', '{ views { totalCount } }'],
  [
    'maxReads',
    'MAX_READS',
    '{ a: view(name: "a") { id } views(where: { name: { in: ["b", "c"] } }) { nodes { id } } }',
  ],
])('%s reaches the operation', async (limit, setting, query) => {
  const { post, simulator } = await serve({ limits: { [limit]: 2 } });
  for (const name of ['a', 'b', 'c']) simulator.seed('view', { name });
  expectLimit(await post(query), setting);
});

test('the rate limit is for each caller, and says when to come back', async () => {
  const tokens = ['a', 'b'].map((name) => ({ name, key: name.repeat(32), scopes: ['read:*'] }));
  const { post } = await serve({ auth: { mode: 'token', tokens }, limits: { rateLimit: 2 } });
  const as = (name) => post(VIEWS, { headers: { authorization: `Bearer ${name.repeat(32)}` } });
  const answers = [await as('a'), await as('a'), await as('a'), await as('b')];
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 429, 200]);
  expect(Number(answers[2].headers['retry-after'])).toBeGreaterThan(0);
  expectLimit(answers[2], 'RATE_LIMIT');
});
