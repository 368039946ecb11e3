import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges } from 'graphql';

export const SDL_PATH = 'schema/schema.graphql';

/**
 * What the SDL in the work tree breaks of any released form of it. Every commit from version 0.1.0
 * on counts as a release, since the package can be installed from git.
 */
export function findBrokenPromises(repository: string): string[] {
  const git = (...args: string[]): string =>
    execFileSync('git', args, { cwd: repository, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const commits = git('log', '--first-parent', '--format=%H', '--', SDL_PATH, 'package.json');

  const earlierForms = new Set<string>();
  for (const commit of commits.split('\n').filter(Boolean)) {
    if (/"version":\s*"0\.0\./.test(git('show', `${commit}:package.json`))) break;
    const blob = git('ls-tree', commit, SDL_PATH).split(/\s/)[2];
    if (blob) earlierForms.add(blob);
  }
  const present = buildSchema(readFileSync(join(repository, SDL_PATH), 'utf8'));
  const breaks = [...earlierForms].flatMap((blob) =>
    findBreakingChanges(buildSchema(git('show', blob), { assumeValid: true }), present),
  );
  return [...new Set(breaks.map(({ description }) => description))];
}
