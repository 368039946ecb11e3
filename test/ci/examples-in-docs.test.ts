import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { cli, folderWith, ROOT, settingsFor, start } from '../cli/run-cli.js';
import { basic, newGrid, send, VIEWS } from '../server/serve.js';

vi.setConfig({ testTimeout: 240_000 });

const page = readFileSync(join(ROOT, 'docs/clients.md'), 'utf8');
const block = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(page)[1];
const read = (...path) => readFileSync(join(...path), 'utf8');

async function outputOf(program) {
  const { code, stdout, stderr } = await program.ended;
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

test("a grid's snapshot gives types and a manifest that run on its simulated twin", async () => {
  const cwd = folderWith({ 'codegen.ts': block('ts'), 'package.json': '{}' });
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  mkdirSync(join(cwd, 'src'));
  writeFileSync(join(cwd, 'src/host.graphql'), block('graphql'));
  const env = settingsFor(await newGrid());
  await outputOf(cli(['introspect', '--out', 'grid.json'], { cwd, env }));
  const sdl = await outputOf(cli(['schema', '--wapi-schema-file', 'grid.json'], { cwd }));
  writeFileSync(join(cwd, 'schema.graphql'), sdl);
  await outputOf(start(join(ROOT, 'node_modules/.bin/graphql-codegen'), [], { cwd }));
  expect(read(cwd, 'src/generated/graphql.ts')).toMatch(/HostAddressesQuery = .*ttl: number/);

  const twin = cli(['simulate', '--catalog', 'grid.json', '--port', '0'], { cwd });
  const manifest = 'src/generated/persisted-documents.json';
  const gateway = cli(['serve', '--persisted-operations-file', manifest], {
    cwd,
    env: settingsFor({ url: await twin.waitFor(/http:\/\/[\d.]+:\d+(?=\D)/) }),
  });
  const [documentId] = Object.keys(JSON.parse(read(cwd, manifest)));
  expect(documentId).toMatch(/^sha256:/);
  const json = { ...JSON.parse(block('json')), documentId };
  const { data } = await send(await gateway.url(), { json });
  expect(data.host).toEqual({ ttl: 300, ipv4addrs: [{ ipv4addr: '10.0.2.80' }] });
});

test('the mounted gateway serves beside the rest of its site, and logs out at the end', async () => {
  const entry = pathToFileURL(join(ROOT, 'src/index.ts')).href;
  const cwd = folderWith({ 'site.mjs': block('js').replace("'wapi-graphql'", `'${entry}'`) });
  const grid = await newGrid();
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  const site = start(process.execPath, ['--import', tsx, 'site.mjs'], {
    cwd,
    env: settingsFor(grid),
  });
  const url = await site.url();
  const { data } = await send(url, { json: { query: VIEWS }, headers: basic('admin', 'infoblox') });
  expect(data.views.nodes).toEqual([{ name: 'default' }]);
  expect((await send(new URL('/', url))).text).toBe('The rest of your site');
  site.child.kill('SIGTERM');
  await outputOf(site);
  expect(grid.openSessions).toBe(0);
});
