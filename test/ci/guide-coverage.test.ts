import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
const span = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, offset) => first + offset);

/** The examples that titles such as "[ex. 11-12, 14]" name. */
function examplesIn(source: string) {
  return [...source.matchAll(/\[ex\. ([\d, -]+)\]/g)]
    .flatMap(([, spans]) => spans.split(','))
    .map((text) => text.split('-').map(Number))
    .flatMap(([first, last = first]) => span(first, last));
}

it("has a test for each of the guide's curl examples", () => {
  const examples = read('../../../shared/wapi/guide.txt').match(/curl -k/g).length;
  const tested = readdirSync(new URL('../guide/', import.meta.url))
    .filter((name) => name.endsWith('.test.ts'))
    .flatMap((name) => examplesIn(read(`../guide/${name}`)));
  expect(new Set(tested)).toEqual(new Set(span(1, examples)));
});
