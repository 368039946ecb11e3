import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { cli } from '../cli/run-cli.js';
import { listenOn, metric } from '../server/serve.js';
import { gatewayForTest } from '../support/gateway.js';
import {
  answer,
  editor,
  expectText,
  expectToFindHost,
  launchBrowser,
  PATIENCE,
  replaceQuery,
  run,
  screenshot,
  tabs,
} from './explorer-browser.js';

const open = await launchBrowser();
const KEY = 'a-key-of-more-than-16-characters';
const TOKEN_AUTH = { mode: 'token', tokens: [{ name: 'ops', key: KEY, scopes: ['read:*'] }] };

async function explore({ path = '/graphql', ...options } = {}) {
  const { gateway, simulator } = await gatewayForTest(options);
  const origin = await listenOn(gateway.handle);
  return { gateway, simulator, origin, page: await open(origin + path) };
}

async function logIn(page, fields) {
  for (const [label, text] of Object.entries(fields)) await page.getByLabel(label).fill(text);
  await page.getByRole('button', { name: 'Log in' }).click();
}

function stored(page) {
  return page.evaluate(() => ({
    lasting: JSON.stringify([localStorage, document.cookie, location.href]),
    forTab: JSON.stringify(sessionStorage),
  }));
}

test("the demo opens on tabs that all work, and shows an answer's WAPI calls", async () => {
  const url = await cli(['demo', '--port', '0']).url();
  const page = await open(url, { viewport: { width: 1360, height: 860 }, deviceScaleFactor: 1.25 });
  await page.getByLabel('Show WAPI calls').check();
  await expectToFindHost(page);
  await run(page, 'WhoHasAddress');
  await expectText(answer(page)).toMatch(/"USED"[^]*"www.example.com"/);
  await run(page, 'AllocateHost');
  await expectText(answer(page)).toContain('"ipv4addr": "10.0.1.1"');
  await run(page, 'NetworkLeases');
  await expectText(answer(page)).toContain('"laptop-1-200"');
  await expectText(page.locator('#calls')).toMatch(/^2 WAPI calls[^]*GET lease\?network=10.0.2.0/);
  await page.mouse.move(0, 0);
  await screenshot(page, 'explorer');
});

test('under AUTH=grid, a wrong password is tried once and the right one gets in', async () => {
  const { page, simulator } = await explore({ gateway: { auth: { mode: 'grid' } } });
  const before = simulator.calls.length;
  await logIn(page, { 'Grid user name': 'admin', Password: 'wrong' });
  await expectText(page.locator('#login-fault')).toMatch(/password/);
  expect(simulator.calls.length - before).toBe(1);
  await logIn(page, { Password: 'infoblox' });
  await expectToFindHost(page);
});

test('a password may hold accents and colons', async () => {
  const password = 'blåbær:π';
  const users = [{ name: 'ops', password }];
  const { page } = await explore({ simulator: { users }, gateway: { auth: { mode: 'grid' } } });
  await logIn(page, { 'Grid user name': 'ops', Password: password });
  await expectToFindHost(page);
});

test('under AUTH=token, a key is taken as pasted, and no secret is kept', async () => {
  const { page } = await explore({ gateway: { auth: TOKEN_AUTH } });
  await logIn(page, { 'API key': ` Bearer ${KEY} ` });
  await expectToFindHost(page);
  await page.getByRole('button', { name: 'Headers' }).click();
  await page.locator('.graphiql-editor-tool .view-lines:visible').click();
  await page.keyboard.insertText('{"x-secret": "in-a-header"}');
  await replaceQuery(page, '{ view(name: "in-a-query") { id } }');
  await expect.poll(async () => (await stored(page)).forTab, PATIENCE).toContain('in-a-query');

  const { lasting, forTab } = await stored(page);
  expect(lasting + forTab).not.toMatch(new RegExp(`${KEY}|in-a-header`));
  expect(lasting).not.toContain('in-a-query');
  await page.getByRole('button', { name: 'Log out' }).click();
  await page.getByLabel('API key').waitFor();
  expect((await stored(page)).forTab).toBe('{}');
});

