import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runAtOnce } from '../../src/model/pausable.js';
import { serializing } from '../../src/server/execution/large-json.js';
import { serve } from './serve.js';

const leaf = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constant(undefined), fc.date());
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.tuple(leaf, fc.nat(4000)).map(([entry, length]) => Array(length).fill(entry)),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('a', '"', '__proto__', 'toJSON', 'é'), tie('value')),
  ),
}));

test('a value written in pieces is what JSON.stringify gives', () => {
  const agrees = (data) => runAtOnce(serializing({ data })).toString() === JSON.stringify({ data });
  fc.assert(fc.property(value, agrees), { seed: 7, numRuns: 200 });
});

test('lists in lists leave room for other work, however short each is', () => {
  const cube = Array(50).fill(Array(50).fill(Array(50).fill('x')));
  expect([...serializing(cube)].length).toBeGreaterThan(50);
});

test('a large result keeps its errors, and the headers that a plugin gives it', async () => {
  const extendSchema = (builder) =>
    builder.queryField('many', (t) => t.intList({ resolve: () => Array(5000).fill(1) }));
  const onExecutionResult = ({ result, setResult }) =>
    setResult({ ...result, extensions: { http: { headers: { etag: 'x' } } } });
  const { post } = await serve({ extendSchema, plugins: [{ onExecutionResult }] });
  const { status, headers, data, errors, extensions } = await post('{ many node(id: "x") { id } }');
  expect([status, headers.etag, data.many.length, errors.length]).toEqual([200, 'x', 5000, 1]);
  expect(extensions).toBeUndefined();
});
