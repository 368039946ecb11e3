import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges } from 'graphql';

export const SDL_PATH = 'schema/schema.graphql';

/**
 * What the SDL in the work tree breaks of any form of it that was committed under a compatible
 * version. Every commit counts as a release, since the package can be installed from git.
 */
export function findBrokenPromises(repository: string): string[] {
  const git = (...args: string[]): string =>
    execFileSync('git', args, { cwd: repository, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const line = releaseLine(readFileSync(join(repository, 'package.json'), 'utf8'));
  const commits = git('log', '--first-parent', '--format=%H', '--', SDL_PATH, 'package.json');

  const earlierForms = new Set<string>();
  for (const commit of commits.split('\n').filter(Boolean)) {
    if (releaseLine(git('show', `${commit}:package.json`)) !== line) break;
    const blob = git('ls-tree', commit, SDL_PATH).split(/\s/)[2];
    if (blob) earlierForms.add(blob);
  }
  const present = buildSchema(readFileSync(join(repository, SDL_PATH), 'utf8'));
  const breaks = [...earlierForms].flatMap((blob) =>
    findBreakingChanges(buildSchema(git('show', blob), { assumeValid: true }), present),
  );
  return [...new Set(breaks.map(({ description }) => description))];
}

/** A version up to its first non-zero part, as npm's `^` has it: 0.3 for 0.3.1, and 2 for 2.1.0. */
function releaseLine(manifest: string): string | undefined {
  return /"version":\s*"((?:0\.)*\d+)/.exec(manifest)?.[1];
}
