import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { loadDefaultCatalog } from '../../src/simulator/index.js';
import { newGrid } from '../server/serve.js';
import { CATALOG, cli, folderWith, ROOT, settingsFor } from './run-cli.js';

test('--version prints the version', async () => {
  expect((await cli(['--version']).ended).stdout).toBe(`${manifest.version}\n`);
});

test('a secret has a flag for its file only', async () => {
  const { stdout } = await cli(['serve', '--help']).ended;
  expect(stdout.match(/--wapi-password\S*/g)).toEqual(['--wapi-password-file']);
});

test('simulate prints settings that doctor can use as they are', async () => {
  const simulator = cli(['simulate', '--port', '0', '--tls']);
  const dotenv = await simulator.waitFor(/^[^]*FINGERPRINT=.*\n/);
  const { code, stdout } = await cli(['doctor'], { cwd: folderWith({ '.env': dotenv }) }).ended;
  expect([code, stdout]).toEqual([0, expect.stringContaining('pinned fingerprint')]);
});

test('doctor exits with 1 when something must be fixed', async () => {
  const env = { ...settingsFor(await newGrid()), WAPI_PASSWORD: 'wrong' };
  expect((await cli(['doctor'], { env }).ended).code).toBe(1);
});

test("introspect saves a snapshot that gives the grid's own SDL", async () => {
  const grid = await newGrid();
  const cwd = folderWith();
  const env = { ...settingsFor(grid), WAPI_OBJECTS: 'view,zone_auth' };
  const saved = await cli(['introspect', '--out', 'grid.json'], { cwd, env }).ended;
  expect([saved.stdout, readdirSync(cwd)]).toEqual([
    expect.stringContaining('Saved'),
    ['grid.json'],
  ]);
  const fromGrid = await cli(['schema'], { env }).ended;
  const fromFile = await cli(['schema', '--wapi-schema-file', 'grid.json'], {
    cwd,
    env: { WAPI_OBJECTS: env.WAPI_OBJECTS },
  }).ended;
  expect(fromGrid.stdout).toContain('type Zone implements Node');
  expect([fromFile.stdout, grid.openSessions]).toEqual([fromGrid.stdout, 0]);
});

test('introspect checks where it will write before it asks the grid', async () => {
  const grid = await newGrid();
  const { code, stderr } = await cli(['introspect', '--out', 'no/grid.json'], {
    env: settingsFor(grid),
  }).ended;
  expect([code, stderr, grid.calls]).toEqual([1, expect.stringContaining('--out'), []]);
});

test('schema/schema.graphql is what the catalog gives (npm run schema)', async () => {
  const { stdout } = await cli(['schema', '--wapi-schema-file', CATALOG]).ended;
  const committed = readFileSync(join(ROOT, 'schema/schema.graphql'), 'utf8');
  // A diff of two texts this long would take minutes.
  expect(stdout === committed.replaceAll('\r\n', '\n')).toBe(true);
});

test.each([
  ['loses a field', 'full.json', 'less.json', 1, /^BREAKING +View\.comment was removed/m],
  ['gains a field', 'less.json', 'full.json', 0, /^Breaking changes: 0\./m],
])('schema --diff of an upgrade that %s', async (_name, before, after, exitCode, line) => {
  const catalog = loadDefaultCatalog();
  const full = JSON.stringify(catalog);
  const { view } = catalog.objects;
  view.fields = view.fields.filter(({ name }) => name !== 'comment');
  const cwd = folderWith({ 'full.json': full, 'less.json': JSON.stringify(catalog) });
  const env = { WAPI_SCHEMA_FILE: after, WAPI_OBJECTS: 'view' };
  const { code, stdout } = await cli(['schema', '--diff', before], { cwd, env }).ended;
  expect([code, stdout]).toEqual([exitCode, expect.stringMatching(line)]);
});
