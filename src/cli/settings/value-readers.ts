import { parseSnapshot, type Snapshot } from '../../model/snapshot.js';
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

export const asNumber: ValueReader = (text) => (/^\s*\d+\s*$/.test(text) ? Number(text) : text);

export const asFlag: ValueReader = (text) => {
  const word = text.trim().toLowerCase();
  if (['true', 'yes', 'on', '1'].includes(word)) return true;
  return ['false', 'no', 'off', '0'].includes(word) ? false : word;
};

export const asList: ValueReader = (text) => text.split(/[\s,]+/).filter(Boolean);

/** A scope may hold commas. */
export const asScopes: ValueReader = (text) => text.trim().split(/\s+/);

/** One `name key scope...` to a line, or between semicolons. */
export const asTokens: ValueReader = (text) =>
  text
    .replace(/(?:^|\s)#.*/g, '')
    .split(/[\n;]/)
    .filter((entry) => entry.trim() !== '')
    .map((entry) => {
      const [name, key = '?', ...scopes] = entry.trim().split(/\s+/);
      return { name, key, scopes };
    });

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

/** Read at once, so that a fault is reported with the others, and again at each reload. */
export const asSnapshotFile: ValueReader = (path, name) => {
  const unused = [readSnapshotFile(path, name)];
  return () => unused.pop() ?? readSnapshotFile(path, name);
};
