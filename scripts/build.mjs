// Compiles src/ into an empty dist/, so that no file of an earlier build can be packed.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';

const COMPILER = 'node_modules/typescript/bin/tsc';

// npm runs `prepare` after `npm ci --omit=dev` too, where there is nothing to compile with.
if (process.env.npm_lifecycle_event === 'prepare' && !existsSync(COMPILER)) process.exit(0);

rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [COMPILER, '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});
if (status !== 0) process.exit(status ?? 1);
chmodSync('dist/cli/main.js', 0o755);
