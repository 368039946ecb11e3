import { distance } from 'fastest-levenshtein';

// What the lists of types and of hidden fields share: their patterns, and the hunt for slips in them.

export type NameMatcher = (name: string) => boolean;

/** What is wrong with the entries of a list that match nothing, in whole sentences. */
export interface PatternFaults {
  /** Entries that resemble a name, and so do not do what their author believes. */
  readonly slips: string[];
  readonly unknown: string[];
}

const SUGGESTIONS = 3;

/** The entries of a list with commas between, in lower case as all WAPI names are. */
export function entriesOf(list: string): string[] {
  return list
    .split(',')
    .map((entry) => entry.trim().toLowerCase())
    .filter(Boolean);
}

/** `*` stands for any text. A regular expression would backtrack on a pattern with many of them. */
export function nameMatcher(pattern: string): NameMatcher {
  const [start = '', ...middle] = pattern.split('*');
  const end = middle.pop();
  if (end === undefined) return (name) => name === pattern;
  return (name) => {
    let position = start.length;
    for (const part of middle) {
      const found = name.indexOf(part, position);
      if (found < 0) return false;
      position = found + part.length;
    }
    return name.startsWith(start) && name.endsWith(end) && position <= name.length - end.length;
  };
}

/**
 * The names that a pattern, which matches none of them, was probably meant for. `spellings` gives
 * each name with all that people call it. Case and punctuation are ignored, and then a typing error.
 */
export function namesMeant(
  pattern: string,
  spellings: ReadonlyMap<string, readonly string[]>,
): string[] {
  const wanted = lettersOf(pattern);
  const having = (fits: NameMatcher): string[] =>
    [...spellings].filter(([, each]) => each.map(lettersOf).some(fits)).map(([name]) => name);
  const same = having(nameMatcher(wanted));
  if (same.length > 0) return same;
  const stem = wanted.replace(/\*+$/, '');
  if (stem.includes('*')) return [];
  const isNear = (errors: number): NameMatcher =>
    stem === wanted
      ? (name) => isMistyped(stem, name, errors)
      : (name) =>
          [-1, 0, 1].some((more) => isMistyped(stem, name.slice(0, stem.length + more), errors));
  const near = stem.length >= 4 ? having(isNear(1)) : [];
  return near.length === 0 && stem.length >= 8 ? having(isNear(2)) : near;
}

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9*]/g, '');
}

/** Two letters that changed places count as one error. */
function isMistyped(typed: string, name: string, errors: number): boolean {
  if (Math.abs(typed.length - name.length) > errors) return false;
  const edits = distance(typed, name);
  const sorted = (text: string): string => text.split('').sort().join('');
  return edits <= errors || (edits === 2 && sorted(typed) === sorted(name));
}

export function didYouMean(names: readonly string[]): string {
  const shown = names.slice(0, SUGGESTIONS).map((name) => `"${name}"`);
  return `Did you mean ${shown.join(' or ')}${names.length > SUGGESTIONS ? ', or the like' : ''}?`;
}

/** Throws on the slips in a setting, and warns of its other entries that match nothing. */
export function refuseSlips(
  setting: string,
  { slips, unknown }: PatternFaults,
  onWarning: ((message: string) => void) | undefined,
): void {
  if (slips.length > 0) throw new Error(`${setting}: ${slips.join(' ')}`);
  for (const message of unknown) onWarning?.(`${setting}: ${message}`);
}
