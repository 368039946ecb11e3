// The recordings and Infoblox's guide may not be copied into this repository, so the checks that
// read them run only where the folder is beside it. Run as a program, this says what is skipped.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);

export function testsToSkip() {
  if (existsSync(new URL('../shared', root))) return [];
  return readdirSync(new URL('test/ci', root))
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => `test/ci/${name}`)
    .filter((path) => readFileSync(new URL(path, root), 'utf8').includes('../shared'));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const skipped = testsToSkip();
  if (skipped.length === 0) console.log('Nothing was skipped.');
  else console.log(`There is no ../shared, so these were skipped:\n  ${skipped.join('\n  ')}`);
}
