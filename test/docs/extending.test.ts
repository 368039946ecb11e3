import { readFileSync } from 'node:fs';
import { useDisableIntrospection } from '@graphql-yoga/plugin-disable-introspection';
import { useResponseCache } from '@graphql-yoga/plugin-response-cache';
import { expect, test } from 'vitest';
import { createGateway } from '../../src/index.js';
import { listenOn, newGrid, send } from '../server/serve.js';
import { gatewayForTest } from '../support/gateway.js';

const page = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');
const [field, nested, plugins, program] = [
  ...page('extending.md').matchAll(/^```js\n([^]*?)^```$/gm),
].map(([, code]) => code);

/** Runs a block of the page, with `given` in the place of what it imports. */
function run(code, given = {}) {
  const body = code.replaceAll(/^import .*$/gm, '').replace('export default', 'return');
  return new (async () => {}).constructor(...Object.keys(given), body)(...Object.values(given));
}

const objects = 'record:host,record:host_ipv4addr,record:cname,network';

test('the fields and plugins of the page on extending work', async () => {
  const { extendSchema } = await run(field);
  const { run: ask } = await gatewayForTest({
    gateway: {
      objects,
      extendSchema: (builder) => (extendSchema(builder), void run(nested, { builder })),
      ...(await run(plugins, { useDisableIntrospection, useResponseCache })),
    },
  });
  const { data, errors, calls } = await ask(
    '{ hosts(where: { name: { startsWith: "www" } }) { nodes { ticket aliasCount } } }',
  );
  expect([errors, calls.length]).toEqual([[], 2]);
  expect(data.hosts.nodes).toContainEqual({ ticket: 'NET-1041', aliasCount: expect.any(Number) });
  expect((await ask('{ __schema { description } }')).codes).toEqual(['BAD_USER_INPUT']);
});

test('the program of the page on extending works', async () => {
  const { url } = await newGrid({ empty: false });
  const wapi = { url, username: 'admin', password: 'infoblox' };
  const result = await run(`${program} return { data, errors };`, {
    createGateway: (options) => createGateway({ ...options, wapi, objects, logLevel: 'silent' }),
  });
  expect([result.errors, result.data.host.ipv4addrs.length > 0]).toEqual([undefined, true]);
});

test('the request of the page on retries gives one address twice', async () => {
  const { gateway } = await gatewayForTest({ gateway: { objects } });
  const url = `${await listenOn(gateway.handle)}/graphql`;
  const json = JSON.parse(/-d '(.*)'/.exec(page('retries.md'))[1]);
  const post = () => send(url, { json, headers: { 'idempotency-key': 'a' } });
  const [first, second] = [await post(), await post()];
  expect(first.data.createHost.host.ipv4addrs[0].ipv4addr).toMatch(/^10\.0\.3\./);
  expect(second.text).toBe(first.text);
});
