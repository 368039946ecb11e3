import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cli, folderWith } from '../cli/run-cli.js';
import { send, serve, VIEWS } from '../server/serve.js';

const AS_BROWSER = { headers: { accept: 'text/html' } };

test('the page needs no login, and may reach no other host', async () => {
  const { url } = await serve({ auth: { mode: 'grid' } });
  const { status, headers, text } = await send(url, AS_BROWSER);
  expect(status).toBe(200);
  expect(headers['content-security-policy']).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
  expect(headers['content-security-policy'] + text).not.toMatch(/https?:|\/\//);
});

test('where no example can run, the page opens on one that always can', async () => {
  const { url, post } = await serve({ objects: 'view' });
  const { text } = await send(url, AS_BROWSER);
  const examples = [...text.matchAll(/"application\/graphql">([^<]*)/g)];
  expect(examples).toHaveLength(1);
  expect((await post(examples[0][1])).data).toEqual({ __typename: 'Query' });
});

test('GraphiQL is sent compressed, and may be kept under the address that the page gives', async () => {
  const { url } = await serve();
  const [path] = /[\w/]+graphiql\.js[^"]*/.exec((await send(url, AS_BROWSER)).text);
  const file = new URL(path, url);
  const { headers, bytes } = await send(file, { headers: { 'accept-encoding': 'gzip' } });
  expect(headers['cache-control']).toContain('immutable');
  file.search = '?v=older';
  const plain = await send(file);
  expect(plain.headers['cache-control']).toBe('no-store');
  expect(gunzipSync(bytes).equals(plain.bytes)).toBe(true);
});

test.each(['missing.js', 'main.ts', '..%2Fexamples.js', ''])('"%s" is not a file', async (name) => {
  const { url } = await serve();
  expect((await send(`${url}/explorer/${name}`)).status).toBe(404);
});

test('with the explorer off, its files are not served', async () => {
  const { url } = await serve({ explorer: false });
  expect((await send(`${url}/explorer/main.js`)).status).toBe(404);
});

test('GraphiQL is not loaded until a browser asks', async () => {
  const cwd = folderWith({
    'hooks.mjs': `import { writeSync } from 'node:fs';
      export function load(url, context, next) {
        if (url.includes('render-graphiql')) writeSync(1, 'GraphiQL loaded');
        return next(url, context);
      }`,
    'watch.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
  });
  const demo = cli(['demo', '--port', '0'], { cwd, nodeFlags: ['--import', './watch.mjs'] });
  const url = await demo.url();
  await send(url, { json: { query: VIEWS } });
  expect(demo.seen.stdout).not.toContain('GraphiQL loaded');
  await send(url, AS_BROWSER);
  await demo.waitFor(/GraphiQL loaded/);
});
