import { Option, type Command } from 'commander';
import { namesOf, type Setting } from './settings-table.js';
import { asFlag } from './value-readers.js';

/** Gives a command a flag for each setting: `--wapi-url` for `WAPI_URL`. */
export function addSettingFlags(command: Command, settings: readonly Setting[]): void {
  command.option('--dotenv <file>', 'read settings from this file instead of .env');
  for (const setting of settings) {
    const name = namesOf(setting).at(-1) ?? setting.name;
    const value = name.endsWith('_FILE') ? '<file>' : '<value>';
    const flag = `--${name.toLowerCase().replaceAll('_', '-')}`;
    const option = new Option(`${flag} ${setting.read === asFlag ? '[true|false]' : value}`, name);
    command.addOption(option.helpGroup('Settings, with their variables:'));
  }
}

/** The flags that were given, by the names of their variables. */
export function givenFlags(command: Command): Record<string, string> {
  const given = Object.entries(command.opts<Record<string, string | true>>());
  return Object.fromEntries(
    given.map(([key, value]) => [key.replace(/[A-Z]/g, '_$&').toUpperCase(), String(value)]),
  );
}
