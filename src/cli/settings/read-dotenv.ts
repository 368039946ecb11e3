import { existsSync } from 'node:fs';
import { parse } from 'dotenv';
import { distance } from 'fastest-levenshtein';
import type { OptionFault } from '../../server/options/options-error.js';
import { readTextFile } from '../read-text-file.js';
import { ALL_SETTINGS, namesOf } from './settings-table.js';

const NAMES = ALL_SETTINGS.flatMap((setting) => [
  ...namesOf(setting),
  ...(setting.fallbacks ?? []),
]);

/** A name whose unquoted value has a `#` with no space before it. */
const CUT_VALUE = /^[ \t]*(?:export[ \t]+)?(\w+)[ \t]*=(?:[ \t]*[^\s'"`#](?:[^#\n]*[^\s#])?)?#/gm;

/** A slip in one of these names would leave the gateway more open than was meant. */
const GUARDS = ['READ_ONLY', 'DELETE_CASCADES', 'PERSISTED_OPERATIONS_ONLY'];

/** A blank line, a comment in any shell's manner, a section's title, or a shell command. */
const SETS_NOTHING = /^(?:$|[#;[]|\/\/|::|-- |(?:@?rem|echo|unset)\b)/i;

/** `export PORT HOST` hands on what earlier lines have set. */
const EXPORTS_NAMES = /^export(?: +[A-Z_]+)+$/;

/** As in `NODE_ENV=production READ_ONLY=true`. A bare `PORT=` may be part of another tool's value. */
const SECOND_NAME = /^(?:export\s+)?\w+=[^\s'"`#-]\S*\s+(?:export\s+)?(\w+_\w+)=/;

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
  const faults = [
    ...cutValues(text, path),
    ...misspeltNames(values, path),
    ...unreadLines(text, values, path),
  ];
  return { values, faults };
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
function misspeltNames(values: Dotenv['values'], path: string): OptionFault[] {
  return Object.keys(values).flatMap((option) => {
    const meant = settingMeant(option);
    if (meant === option || (meant === undefined && !option.startsWith('WAPI_'))) return [];
    const advice = meant === undefined ? '.' : `; did you mean ${meant}?`;
    return { option, problem: `in ${path} is not a setting${advice}` };
  });
}

function settingMeant(word: string): string | undefined {
  const lettersOf = (name: string): string => name.replace(/[^a-z]/gi, '').toUpperCase();
  const sorted = (name: string): string => Array.from(name).sort().join('');
  const letters = lettersOf(word);
  const isSlipOf = (name: string): boolean =>
    distance(name, letters) === 1 || sorted(name) === sorted(letters);
  return (
    NAMES.find((name) => lettersOf(name) === letters) ??
    GUARDS.find((name) => isSlipOf(lettersOf(name)))
  );
}

/**
 * dotenv passes over a line that it does not understand, such as `set READ_ONLY=true`. That is right
 * for the lines of other tools, and a fault for one of ours. No line is quoted: it may hold a secret.
 */
function unreadLines(text: string, values: Dotenv['values'], path: string): OptionFault[] {
  const lines = text.split('\n').map((line) => line.trim());
  const laterLinesOfValues = new Set(
    Object.values(values).flatMap((value) => value.split('\n').slice(1).map(withoutEnd)),
  );
  return lines.flatMap((line, index) => {
    const problem = laterLinesOfValues.has(withoutEnd(line))
      ? faultInQuotes(line)
      : faultOfLine(line, lines[index - 1] ?? '');
    return problem === undefined ? [] : { option: `Line ${index + 1} of ${path}`, problem };
  });
}

function withoutEnd(line: string): string {
  return line.trim().replace(/["'`](?:\s*#.*)?$/, '');
}

function settingOn(line: string): string | undefined {
  return Object.keys(parse(line)).find((name) => NAMES.includes(name));
}

function faultInQuotes(line: string): string | undefined {
  const name = settingOn(line);
  if (!name?.includes('_')) return undefined;
  return `sets ${name} inside the quotes of an earlier value: close them.`;
}

function faultOfLine(line: string, lineBefore: string): string | undefined {
  if (SETS_NOTHING.test(line) || EXPORTS_NAMES.test(line)) return undefined;
  if (Object.keys(parse(line)).length > 0) {
    const second = SECOND_NAME.exec(line)?.[1] ?? '';
    return NAMES.includes(second) ? `must give ${second} a line of its own.` : undefined;
  }
  const name = settingNamedIn(line);
  if (name !== undefined) return `is not understood: write it as ${name}=value.`;
  const continued = settingOn(lineBefore);
  if (continued === undefined) return undefined;
  return /[,\\]$/.test(lineBefore) || /^(?:[,!]|as:)/i.test(line)
    ? `seems to continue ${continued}: put the value on one line.`
    : undefined;
}

/** Words such as "host" and "port" also stand in notes, so those count in capitals only. */
function settingNamedIn(line: string): string | undefined {
  const words = line.match(/(?<![\w${.-])-*[a-z][\w-]*/gi) ?? [];
  return [...words, /^[^=]*(?==)/.exec(line)?.[0] ?? '']
    .map((word) => ({ word, name: settingMeant(word) }))
    .find(({ word, name }) => name === word || name?.includes('_'))?.name;
}
