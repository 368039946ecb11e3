export type TypeMatcher = (wapiType: string) => boolean;

/**
 * Matches WAPI types against a list such as `record:*,zone_*,!record:rpz:*`. An exclusion wins
 * wherever it stands, and a list of exclusions alone starts from all types.
 */
export function typeMatcher(list: string): TypeMatcher {
  const patterns = list
    .split(',')
    .map((pattern) => pattern.trim().toLowerCase())
    .filter(Boolean);
  const bad = patterns.find((pattern) => !/^!?[a-z0-9_:*]+$/.test(pattern));
  if (bad !== undefined) {
    throw new Error(
      `${JSON.stringify(bad)} is not a type pattern; write WAPI type names with "*" and a leading "!", as in "record:*,!record:rpz:*".`,
    );
  }
  const included = patterns.filter((pattern) => !pattern.startsWith('!'));
  const excluded = patterns.filter((pattern) => pattern.startsWith('!'));
  const includes = toRegExp(included.length > 0 ? included : ['*']);
  const excludes = toRegExp(excluded.map((pattern) => pattern.slice(1)));
  return (wapiType) => includes.test(wapiType) && !excludes.test(wapiType);
}

function toRegExp(patterns: readonly string[]): RegExp {
  return new RegExp(`^(?:${patterns.join('|').replace(/\*+/g, '.*')})$`);
}
