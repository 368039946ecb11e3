import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT, start } from '../cli/run-cli.js';

export const INSTALL_TIMEOUT_MS = 600_000;

/** The user's environment, less what `npm run` and vitest add, which would lead back to ROOT. */
export const OUTSIDE_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(package|lifecycle|command|config_(local_prefix|loglevel))|VITEST|NODE_ENV|WAPI_|INFOBLOX_|BASE_URL)/.test(
          name,
        ),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.startsWith(ROOT))
    .join(delimiter),
};

export function commitAll(cwd) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  execFileSync('git', ['init', '--quiet'], { cwd, stdio: 'ignore' });
  execFileSync('git', ['add', '--all'], { cwd });
  execFileSync('git', [...identity, 'commit', '--quiet', '--no-gpg-sign', '--message', 'Test'], {
    cwd,
  });
}

/** Makes `folder` what a fresh clone would be, were the work tree committed. */
export function copyCheckout(folder) {
  const list = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const file of execFileSync('git', list, { cwd: ROOT, encoding: 'utf8' }).split('\0')) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  return folder;
}

/** Resolves to the standard output of a shell command, which must succeed. */
export async function run(command, cwd, env = OUTSIDE_ENV) {
  const { code, stdout, stderr } = await start('sh', ['-c', command], { cwd, env }).ended;
  if (code !== 0) throw new Error(`"${command}" exited with ${code}:\n${stdout}${stderr}`);
  return stdout.trim();
}
