import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, ROOT, start } from '../cli/run-cli.js';
import { listenOn, send } from '../server/serve.js';
import { gatewayForTest } from '../support/gateway.js';
import { expectText, launchBrowser, screenshot } from './explorer-browser.js';

const open = await launchBrowser();
const MANIFEST = join(ROOT, 'examples/service/generated/persisted-documents.json');
const ALLOW_LIST = { PERSISTED_OPERATIONS_FILE: MANIFEST, PERSISTED_OPERATIONS_ONLY: 'true' };

const demo = (env) => cli(['demo', '--port', '0'], { env }).url();

function example(name, env, args = []) {
  const options = { cwd: ROOT, env: { ...process.env, ...env } };
  return start('npm', ['run', '--silent', `example:${name}`, '--', ...args], options);
}

async function openPortal(GATEWAY_URL, options) {
  const portal = example('portal', { GATEWAY_URL, PORTAL_PORT: '0' });
  return open(await portal.waitFor(/http:\S+\/(?=\n)/), options);
}

async function serveSample(options) {
  const grid = await gatewayForTest({ gateway: options });
  return { ...grid, url: `${await listenOn(grid.gateway.handle)}/graphql` };
}

async function allocate(page, name) {
  await page.getByLabel('Host name').fill(name);
  await page.locator('select').selectOption({ label: '10.0.2.0/24' });
  await page.getByRole('button', { name: 'Allocate host' }).click();
}

const register = (env, network = '10.0.3.0/24') =>
  example('service', env, ['build-7.example.com', network]).ended;

test("the portal lists the demo's networks and leases, and allocates a host", async () => {
  const page = await openPortal(await demo());
  const first = page.locator('tbody tr').first();
  await first.locator('summary').click();
  await expectText(first).toMatch(/10.0.1.0\/24\s+Oslo, floor 1\s+[1-9]\d*%[^]*laptop-1-200/);
  await allocate(page, 'build-7.example.com');
  await expectText(page.locator('output')).toBe('build-7.example.com has the address 10.0.2.1.');
  await screenshot(page, 'portal');
});

test('the portal pages on, and asks the grid twice for its first page', async () => {
  const { url, simulator } = await serveSample();
  simulator.calls.length = 0;
  const page = await openPortal(url);
  await expectText(page.locator('tbody')).toContain('10.0.10.0/24');
  expect(simulator.calls).toHaveLength(2);
  await page.getByRole('button', { name: 'More networks' }).click();
  await expectText(page.locator('tbody')).toContain('10.0.20.0/24');
  expect(await page.locator('tbody tr').count()).toBe(20);
});

test('the portal updates by itself, also after a reload, and keeps what the visitor has opened', async () => {
  const { url, gateway, data, simulator } = await serveSample();
  const page = await openPortal(url);
  const first = page.locator('tbody tr').first();
  await first.locator('summary').click();
  await page.locator('select').selectOption({ label: '10.0.2.0/24' });
  await data(`mutation {
    updateNetwork(where: { network: { eq: "10.0.1.0/24" }, networkView: { eq: "default" } }, input: { comment: "Moved" }) { id }
  }`);
  await expectText(first).toMatch(/Moved[^]*laptop-1-200/);

  await gateway.reload();
  simulator.seed('lease', { address: '10.0.1.199', client_hostname: 'newcomer' });
  await expectText(first).toContain('newcomer');
  expect(await page.locator('option:checked').innerText()).toBe('10.0.2.0/24');
});

test('the portal sorts by a column, and filters by words or by a block', async () => {
  const { url, data } = await serveSample();
  const page = await openPortal(url);
  const networks = page.locator('tbody td:first-child');
  const fullest =
    '{ networks(orderBy: [{ field: DHCP_UTILIZATION, direction: DESC }], first: 1) { nodes { network } } }';
  const [{ network }] = (await data(fullest)).networks.nodes;
  await page.getByRole('button', { name: 'DHCP utilisation' }).dblclick();
  await expectText(page.locator('th[aria-sort=descending]')).toContain('DHCP');
  await expectText(networks.first()).toBe(network);

  await page.getByRole('button', { name: 'Network', exact: true }).click();
  await page.getByLabel('Filter').fill('10.0.2.0/23');
  await expectText(networks).toBe('10.0.2.0/24\n10.0.3.0/24');
  await page.getByLabel('Filter').fill('10.0.2.0/99');
  await expectText(page.locator('output.fault')).toContain('10.0.2.0/99');
  await page.getByLabel('Filter').fill('oslo');
  await expectText(page.locator('tbody td:nth-child(2)')).toMatch(/^(Oslo.*\n?){3,}$/);
  await expectText(page.locator('output')).toBe('');
  await screenshot(page, 'portal-filtered');
});

test("under AUTH=grid, the portal uses the visitor's login and shows a refusal", async () => {
  const { url } = await serveSample({ auth: { mode: 'grid' } });
  const page = await openPortal(url, {
    httpCredentials: { username: 'admin', password: 'infoblox' },
  });
  await allocate(page, 'build-7.no-such-zone.test');
  await expectText(page.locator('output.fault')).toMatch(/parent|zone/i);
});

test('the portal says when the gateway does not answer', async () => {
  const page = await openPortal(await listenOn((request) => request.destroy()));
  await expectText(page.locator('output.fault')).toContain('did not answer');
});

test('the service prints the same address each time, under an allow-list', async () => {
  const GATEWAY_URL = await demo(ALLOW_LIST);
  const printed = { code: 0, stdout: '10.0.3.1\n', stderr: '' };
  expect(await register({ GATEWAY_URL })).toEqual(printed);
  expect(await register({ GATEWAY_URL })).toEqual(printed);
  expect((await send(GATEWAY_URL, { json: { query: '{ __typename }' } })).status).toBe(403);
});

test('the service works with a key for hosts, where the gateway has no manifest', async () => {
  const key = 'a-key-of-more-than-16-characters';
  const tokens = [{ name: 'deploy', key, scopes: ['write:record:host', 'read:network'] }];
  const { url } = await serveSample({ auth: { mode: 'token', tokens } });
  const printed = await register({ GATEWAY_URL: url, GATEWAY_TOKEN: key });
  expect(printed).toEqual({ code: 0, stdout: '10.0.3.1\n', stderr: '' });
});

test('the service fails with the code of the error', async () => {
  const { code, stderr } = await register({ GATEWAY_URL: await demo() }, '10.9.9.0/24');
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^NOT_FOUND: /)]);
});
