import { expect, it } from 'vitest';
import {
  ALICE,
  openTestGrid,
  READ,
  reply,
  startScriptedGrid,
  type Script,
} from './scripted-grid.js';

const serving =
  (...versions: string[]): Script =>
  (response, seen, count) => {
    const asked = /\/v([\d.]+)\//.exec(seen.url)?.[1] ?? '';
    const answer = versions.includes(asked)
      ? reply(200, { supported_versions: versions })
      : reply(400, `Version ${asked} not supported`);
    answer(response, seen, count);
  };

async function start(script: Script, options = {}, path = '') {
  const { url } = await startScriptedGrid(script);
  return openTestGrid(url + path, { snapshotVersion: undefined, ...options });
}

it('takes the highest version by number', async () => {
  expect((await start(serving('1.1', '2.13', '2.13.1', '2.2', '2.9'))).version).toBe('2.13.1');
});

it('finds the version of a grid that has dropped 1.1', async () => {
  expect((await start(serving('2.13', '2.14'))).version).toBe('2.14');
});

it("keeps the URL's version", async () => {
  expect((await start(serving('2.9', '2.12'), {}, '/wapi/v2.9/')).version).toBe('2.9');
});

it("prefers WAPI_VERSION to the URL's", async () => {
  const grid = await start(serving('2.9', '2.12'), { version: '2.12' }, '/wapi/v2.9/');
  expect(grid.version).toBe('2.12');
});

it('starts from a snapshot without a call', async () => {
  const { url, seen } = await startScriptedGrid();
  expect((await openTestGrid(url, { snapshotVersion: '2.7' })).version).toBe('2.7');
  expect(seen).toEqual([]);
});

it('names the highest version when the wanted one is missing', async () => {
  await expect(start(serving('1.1', '2.12'), { version: '2.99' })).rejects.toThrow(
    /does not support WAPI 2\.99: set WAPI_VERSION .* 2\.12\.$/,
  );
});

it('tries a wrong password once, and names its settings', async () => {
  const { url, seen } = await startScriptedGrid();
  const account = { ...ALICE, password: 'wrong' };
  await expect(openTestGrid(url, { snapshotVersion: undefined, account })).rejects.toThrow(
    /refused the login: check WAPI_USERNAME and WAPI_PASSWORD\.$/,
  );
  expect(seen).toHaveLength(1);
});

it('asks for an account when there is none', async () => {
  await expect(start(serving('1.1'), { account: undefined })).rejects.toThrow(/Set WAPI_USERNAME/);
});

it.each([
  ['a 404 page', reply(404, '<html><title>Not Found</title></html>')],
  ['a home page', reply(200, '<html>Welcome</html>')],
  ['other JSON', reply(200, { hello: 1 })],
  ['a redirect', reply(302, '', { location: 'https://gm.example.com/ui/' })],
])('blames WAPI_URL, in one sentence, for %s', async (_, script) => {
  const { message } = await start(script).catch((error) => error);
  expect(message).toContain('WAPI_URL');
  expect(message).not.toMatch(/\. |\n/);
});

it('blames WAPI_URL for a closed port', async () => {
  const { url, stop } = await startScriptedGrid();
  stop();
  await expect(openTestGrid(url, { snapshotVersion: undefined })).rejects.toThrow(
    /connection was refused; check that WAPI_URL/,
  );
});

it('says so when the port does not speak HTTPS', async () => {
  const { url } = await startScriptedGrid();
  await expect(
    openTestGrid(url.replace('http:', 'https:'), { snapshotVersion: undefined }),
  ).rejects.toThrow(/does not speak HTTPS/);
});

it("finds an upgraded grid's version, and changes nothing until told to", async () => {
  const { url, state, seen } = await startScriptedGrid(serving('1.1', '2.12'));
  const grid = await openTestGrid(url, { snapshotVersion: undefined });
  const earlier = grid.connect(ALICE);
  state.script = serving('1.1', '2.12', '2.13');
  expect([await grid.findVersion(), grid.version]).toEqual(['2.13', '2.12']);

  grid.version = '2.13';
  await earlier.send(READ);
  await grid.connect(ALICE).send(READ);
  expect(seen.slice(-2).map(({ url }) => url)).toEqual([
    '/wapi/v2.12/network',
    '/wapi/v2.13/network',
  ]);
});
