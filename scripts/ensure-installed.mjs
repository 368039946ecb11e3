// Lets `npm start` and `npm test` work in a fresh clone. It runs before anything is installed, so
// it may use nothing but Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

function readJson(path) {
  const file = new URL(path, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`wapi-graphql needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

const isInstalled = Object.entries(readJson('package-lock.json').packages).every(
  ([path, { version, optional }]) =>
    path === '' || optional || readJson(`${path}/package.json`)?.version === version,
);

if (!isInstalled) {
  console.error('Installing dependencies...');
  // `npm pack --dry-run` and `npm install --global` pass their flags on through the environment.
  const command =
    'npm install --include=dev --no-save --ignore-scripts --no-audit --no-fund --loglevel=error --dry-run=false --global=false';
  // Standard output is the caller's: `npm pack` prints the name of its file there.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  process.exitCode = status ?? 1;
}
