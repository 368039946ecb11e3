import {
  didYouMean,
  entriesOf,
  nameMatcher,
  namesMeant,
  type PatternFaults,
} from './name-pattern.js';
import { objectName, pluralName } from './names.js';
import { KNOWN_TYPES } from './tables/known-types.js';
import { OWNER_OF_PART } from './tables/quirks.js';

export type TypeMatcher = (wapiType: string) => boolean;

/**
 * Matches WAPI types against a list such as `record:*,zone_*,!record:rpz:*`. An exclusion wins
 * wherever it stands, and a list of exclusions alone starts from all types.
 */
export function typeMatcher(list: string): TypeMatcher {
  const patterns = patternsOf(list);
  const included = patterns.filter((pattern) => !pattern.startsWith('!')).map(nameMatcher);
  const excluded = patterns
    .filter((pattern) => pattern.startsWith('!'))
    .map((pattern) => nameMatcher(pattern.slice(1)));
  return (wapiType) =>
    (included.length === 0 || included.some((matches) => matches(wapiType))) &&
    !excluded.some((matches) => matches(wapiType));
}

function patternsOf(list: string): string[] {
  const patterns = entriesOf(list);
  const bad = patterns.find((pattern) => !/^!?[a-z0-9_:*]+$/.test(pattern));
  if (bad === undefined) return patterns;
  throw new Error(
    `${JSON.stringify(bad)} is not a type pattern; write WAPI type names with "*" and a leading "!", as in "record:*,!record:rpz:*".`,
  );
}

/** The type whose scope and exposure govern this one: a host's addresses go with the host. */
export function governingType(wapiType: string): string {
  return OWNER_OF_PART.get(wapiType) ?? wapiType;
}

/** Which types a `WAPI_OBJECTS` list exposes. Global search has no objects of its own to hide. */
export function exposureMatcher(objects = ''): TypeMatcher {
  const matches = typeMatcher(objects);
  return (wapiType) => wapiType === 'search' || matches(governingType(wapiType));
}

/**
 * Finds the entries of a list that have no effect. A published type that this grid lacks is no
 * fault, so that one list can serve grids of several versions.
 */
export function checkTypePatterns(list: string, gridTypes: readonly string[] = []): PatternFaults {
  const types = [...new Set([...KNOWN_TYPES.keys(), ...gridTypes])];
  const faults: PatternFaults = { slips: [], unknown: [] };
  for (const entry of new Set(patternsOf(list))) {
    const pattern = entry.replace('!', '');
    const matched = types.filter(nameMatcher(pattern));
    const [first] = matched;
    if (first === undefined) {
      const meant = typesMeant(pattern, types);
      const fault = `"${pattern}" matches no WAPI type.`;
      if (meant.length > 0) faults.slips.push(`${fault} ${didYouMean(meant)}`);
      else faults.unknown.push(fault);
    } else if (entry !== pattern && matched.every((type) => OWNER_OF_PART.has(type))) {
      const owner = governingType(first);
      const matches = typeMatcher(list);
      const fault = `"${entry}" excludes nothing, since "${first}" goes with "${owner}".`;
      if (matches(owner)) faults.slips.push(`${fault} ${didYouMean([`!${owner}`])}`);
    }
  }
  return faults;
}

const spellingsByType = new Map<string, readonly string[]>();

/** People write a type's GraphQL name, its plural, or a record's type alone. */
export function typesMeant(pattern: string, types: readonly string[]): string[] {
  const spellingsOf = (type: string): [string, readonly string[]] => {
    let spellings = spellingsByType.get(type);
    if (!spellings) {
      const name = objectName(type);
      spellings = [type, name, pluralName(name), type.replace(/^record:/, '')];
      spellingsByType.set(type, spellings);
    }
    return [type, spellings];
  };
  // "records" for "record:*", or "rpz" for "record:rpz:*".
  const stem = pattern.replace(/s?(:?\*)?$/, '');
  const family = [`${stem}:*`, `record:${stem}:*`].find((each) => types.some(nameMatcher(each)));
  return family === undefined || types.includes(stem)
    ? namesMeant(pattern, new Map(types.map(spellingsOf)))
    : [family];
}