test('under AUTH=jwt, a token that stops working is asked for again', async () => {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const jwks = JSON.stringify({ keys: [await exportJWK(publicKey)] });
  const issuer = await listenOn((_request, response) => response.end(jwks));
  const sign = (expiry) =>
    new SignJWT({ iss: issuer, aud: 'ipam', sub: 'ops', scope: 'read:*' })
      .setExpirationTime(expiry)
      .setProtectedHeader({ alg: 'ES256' })
      .sign(privateKey);
  const auth = { mode: 'jwt', issuer, audience: 'ipam', jwksUrl: issuer };
  const { page } = await explore({ gateway: { auth } });
  await logIn(page, { 'Access token': await sign('1h') });
  await expectToFindHost(page);

  const authorization = `Bearer ${await sign(1000)}`;
  await page.route('**/graphql', (route) =>
    route.continue({ headers: { ...route.request().headers(), authorization } }),
  );
  await run(page, 'WhoHasAddress');
  await expectText(page.locator('#login-fault:visible')).toMatch(/exp/);
  await page.unroute('**/graphql');
  await logIn(page, { 'Access token': await sign('1h') });
  await run(page, 'WhoHasAddress');
  await expectText(answer(page)).toContain('"USED"');
});

test('behind a proxy that adds a prefix and the token, no login is asked for', async () => {
  const { gateway } = await gatewayForTest({ gateway: { auth: TOKEN_AUTH } });
  const origin = await listenOn((request, response) => {
    if (!request.url.startsWith('/tools/')) return response.writeHead(404).end();
    request.url = request.url.slice('/tools'.length);
    request.headers.authorization = `Bearer ${KEY}`;
    return gateway.handle(request, response);
  });
  await expectToFindHost(await open(`${origin}/tools/graphql`));
});

test('under a base path, a read-only gateway with few types offers what it can run', async () => {
  const gateway = { basePath: '/ipam', readOnly: true, objects: 'network,lease,record:host*' };
  const { page } = await explore({ gateway, path: '/ipam/graphql/' });
  await run(page, 'NetworkLeases');
  await expectText(answer(page)).toContain('"laptop-1-200"');
  expect(await tabs(page).allInnerTexts()).toEqual(['NetworkLeases']);
  await expectText(page.locator('header')).toContain('read-only');
});

test('a link opens its operation in a tab, and does not run it', async () => {
  const query = 'mutation Linked { createView(input: { name: "linked" }) { id } }';
  const { page, simulator } = await explore({
    path: `/graphql?query=${encodeURIComponent(query)}`,
  });
  await expectText(editor(page)).toContain('mutation Linked');
  await expectToFindHost(page);
  expect(JSON.stringify(simulator.calls)).not.toContain('linked');
});

test('a request that gets no answer says so', async () => {
  const { page } = await explore();
  await expectToFindHost(page);
  await page.route('**/graphql', (route) => route.abort());
  await run(page, 'AllocateHost');
  await expectText(answer(page)).toContain('No answer came');
});

test('a subscription shows each result under a base path and a login, until it is stopped', async () => {
  const gateway = { basePath: '/ipam', readOnly: true, auth: TOKEN_AUTH };
  const { page, simulator, origin } = await explore({ gateway, path: '/ipam/graphql' });
  await logIn(page, { 'API key': KEY });
  await run(page, 'WatchLeases');
  await expectText(answer(page)).toContain('"laptop-1-200"');
  const lease = { address: '10.0.1.199', network: '10.0.1.0/24', client_hostname: 'newcomer' };
  simulator.seed('lease', lease);
  await expectText(answer(page)).toContain('"newcomer"');
  await page.locator('.graphiql-execute-button').click();
  await expect.poll(() => metric(`${origin}/ipam`, 'subscriptions'), PATIENCE).toBe(0);
});

test('a deferred part joins the rest of its result', async () => {
  const { page } = await explore();
  await expectToFindHost(page);
  await replaceQuery(page, '{ views(first: 1) { nodes { name } ... @defer { totalCount } } }');
  await page.locator('.graphiql-execute-button').click();
  await expectText(answer(page)).toMatch(/"name": "[^]*"totalCount": \d/);
});
