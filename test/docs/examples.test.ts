import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { buildSchema, parse, validate } from 'graphql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startTestGateway, type TestGateway } from '../support/gateway.js';
import { graphqlExamples, isVacuous, needsVariables } from './graphql-examples.js';

const inRepo = (path: string) => new URL(`../../${path}`, import.meta.url);
const read = (path: string) => readFileSync(inRepo(path), 'utf8');

const pages = ['README.md', ...readdirSync(inRepo('docs')).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith('.md') && existsSync(inRepo(path)))
  .map((path) => [path, graphqlExamples(read(path))] as const)
  .filter(([, examples]) => examples.length > 0);

// A page's examples run in order on one grid, so a later one may build on an earlier one.
describe.each(pages)('%s', (_path, examples) => {
  let grid: TestGateway;
  beforeAll(async () => {
    grid = await startTestGateway();
  });
  afterAll(() => grid.close());

  it.each(examples)('the example at line $line works', async ({ source, answer }) => {
    if (needsVariables(source)) {
      // Its values come from outside GraphQL, such as the answer of a file route.
      const schema = buildSchema(read('schema/schema.graphql'), { assumeValid: true });
      expect(validate(schema, parse(source))).toEqual([]);
      return;
    }
    const { data, errors } = await grid.run(source);
    expect(errors).toEqual([]);
    for (const [field, value] of Object.entries(data)) {
      expect(isVacuous(value), `"${field}" shows nothing`).toBe(false);
    }
    if (answer !== undefined) expect(data).toMatchObject(JSON.parse(answer));
  });
});
