import { expect, test } from 'vitest';
import { MOST_ERRORS } from '../../src/graphql/error-limit.js';
import { codesOf, serve } from './serve.js';

const listing = (where, variables = '') =>
  `query ${variables} { views(where: ${where}) { totalCount } }`;

test.each([
  [listing('{ name: "x" }'), undefined, '{ eq: "x" }'],
  [listing('{ isDefault: true }'), undefined, '{ eq: true }'],
  [listing('{ name: ["x", "y"] }'), undefined, '{ in: ["x", "y"] }'],
  [listing('$w', '($w: ViewWhere)'), { w: { name: 'x' } }, '{ eq: "x" }'],
  [listing('{ name: $n }', '($n: String!)'), { n: 'x' }, '{ eq: $n }'],
  [listing('{ name: $n }', '($n: [String!])'), { n: ['x'] }, '{ in: $n }'],
])('%s with %j is shown %s', async (query, variables, advice) => {
  const { post } = await serve();
  expect((await post(query, { variables })).errors[0].message).toContain(advice);
});

test.each(['{ viewz }', '{ node(id: "x") { id } }'])(
  '%s is located in a long document',
  async (query) => {
    const { post } = await serve();
    const { errors } = await post('\n'.repeat(100_000) + query);
    expect(errors[0].locations).toEqual([{ line: 100_001, column: 3 }]);
  },
);

test('errors past the limit are left out, and one error says so', async () => {
  const { post, simulator } = await serve({ auth: { mode: 'none', scopes: ['read:view'] } });
  for (let index = 0; index < 50; index += 1) simulator.seed('view', { name: `v${index}` });
  const fields = Array.from(
    { length: 200 },
    (_, index) => `z${index}: zones(first: 1) { totalCount }`,
  );
  const answer = await post(`{ views { nodes { name ${fields.join(' ')} } } }`);
  expect(codesOf(answer)).toEqual([...Array(MOST_ERRORS).fill('FORBIDDEN'), 'LIMIT_EXCEEDED']);
  expect(answer.data.views.nodes[50]).toMatchObject({ name: expect.any(String), z199: null });
});
