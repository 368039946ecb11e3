import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import manifest from '../../package.json';
import { folderWith, ROOT, settingsFor, start } from '../cli/run-cli.js';
import { newGrid, send, VIEWS } from '../server/serve.js';
import {
  commitAll,
  copyCheckout,
  INSTALL_TIMEOUT_MS,
  OUTSIDE_ENV,
  run,
} from './package-checkout.js';

vi.setConfig({ testTimeout: INSTALL_TIMEOUT_MS });

const CONSUMER = `
import { createServer } from 'node:http';
import { createGateway, startSimulator, type Gateway, type GatewayOptions } from 'wapi-graphql';
import * as clients from 'wapi-graphql/clients';

if (Object.keys(clients).length === 0) throw new Error('The helpers for clients are missing.');
const simulator = await startSimulator({ empty: true });
const options: GatewayOptions = {
  wapi: { url: simulator.url, username: 'admin', password: 'infoblox' },
  objects: 'view',
  // @ts-expect-error The types know the modes.
  auth: Math.random() > 1 ? { mode: 'ldap' } : { mode: 'none' },
};
const gateway: Gateway = await createGateway(options);
createServer(gateway.handle);
console.log(gateway.schema.getType('View')?.name);
await gateway.close();
await simulator.close();
`;

async function expectToServe(program) {
  const { data } = await send(await program.url(), { json: { query: VIEWS } });
  expect(data.views.nodes).toContainEqual({ name: 'default' });
}

/** Installs as a user would, where an engine warning is an error, and runs it on Node 20 and 24. */
async function expectToWork(source) {
  const cwd = folderWith({ 'package.json': '{ "type": "module" }' });
  await run(`npm install --engine-strict "${source}"`, cwd);
  expect(await run('npx wapi-graphql --version', cwd)).toBe(manifest.version);
  expect(await run('npx wapi-graphql --help', cwd)).toContain('simulate');
  const env = { ...OUTSIDE_ENV, ...settingsFor(await newGrid()) };
  for (const major of [20, 24]) {
    const onNode = (command) =>
      start('npx', ['--yes', '-p', `node@${major}`, '-c', command], { cwd, env });
    expect((await onNode('node --version').ended).stdout).toMatch(`v${major}.`);
    await expectToServe(onNode('wapi-graphql demo'));
    await expectToServe(onNode('wapi-graphql serve'));
  }
  return cwd;
}

test('the packed package holds only what it runs on, and works with its types', async () => {
  const clone = copyCheckout(folderWith());
  const tarball = join(clone, await run('npm pack --silent', clone));
  const files = (await run(`tar -tzf "${tarball}"`, clone)).split('\n');
  const needed =
    /^package\/(dist\/.*\.(js|d\.ts)|schema\/catalog\.json|package\.json|README\.md|LICENSE)$/;
  expect(files.filter((file) => !needed.test(file))).toEqual([]);

  const cwd = await expectToWork(tarball);
  expect(readdirSync(join(cwd, 'node_modules'))).not.toContain('typescript');
  writeFileSync(join(cwd, 'consumer.ts'), CONSUMER);
  const flags = `--strict --skipLibCheck --module nodenext --target es2022 --typeRoots "${ROOT}node_modules/@types" --types node`;
  await run(`"${ROOT}node_modules/.bin/tsc" ${flags} consumer.ts`, cwd);
  expect(await run('node consumer.js', cwd)).toBe('View');
});

test('the package installs from a git URL', async () => {
  const clone = copyCheckout(folderWith());
  commitAll(clone);
  await expectToWork(`git+${pathToFileURL(clone)}`);
});

test('in a fresh clone, npm start alone serves', async () => {
  const cwd = copyCheckout(folderWith());
  commitAll(cwd);
  await expectToServe(start('npm', ['start'], { cwd, env: { ...OUTSIDE_ENV, PORT: '0' } }));
  expect(await run('git status --short', cwd)).toBe('');
});

test('in a fresh clone, npm test alone runs', async () => {
  const output = await run('npm test -- test/server/http-audit', copyCheckout(folderWith()));
  expect(output).toContain('1 passed');
});
