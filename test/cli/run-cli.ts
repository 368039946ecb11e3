import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CATALOG = join(ROOT, 'schema/catalog.json');
const TSX = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

/** A folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'wapi-graphql-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Starts a program in a process group of its own, which ends with the test. */
export function start(command, args, options) {
  const child = spawn(command, args, { detached: true, ...options });
  const seen = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => (seen[stream] += text));
  }
  let hasEnded = false;
  const ended = once(child, 'close').then(([code]) => {
    hasEnded = true;
    return { code, ...seen };
  });
  onTestFinished(async () => {
    if (!hasEnded) process.kill(-child.pid, 'SIGKILL');
    await ended;
  });

  /** Resolves to the first match on standard output, and rejects if the program ends without. */
  const waitFor = async (pattern) => {
    while (!pattern.test(seen.stdout)) {
      if (hasEnded) throw new Error(`It ended without ${pattern}:\n${seen.stdout}${seen.stderr}`);
      await Promise.race([once(child.stdout, 'data'), ended]);
    }
    return pattern.exec(seen.stdout)[0];
  };
  const url = () => waitFor(/https?:\/\/[\d.]+:\d+[\w/]*\/graphql/);
  return { child, seen, ended, waitFor, url };
}

/** Runs the command line from source, with none of the developer's own settings. */
export function cli(args, { env, cwd = folderWith(), nodeFlags = [] } = {}) {
  const main = join(ROOT, 'src/cli/main.ts');
  return start(process.execPath, [...nodeFlags, '--import', TSX, main, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
  });
}

/** Settings for a gateway with no login, on a free port. */
export function settingsFor({ url }) {
  return {
    WAPI_URL: url,
    WAPI_USERNAME: 'admin',
    WAPI_PASSWORD: 'infoblox',
    AUTH: 'none',
    PORT: '0',
  };
}
