import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { Settings } from '../../src/cli/settings/read-settings.js';
import { serveConfig } from '../../src/cli/settings/serve-config.js';
import { ALL_SETTINGS } from '../../src/cli/settings/settings-table.js';
import { DEFAULT_GRID_LIMITS } from '../../src/wapi/options.js';
import { folderWith } from './run-cli.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const doc = read('docs/settings.md');
const rows = [...doc.matchAll(/^\| `([A-Z_]+)` *\| ([^|]*?) *\| ([^|]*?) *\|/gm)];
const NAMES = ALL_SETTINGS.map(({ name }) => name);

test('the page has one row for each setting, with its option', () => {
  const expected = ALL_SETTINGS.map(({ name, option }) => [
    name,
    option.startsWith('listen.') ? '' : `\`${option}\``,
  ]);
  expect(rows.map(([, name, option]) => [name, option]).sort()).toEqual(expected.sort());
});

test("the page's defaults are the code's", () => {
  const env = { WAPI_URL: 'gm.example.com', WAPI_USERNAME: 'a', WAPI_PASSWORD: 'b' };
  const DOTENV = `${folderWith({ empty: '' })}/empty`;
  const config = serveConfig(new Settings(ALL_SETTINGS, { DOTENV }, env));
  Object.assign(config.wapi, DEFAULT_GRID_LIMITS);
  const defaults = ALL_SETTINGS.filter(({ name }) => !(name in env))
    .map(({ name, option }) => [name, option.split('.').reduce((tree, key) => tree?.[key], config)])
    .filter(([, value]) => String(value ?? '') !== '')
    .map(([name, value]) => [name, `\`${value}\``]);
  const stated = Object.fromEntries(rows.map(([, name, , value]) => [name, value]));
  expect(stated).toMatchObject(Object.fromEntries(defaults));
});

test('the page names every command', () => {
  const commands = createProgram().commands.map((command) => command.name());
  expect(commands.filter((name) => !new RegExp(`^\\| \`(npm )?${name}\\b`, 'm').test(doc))).toEqual(
    [],
  );
});

test('.env.example names only settings', () => {
  const named = read('.env.example').match(/(?<=^#?)[A-Z_]+(?==)/gm);
  expect(NAMES).toEqual(expect.arrayContaining(named));
});
