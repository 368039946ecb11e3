import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadConfigModule } from '../../src/cli/settings/config-module.js';
import { newGrid, send } from '../server/serve.js';
import { cli, folderWith, settingsFor } from './run-cli.js';

const load = (name, text) => loadConfigModule(join(folderWith({ [name]: text }), name));

test('serve --config takes plugins and fields from a module', async () => {
  const module = `
    export const plugins = [{ onResponse: ({ response }) => response.headers.set('x-team', 'net') }];
    export function extendSchema(builder) {
      builder.queryField('team', (t) => t.string({ resolve: () => 'net' }));
    }`;
  const gateway = cli(['serve', '--config', 'gateway.mjs'], {
    cwd: folderWith({ 'gateway.mjs': module }),
    env: { ...settingsFor(await newGrid()), WAPI_OBJECTS: 'view' },
  });
  const { data, headers } = await send(await gateway.url(), { json: { query: '{ team }' } });
  expect([data, headers['x-team']]).toEqual([{ team: 'net' }, 'net']);
});

test.each([
  ['a.mjs', 'export default { plugins: [{}] }; export const helper = 1;'],
  ['a.cjs', 'module.exports = { plugins: [{}] };'],
])('%s may give the options as one object', async (name, text) => {
  expect(await load(name, text)).toEqual({ plugins: [{}] });
});

test.each([
  ['export const plugin = {};', /exports neither/],
  ['export default { plugins: {} };', /plugins in .* must be a list/],
  ['export const plugins = [], readOnly = true;', /readOnly in .* has no effect there/],
  ['throw new Error("No database.");', /failed to load: No database/],
])('the module %j is refused', async (text, message) => {
  await expect(load('a.mjs', text)).rejects.toThrow(message);
});

test('a module that does not exist is named', async () => {
  await expect(loadConfigModule('absent.mjs')).rejects.toThrow(
    '"absent.mjs", which does not exist',
  );
});
