// `npm run bench`: installs what only the benchmark needs, compiles it and the gateway, and runs it.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

const INSTALLED = 'bench/node_modules/.package-lock.json';

function prepare(command, cwd) {
  // Standard output is kept for the figures.
  const { status } = spawnSync(command, { cwd, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const changedAt = (file) => (existsSync(file) ? statSync(file).mtimeMs : 0);
if (changedAt(INSTALLED) < changedAt('bench/package-lock.json')) {
  prepare('npm ci --prefix . --ignore-scripts --no-audit --no-fund --loglevel=error', 'bench');
}
console.error('Compiling...');
prepare('node scripts/build.mjs');
prepare('node node_modules/typescript/bin/tsc -p bench');
await import('./dist/run.js');
