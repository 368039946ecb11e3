import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as library from '../../src/index.js';

const page = readFileSync(new URL('../../docs/simulator.md', import.meta.url), 'utf8');
const AsyncFunction = (async () => {}).constructor;

it('describes every switch', () => {
  const missing = Object.keys(library.DEFAULT_BEHAVIOUR).filter(
    (name) => !page.includes(`${name}\``),
  );
  expect(missing).toEqual([]);
});

it.each([...page.matchAll(/```js\n(.+?)```/gs)].map(([, code]) => code))(
  'runs example %#',
  async (code) => {
    const body = code.replace(/^import (.+) from 'wapi-graphql';/, 'const $1 = library;');
    await expect(new AsyncFunction('library', body)(library)).resolves.toBeUndefined();
  },
);
