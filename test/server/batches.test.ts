import { getIntrospectionQuery } from 'graphql';
import { expect, test } from 'vitest';
import { codesOf, CREATE_VIEW, expectLimit, send, serve, VIEWS } from './serve.js';

const named = (name) => `{ view(name: "${name}") { name } }`;

async function batch(url, ...queries) {
  const json = queries.map((query) => (typeof query === 'string' ? { query } : query));
  const answer = await send(url, { json });
  return { ...answer, results: JSON.parse(answer.text) };
}

test('the queries of a batch leave in one call, and each has its own result', async () => {
  const { url, simulator, logs } = await serve();
  const { status, results } = await batch(url, named('default'), '{ viewz }', null, named('x'));
  expect([status, results.map(codesOf)]).toEqual([
    200,
    [[], ['BAD_USER_INPUT'], ['BAD_USER_INPUT'], []],
  ]);
  expect([results[0].data, results[3].data]).toEqual([
    { view: { name: 'default' } },
    { view: null },
  ]);
  expect(simulator.calls.map(({ path }) => path)).toEqual(['request']);
  expect(logs).toMatchObject([{ kind: 'batch', wapiCalls: 1 }]);
});

test('a mutation runs in its turn, however slow a plugin is with what comes before', async () => {
  let delay = 60;
  const slower = {
    onParams: () => new Promise((go) => setTimeout(go, Math.max(0, (delay -= 15)))),
  };
  const { url } = await serve({ plugins: [slower] });
  const { results } = await batch(url, named('lab'), CREATE_VIEW, CREATE_VIEW, named('lab'));
  expect(results.map(codesOf)).toEqual([[], [], ['CONFLICT'], []]);
  expect([results[0].data.view, results[3].data.view]).toEqual([null, { name: 'lab' }]);
});

test('MAX_BATCH refuses a longer batch whole', async () => {
  const { url, simulator } = await serve({ limits: { maxBatch: 2 } });
  const refused = await batch(url, CREATE_VIEW, VIEWS, VIEWS);
  expectLimit(refused, 'MAX_BATCH');
  expect([refused.status, simulator.calls]).toEqual([413, []]);
  expect((await batch(url, VIEWS, VIEWS)).results.map(codesOf)).toEqual([[], []]);
});

test('each operation counts against the rate', async () => {
  const { url } = await serve({ limits: { rateLimit: 4 } });
  const answers = [await batch(url, VIEWS, VIEWS, VIEWS), await batch(url, VIEWS, VIEWS)];
  expect(answers.map(({ status }) => status)).toEqual([200, 429]);
});

test.each([
  ['MAX_TOKENS', { maxTokens: 20 }],
  ['MAX_FIELDS', { maxFields: 3 }],
  ['MAX_ALIASES', { maxAliases: 1 }],
  ['MAX_READS', { maxReads: 1 }],
])('%s counts the whole batch', async (setting, limits) => {
  const { url } = await serve({ limits });
  const [a, b] = ['a', 'b'].map((name) => `{ x: view(name: "${name}") { name } }`);
  expect((await batch(url, a)).results.map(codesOf)).toEqual([[]]);
  expectLimit((await batch(url, a, b)).results[1], setting);
});

test('a batch cannot ask for the schema twenty times over', async () => {
  const { url } = await serve({ limits: { maxAliases: 300 } });
  const { results } = await batch(url, ...Array(3).fill(getIntrospectionQuery()));
  expect(results[1].data.__schema.queryType.name).toBe('Query');
  expectLimit(results[2], 'MAX_ALIASES');
});

test('a secret of one operation is kept out of its error', async () => {
  const { url } = await serve();
  const query = 'query ($password: Int) { views(first: $password) { totalCount } }';
  const { text } = await batch(url, VIEWS, { query, variables: { password: 'correct-horse' } });
  expect([text.includes('[redacted]'), text.includes('horse')]).toEqual([true, false]);
});
