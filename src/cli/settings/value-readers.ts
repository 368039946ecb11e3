import { parseSnapshot, parseSnapshotJson, type Snapshot } from '../../model/snapshot.js';
import { readTextFile } from '../read-text-file.js';

/**
 * Turns a setting's text into its option's value. Text that does not fit is passed on as it is,
 * for the option's own check to refuse.
 */
export type ValueReader = (text: string, name: string) => unknown;

export const asText: ValueReader = (text) => text.trim();

/** Spaces may be part of a password. */
export const asIs: ValueReader = (text) => text;

export const asWord: ValueReader = (text) => text.trim().toLowerCase();

export const asNumber: ValueReader = (text) => (/^\d+$/.test(text.trim()) ? Number(text) : text);

export const asFlag: ValueReader = (text) => {
  const word = text.trim().toLowerCase();
  if (['true', 'yes', 'on', '1'].includes(word)) return true;
  return ['false', 'no', 'off', '0'].includes(word) ? false : word;
};

export const asList: ValueReader = (text) => text.split(/[\s,]+/).filter(Boolean);

/** A scope may hold commas. */
export const asScopes: ValueReader = (text) => text.trim().split(/\s+/);

/** One `name key scope...` to a line, or between semicolons. */
export const asTokens: ValueReader = (text, setting) =>
  text
    .replace(/(?:^|\s)#.*/g, '')
    .split(/[\n;]/)
    .filter((entry) => entry.trim() !== '')
    .map((entry, index) => {
      const [name = '', key = '?', ...scopes] = entry.trim().split(/\s+/);
      if (name.endsWith(',') && key.endsWith(',')) {
        throw new Error(`${setting}, entry ${index + 1} must have no commas between its words.`);
      }
      return { name, key, scopes: scopes.map((scope) => scope.replace(/^["']|["']$/g, '')) };
    });

/** A word in quotes, a comment, the end of an entry, or a bare word. */
const ACCOUNT_PIECES = /(?:'([^'\n]*)'|"([^"\n]*)")(?![^\s;])|#.*|[\n;]|[^\s;]+/g;

/** One `name username password` to a line, or between semicolons. Any word may be in quotes. */
export const asAccounts: ValueReader = (text, setting) => {
  const entries: string[][] = [[]];
  for (const [piece, single, double] of text.matchAll(ACCOUNT_PIECES)) {
    if (piece === '\n' || piece === ';') entries.push([]);
    else if (!piece.startsWith('#')) entries.at(-1)?.push(single ?? double ?? piece);
  }
  return entries
    .filter((words) => words.length > 0)
    .map((words, index) => {
      const [name, username, password] = words;
      if (words.length === 3) return { name, username, password };
      throw new Error(
        `${setting}, entry ${index + 1} must be three words: a name, the grid's user name and its password. Put a word in quotes if it holds a space or a ";", or starts with "#".`,
      );
    });
};

export const asFileText: ValueReader = (path, name) => readTextFile(path.trim(), name);

export const asJsonFile: ValueReader = (path, name): unknown => {
  const text = readTextFile(path.trim(), name);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`${name} names "${path}", which is not valid JSON.`, { cause: error });
  }
};

export function readSnapshotFile(path: string, name: string): Snapshot {
  return parseSnapshot(readTextFile(path.trim(), name));
}

/**
 * Checked at once, so that a fault is reported with the others. At each reload it is only read:
 * the gateway checks it in steps, between which requests go on.
 */
export const asSnapshotFile: ValueReader = (path, name) => {
  const unused = [readSnapshotFile(path, name)];
  return () => unused.pop() ?? parseSnapshotJson(readTextFile(path.trim(), name));
};
