import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonBytes } from '../../src/server/http/json-bytes.js';

const leaf = fc.oneof(
  fc.jsonValue({ maxDepth: 1, stringUnit: 'binary' }),
  fc.constantFrom(undefined, '\ud83d'),
);
const list = fc
  .tuple(fc.constantFrom(0, 1, 100, 101, 200, 250), fc.array(leaf, { minLength: 1 }))
  .map(([length, entries]) => Array.from({ length }, (_, at) => entries[at % entries.length]));
const objectOf = (member) => fc.dictionary(fc.string({ unit: 'binary' }), member, { maxKeys: 4 });

test('long lists, written in pieces, give the very bytes of JSON.stringify', () => {
  const answer = objectOf(fc.oneof(leaf, list, objectOf(fc.oneof(leaf, list))));
  fc.assert(
    fc.property(answer, (value) => {
      expect(jsonBytes(value).toString()).toBe(JSON.stringify(value));
    }),
    { seed: 1, numRuns: 200 },
  );
});
