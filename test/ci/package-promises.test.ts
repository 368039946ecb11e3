import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findBrokenPromises, SDL_PATH } from '../../scripts/broken-promises.js';
import { commitAll } from './package-checkout.js';
import { folderWith } from '../cli/run-cli.js';

test.each([
  ['an added field', ['0.1.0 a', '0.1.0 a b'], []],
  ['a removed field', ['0.1.0 a b', '0.1.1 a'], ['Query.b was removed.']],
  [
    'a removal some commits ago',
    ['0.1.0 a', '0.1.0 a b', '0.1.0 a', '0.1.0 a c'],
    ['Query.b was removed.'],
  ],
  ['a removal with a new version', ['0.1.0 a b', '1.0.0 a'], ['Query.b was removed.']],
  ['a removal before the first release', ['0.0.1 a b', '0.0.1 a', '0.1.0 a'], []],
])('%s', (_name, history, breaks) => {
  const repository = folderWith();
  mkdirSync(join(repository, 'schema'));
  for (const [version, ...fields] of history.map((commit) => commit.split(' '))) {
    writeFileSync(join(repository, 'package.json'), JSON.stringify({ version }));
    writeFileSync(join(repository, SDL_PATH), `type Query { ${fields.join(': ID ')}: ID }`);
    commitAll(repository);
  }
  expect(findBrokenPromises(repository)).toEqual(breaks);
});
