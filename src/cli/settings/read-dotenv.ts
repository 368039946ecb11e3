import { existsSync } from 'node:fs';
import { parse } from 'dotenv';
import type { OptionFault } from '../../server/options/options-error.js';
import { readTextFile } from '../read-text-file.js';
import { ALL_SETTINGS, namesOf } from './settings-table.js';

const NAMES = ALL_SETTINGS.flatMap((setting) => [
  ...namesOf(setting),
  ...(setting.fallbacks ?? []),
]);

/** A name whose unquoted value has a `#` with no space before it. */
const CUT_VALUE = /^[ \t]*(?:export[ \t]+)?(\w+)[ \t]*=(?:[ \t]*[^\s'"`#](?:[^#\n]*[^\s#])?)?#/gm;

export interface Dotenv {
  readonly values: Readonly<Record<string, string>>;
  readonly faults: readonly OptionFault[];
}

/**
 * Reads the file that `--dotenv` names, or else `.env` if there is one. An unreadable file throws,
 * since every setting in it would otherwise be reported as missing.
 */
export function readDotenv(namedPath: string | undefined): Dotenv {
  if (namedPath === undefined && !existsSync('.env')) return { values: {}, faults: [] };
  const path = namedPath ?? '.env';
  const text = readTextFile(
    path,
    namedPath === undefined ? 'The default for --dotenv' : '--dotenv',
  );
  const values = parse(text);
  return { values, faults: [...cutValues(text, path), ...misspeltNames(values, path)] };
}

/** Tools differ on whether such a `#` starts a comment, and half a password is a failed login. */
function cutValues(text: string, path: string): OptionFault[] {
  return [...text.matchAll(CUT_VALUE)]
    .map(([, name = '']) => name)
    .filter((name) => NAMES.includes(name))
    .map((option) => ({
      option,
      problem: `has a "#" in ${path}: put the value in single quotes.`,
    }));
}

/** Other tools share the file, so only a name that was clearly meant for the gateway counts. */
function misspeltNames(values: Readonly<Record<string, string>>, path: string): OptionFault[] {
  const letters = (name: string): string => name.replace(/[^a-z]/gi, '').toUpperCase();
  return Object.keys(values).flatMap((option) => {
    const meant = NAMES.find((name) => letters(name) === letters(option));
    if (meant === option || (meant === undefined && !option.startsWith('WAPI_'))) return [];
    const advice = meant === undefined ? '.' : `; did you mean ${meant}?`;
    return { option, problem: `in ${path} is not a setting${advice}` };
  });
}
