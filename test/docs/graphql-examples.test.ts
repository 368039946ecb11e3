import { expect, it } from 'vitest';
import { graphqlExamples, isVacuous, needsVariables } from './graphql-examples.js';

const block = (language: string, text: string) => `\`\`\`${language}\n${text}\n\`\`\`\n`;

it('takes a json block as the answer only when it follows at once', () => {
  const page = [
    block('graphql', '{ a }'),
    block('json', '1'),
    block('graphql', '{ b }'),
    'Settings:\n',
    block('json', '2'),
  ].join('\n');
  expect(graphqlExamples(page)).toEqual([
    { line: 1, source: '{ a }\n', answer: '1\n' },
    { line: 9, source: '{ b }\n', answer: undefined },
  ]);
});

it.each([
  ['query ($id: ID!) { a }', true],
  ['query ($id: ID! = "x", $after: String) { a }', false],
])('tells whether %s needs variables', (source, needs) => {
  expect(needsVariables(source)).toBe(needs);
});

it.each([
  [{ host: null }, true],
  [{ hosts: { totalCount: 0, nodes: [], pageInfo: { hasNextPage: false } } }, true],
  [{ hosts: { totalCount: 2 } }, false],
  [{ hosts: { nodes: [{ disable: false }] } }, false],
])('tells whether %j is vacuous', (data, vacuous) => {
  expect(isVacuous(data)).toBe(vacuous);
});
