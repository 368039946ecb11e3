import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Agent } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { makeCertificate } from '../../src/simulator/http/certificate.js';
import { loadDefaultCatalog } from '../../src/simulator/index.js';
import { CREATE_VIEW, holdingProxy, listenOn, newGrid, send, VIEWS } from '../server/serve.js';
import { CATALOG, cli, folderWith, settingsFor } from './run-cli.js';

const small = (grid) => ({ ...settingsFor(grid), WAPI_OBJECTS: 'view,networkview' });
const post = (url, query, options) => send(url, { json: { query }, ...options });

test('start serves the grid that .env names, and logs JSON', async () => {
  const dotenv = Object.entries(small(await newGrid())).map((pair) => pair.join('='));
  const gateway = cli(['start'], { cwd: folderWith({ '.env': dotenv.join('\n') }) });
  expect((await post(await gateway.url(), CREATE_VIEW)).errors).toBeUndefined();
  await gateway.waitFor(/"request"}\n/);
  const lines = gateway.seen.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.map(({ level, msg }) => `${level} ${msg}`)).toEqual([
    'info ready',
    'info write',
    'info request',
  ]);
});

test('start without a grid runs the demo, under a banner', async () => {
  const demo = cli(['start', '--port', '0'], { env: { HOST: '0.0.0.0' } });
  const url = await demo.url();
  expect(demo.seen.stdout).toContain('DEMO');
  expect(url).toContain('127.0.0.1');
  expect((await post(url, '{ hosts(first: 3) { nodes { name } } }')).data.hosts.nodes).toHaveLength(
    3,
  );
});

test('serve never falls back to the simulator', async () => {
  const { code, stderr } = await cli(['serve']).ended;
  expect([code, stderr.split('\n')[0]]).toEqual([1, 'WAPI_URL is required.']);
});

test.each([
  ['URL', {}, { WAPI_URL: 'http://127.0.0.1:1' }, 'WAPI_URL'],
  ['password', {}, { WAPI_PASSWORD: 'wrong' }, 'WAPI_PASSWORD'],
  ['certificate', { tls: true }, {}, 'WAPI_CERT_FINGERPRINT'],
  ['version', {}, { WAPI_VERSION: '9.9' }, 'WAPI_VERSION'],
])(
  'a wrong %s stops start-up with one line on what to change',
  async (_name, grid, env, setting) => {
    const { code, stderr } = await cli(['serve'], {
      env: { ...small(await newGrid(grid)), ...env },
    }).ended;
    expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining(setting)]]);
  },
);

test.each(['serve', 'simulate'])('%s on a busy port says so', async (command) => {
  const { port } = new URL(await listenOn(() => {}));
  const grid = await newGrid();
  const { code, stderr } = await cli([command, '--port', port], { env: small(grid) }).ended;
  expect([code, grid.openSessions]).toEqual([1, 0]);
  expect(stderr).toMatch(new RegExp(`^Port ${port} is in use: .*--port\\.\\n$`));
});

test('TLS is served directly', async () => {
  const { key, certificate } = await makeCertificate();
  const gateway = cli(['serve', '--tls-cert-file', 'cert.pem', '--tls-key-file', 'key.pem'], {
    env: small(await newGrid()),
    cwd: folderWith({ 'cert.pem': certificate.pem, 'key.pem': key }),
  });
  const url = await gateway.url();
  const dispatcher = new Agent({
    connect: { ca: certificate.pem, checkServerIdentity: () => undefined },
  });
  onTestFinished(() => dispatcher.close());
  expect(url).toMatch(/^https:/);
  expect((await post(url, VIEWS, { dispatcher })).data.views.nodes).toHaveLength(1);
});

async function writeUnderWay(env) {
  const grid = await newGrid();
  const proxy = await holdingProxy(grid);
  const gateway = cli(['serve'], { env: { ...small(proxy), ...env } });
  const url = await gateway.url();
  proxy.hold = () => true;
  const writing = post(url, CREATE_VIEW);
  await expect.poll(() => proxy.held.length, { timeout: 30_000 }).toBe(1);
  return { grid, proxy, gateway, url, writing };
}

test('SIGTERM lets a write finish, takes no new caller, and logs out', async () => {
  const { grid, proxy, gateway, url, writing } = await writeUnderWay();
  gateway.child.kill('SIGTERM');
  await gateway.waitFor(/draining/);
  gateway.child.kill('SIGTERM');
  await expect
    .poll(() => post(url, '{ __typename }').catch(({ code }) => code))
    .toBe('ECONNREFUSED');
  proxy.release();
  expect((await writing).data.createView.id).toMatch(/^view\//);
  expect([(await gateway.ended).code, grid.openSessions]).toEqual([0, 0]);
});

test('draining gives up after DRAIN_TIMEOUT_MS', async () => {
  const { gateway, writing } = await writeUnderWay({ DRAIN_TIMEOUT_MS: '50' });
  gateway.child.kill('SIGTERM');
  await expect(writing).rejects.toThrow();
  expect(await gateway.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('under way'),
  });
});

test('SIGHUP reads the snapshot again, and drops no request', async () => {
  const catalog = loadDefaultCatalog();
  const cwd = folderWith({
    'grid.json': JSON.stringify({ ...catalog, objects: { view: catalog.objects.view } }),
  });
  const gateway = cli(['serve', '--wapi-schema-file', 'grid.json'], {
    cwd,
    env: small(await newGrid()),
  });
  const url = await gateway.url();
  writeFileSync(join(cwd, 'grid.json'), JSON.stringify(catalog));
  gateway.child.kill('SIGHUP');
  while (!gateway.seen.stdout.includes('schema reloaded')) {
    expect((await post(url, VIEWS)).data.views.nodes).toHaveLength(1);
  }
  expect((await post(url, '{ networkViews { totalCount } }')).data.networkViews.totalCount).toBe(1);
});

test('a quiet log still has the audit lines', async () => {
  const env = { ...small(await newGrid()), WAPI_SCHEMA_FILE: CATALOG, LOG_LEVEL: 'error' };
  const gateway = cli(['serve'], { env });
  await post(await gateway.url(), CREATE_VIEW);
  gateway.child.kill('SIGTERM');
  const { stdout } = await gateway.ended;
  expect(stdout).toContain('"audit":true');
  expect(stdout).not.toContain('"msg":"request"');
});
