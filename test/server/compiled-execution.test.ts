import { compileQuery } from 'graphql-jit';
import { beforeEach, expect, test, vi } from 'vitest';
import { CREATE_VIEW, serve, VIEWS } from './serve.js';

// An earlier file in this worker may have loaded the gateway with the unwatched compiler.
vi.hoisted(() => vi.resetModules());
vi.mock('graphql-jit', { spy: true });
beforeEach(() => void compileQuery.mockClear());

test.each([
  [true, 3, 0],
  [true, 6, 1],
  ['always', 1, 1],
  [false, 6, 0],
])('with jit %s, %i runs compile %i times', async (jit, runs, compilations) => {
  const { post } = await serve({ jit });
  for (let run = 0; run < runs; run += 1) expect((await post(VIEWS)).errors).toBeUndefined();
  expect(compileQuery).toHaveBeenCalledTimes(compilations);
});

test.each([
  ['a mutation', CREATE_VIEW],
  [
    'a query that multiplies over an interface',
    `{ nodes(ids: []) { ${'abcdefghijklmnopqrstuvwxyz'.replace(/./g, '$&: id ')} } }`,
  ],
])('%s is not compiled', async (_name, query) => {
  const { post } = await serve({ jit: 'always', objects: undefined });
  expect((await post(query)).errors).toBeUndefined();
  expect(compileQuery).not.toHaveBeenCalled();
});

const FRAGMENTS = `query ($on: Boolean!, $off: Boolean!) {
  a: views { nodes { ...Name @skip(if: $on) ...Name @skip(if: $off) id @include(if: $off) } }
  b: views @include(if: $on) { nodes { ... @include(if: $off) { ...Name } isDefault } }
  b: views @include(if: $off) { totalCount }
} fragment Name on View { name comment }`;

test.each([
  ['skipped fragments', FRAGMENTS, { on: true, off: false }],
  ['the same fragments the other way', FRAGMENTS, { on: false, off: true }],
  ['an error in one field', '{ node(id: "nonsense") { id } views { totalCount } }'],
  ['aliases that JavaScript knows', '{ __proto__: views { constructor: totalCount } }'],
  [
    'variables that JavaScript knows',
    'query ($toString: Int) { views(first: $toString) { totalCount } }',
  ],
  [
    'a single value for a list',
    'query ($n: [String!]) { views(where: { name: { in: $n } }) { nodes { name } } }',
    { n: 'default' },
  ],
  [
    'an absent variable in an object',
    'query ($n: String) { views(where: { name: { eq: $n } }) { nodes { name } } }',
  ],
  [
    'an absent variable in a list',
    'query ($n: String = "default") { views(where: { name: { in: [$n, "x"] } }) { nodes { name } } }',
  ],
  [
    'a null variable in a list',
    'query ($n: String = "a") { views(where: { name: { in: [$n] } }) { totalCount } }',
    { n: null },
  ],
  [
    'a variable in a list',
    'query ($n: String!) { views(where: { name: { in: [$n, "x"] } }) { nodes { name } } }',
    { n: 'default' },
  ],
  [
    'a variable in a single value for a list',
    'query ($n: String!) { views(where: { extattrs: { name: $n, eq: "x" } }) { totalCount } }',
    { n: 'Site' },
  ],
  [
    'a list for a scalar',
    'query ($n: String!) { views(where: { extattrs: [{ name: $n, eq: ["x"] }] }) { totalCount } }',
    { n: 'x' },
  ],
  ['a default inside a literal', '{ views(orderBy: { field: NAME }) { nodes { name } } }'],
  [
    'a default inside a variable',
    'query ($o: [ViewOrderBy!]) { views(orderBy: $o) { nodes { name } } }',
    { o: { field: 'NAME' } },
  ],
  [
    'a required variable left to its default',
    'query ($n: String! = "default") { view(name: $n) { name } }',
  ],
  ['an absent argument', 'query ($n: Int) { views(first: $n) { nodes { name } } }'],
  ['a null argument', 'query ($n: Int) { views(first: $n) { nodes { name } } }', { n: null }],
  [
    'an input object',
    'query ($w: ViewWhere) { views(where: $w) { nodes { name } } }',
    { w: { name: { eq: 'default' } } },
  ],
  [
    'text that looks like code',
    String.raw`query ($n: String = "'\"\\\u2028$\{a}") { a: view(name: $n) { id } b: view(name: "'\"\\\n$& */") { id } }`.replace(
      '$\\{',
      '${',
    ),
  ],
])(
  '%s: compiled and interpreted agree, in answer and in calls',
  async (_name, query, variables) => {
    const outcomes = [];
    for (const jit of ['always', false]) {
      const { post, simulator } = await serve({ jit });
      const { text, data } = await post(query, { variables });
      expect(data).toBeDefined();
      outcomes.push({ text, calls: simulator.calls });
    }
    expect(outcomes[0]).toEqual(outcomes[1]);
  },
);
