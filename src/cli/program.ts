import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import { ASSUMPTIONS } from '../simulator/behaviour.js';
import type { DoctorFlags } from './commands/doctor.js';
import type { SimulateFlags } from './commands/simulate.js';
import { Settings } from './settings/read-settings.js';
import { addSettingFlags, givenFlags } from './settings/setting-flags.js';
import {
  ALL_SETTINGS,
  DEMO_SETTINGS,
  GRID_SETTINGS,
  OBJECTS_SETTING,
  SHAPE_SETTINGS,
  SNAPSHOT_SETTING,
  type Setting,
} from './settings/settings-table.js';

const manifest = z
  .object({ name: z.string(), version: z.string(), description: z.string() })
  .parse(createRequire(import.meta.url)('../../package.json'));

const CONFIG_FLAG = [
  '--config <file>',
  'a module that exports the options plugins and extendSchema',
] as const;

const DOCTOR_SETTINGS = [
  ...GRID_SETTINGS,
  ...SHAPE_SETTINGS.filter(({ option }) =>
    ['objects', 'hiddenFields', 'readOnly'].includes(option),
  ),
];

/** Each command's code is loaded when it runs, which keeps `--help` and start-up quick. */
export function createProgram(): Command {
  const program = new Command(manifest.name)
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText('after', '\nSettings come from flags, the environment or .env, in that order.');
  const add = (
    name: string,
    table: readonly Setting[],
    run: (settings: Settings, command: Command) => Promise<void>,
  ): Command => {
    const command = program.command(name, { hidden: name === 'start' });
    addSettingFlags(command, table);
    return command.action(() => run(new Settings(table, givenFlags(command)), command));
  };
  const serve = async (settings: Settings): Promise<void> =>
    (await import('./commands/serve.js')).serve(settings);
  const demo = async (settings: Settings): Promise<void> =>
    (await import('./commands/demo.js')).demo(settings);

  add('serve', ALL_SETTINGS, serve)
    .description('serve a grid at /graphql')
    .option(...CONFIG_FLAG);

  add('demo', DEMO_SETTINGS, demo)
    .description('serve a simulated grid, on loopback, with no login')
    .option(...CONFIG_FLAG);

  add('start', ALL_SETTINGS, (settings, command) =>
    settings.has('wapi.url')
      ? serve(settings)
      : demo(new Settings(DEMO_SETTINGS, givenFlags(command))),
  )
    .description('for npm start: serve when WAPI_URL is set, and otherwise demo')
    .option(...CONFIG_FLAG);

  program
    .command('simulate')
    .description('run the WAPI simulator alone')
    .option('--port <number>', 'the port on loopback; 0 for any', numberUpTo(65_535), 8080)
    .option('--tls', 'serve HTTPS, with a self-signed certificate')
    .option('--catalog <file>', 'serve the object types of this snapshot')
    .option('--empty', 'start without the sample data')
    .option('--hosts <number>', 'add this many hosts', numberUpTo(1_000_000), 0)
    .option('--latency <ms>', 'delay every call', numberUpTo(600_000), 0)
    .option('--member-latency <ms>', 'delay each member of a /request', milliseconds, 0)
    .option('--workers <number>', 'serve this many calls at a time', numberUpTo(10_000, 1))
    .option('--contrary', 'play every unknown about a grid the other way')
    .addOption(
      new Option('--break <assumption...>', 'break what doctor --write checks').choices(
        ASSUMPTIONS,
      ),
    )
    .action(async (flags: SimulateFlags) =>
      (await import('./commands/simulate.js')).simulate(flags),
    );

  add('introspect', [...GRID_SETTINGS, OBJECTS_SETTING], async (settings, command) =>
    (await import('./commands/introspect.js')).introspect(
      settings,
      command.opts<{ out: string }>().out,
    ),
  )
    .description("save the grid's _schema as a snapshot")
    .requiredOption('--out <file>', 'where to save it');

  add(
    'schema',
    [...GRID_SETTINGS, SNAPSHOT_SETTING, ...SHAPE_SETTINGS],
    async (settings, command) =>
      (await import('./commands/schema.js')).schema(
        settings,
        command.opts<{ diff?: string }>().diff,
      ),
  )
    .description('print the GraphQL schema of the grid, or of WAPI_SCHEMA_FILE')
    .option(...CONFIG_FLAG)
    .option(
      '--diff <old-snapshot>',
      'list what has changed instead; exit 1 if a client would break',
    );

  add('doctor', DOCTOR_SETTINGS, async (settings, command) =>
    (await import('./commands/doctor.js')).doctor(
      settings,
      command.opts<DoctorFlags>(),
      manifest.version,
    ),
  )
    .description('check a grid, by reads alone unless --write is given, and say what to fix')
    .option('--sweep', 'read a few rows of every type, and list what cannot be decoded')
    .option('--write <grid-name>', 'try writes too, in views of its own, if the grid has this name')
    .option('--report <file>', 'save the findings, without names, addresses or values');

  return program;
}

function numberUpTo(most: number, least = 0): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

function milliseconds(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) <= 600_000) return Number(text);
  throw new InvalidArgumentError('It must be a number from 0 to 600000, such as 0.5.');
}
