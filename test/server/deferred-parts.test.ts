import { expect, test } from 'vitest';
import { codesOf, send, serve, serveHeld } from './serve.js';

const MULTIPART = { accept: 'multipart/mixed;deferSpec=20220824,application/json' };
const DEFERRED = '{ views { nodes { name ... @defer { zones { totalCount } } } } }';

const partsOf = (text) =>
  [...text.matchAll(/^(?:data: )?(\{.*\})\r?$/gm)].map(([, json]) => JSON.parse(json));
const piecesOf = (text) => partsOf(text).flatMap(({ incremental = [] }) => incremental);

function request(query) {
  const headers = { 'content-type': 'application/json', ...MULTIPART };
  return { method: 'POST', headers, body: JSON.stringify({ query }) };
}

test.each(['a socket', 'gateway.fetch'])(
  'over %s, a page does not wait for a deferred count',
  async (way) => {
    const { url, proxy, gateway, logs } = await serveHeld();
    proxy.hold = (incoming) => incoming.url.includes('zone_auth');
    const response = await (way === 'a socket' ? fetch : gateway.fetch)(url, request(DEFERRED));
    let text = '';
    for await (const chunk of response.body) {
      text += Buffer.from(chunk);
      if (text.includes('"hasNext":true')) proxy.release();
    }
    expect(partsOf(text)).toEqual([
      { data: { views: { nodes: [{ name: 'default' }] } }, hasNext: true },
      {
        incremental: [{ data: { zones: { totalCount: 0 } }, path: ['views', 'nodes', 0] }],
        hasNext: false,
      },
    ]);
    await expect.poll(() => logs.at(-1)).toMatchObject({ msg: 'request', wapiCalls: 2 });
  },
);

test.each([MULTIPART, { accept: 'text/event-stream' }])(
  '@stream sends a list in parts to %j',
  async (headers) => {
    const { post, simulator } = await serve();
    simulator.seed('view', { name: 'lab' });
    const { text } = await post('{ views { nodes @stream(initialCount: 1) { name } } }', {
      headers,
    });
    const [first, second] = (await post('{ views { nodes { name } } }')).data.views.nodes;
    expect(partsOf(text)[0].data.views.nodes).toEqual([first]);
    expect(piecesOf(text)).toMatchObject([{ items: [second] }]);
  },
);

test('the error of a deferred part has our code, and a fault in code is masked', async () => {
  const resolve = () => Promise.reject(new Error('internal detail'));
  const extendSchema = (builder) => builder.queryField('broken', (t) => t.string({ resolve }));
  const { post } = await serve({ extendSchema, auth: { mode: 'none', scopes: ['read:view'] } });
  const query = '{ views { totalCount } ... @defer { zones { totalCount } broken } }';
  const { text } = await post(query, { headers: MULTIPART });
  expect(piecesOf(text).flatMap(codesOf).sort()).toEqual(['FORBIDDEN', 'GRID_ERROR']);
  expect(text).not.toContain('internal detail');
});

test('a client that takes no parts, a batch and gateway.execute get the whole result', async () => {
  const { post, url, gateway } = await serve();
  const whole = { data: { views: { nodes: [{ name: 'default', zones: { totalCount: 0 } }] } } };
  expect(JSON.parse((await post(DEFERRED)).text)).toEqual(whole);
  const { text } = await send(url, { json: [{ query: DEFERRED }], headers: MULTIPART });
  expect(JSON.parse(text)).toEqual([whole]);
  expect(await gateway.execute({ query: DEFERRED })).toEqual(whole);
});

test('a caller who leaves before the last part is logged', async () => {
  const { url, proxy, logs } = await serveHeld();
  proxy.hold = (incoming) => incoming.url.includes('zone_auth');
  const response = await fetch(url, request(`query Left ${DEFERRED}`));
  await response.body.cancel();
  await expect.poll(() => logs.at(-1).operationName).toBe('Left');
});

test.each([
  ['{ views @stream { totalCount } }', undefined],
  ['query ($n: Int) { views(first: $n) { ... @defer { totalCount } } }', { n: 'x' }],
])('%s is refused as any other document is', async (query, variables) => {
  const { post } = await serve();
  const answer = await post(query, { variables, headers: MULTIPART });
  expect([answer.status, codesOf(answer)]).toEqual([200, ['BAD_USER_INPUT']]);
});

test('cancelling the body that gateway.fetch gave ends its request', async () => {
  const { url, proxy, gateway, logs } = await serveHeld();
  proxy.hold = (incoming) => incoming.url.includes('zone_auth');
  const reader = (await gateway.fetch(url, request(`query Left ${DEFERRED}`))).body.getReader();
  await reader.read();
  await reader.cancel();
  proxy.release();
  await expect.poll(() => logs.at(-1).operationName).toBe('Left');
});

test.each([
  [50, 'multipart/mixed'],
  [51, 'application/json'],
])('a part for each of 50 times %i rows gives %s', async (n, type) => {
  const { post, simulator } = await serve();
  simulator.seed('zone_auth', { fqdn: 'example.com' });
  const query = `query ($n: Int) { views(first: 50) { nodes { zones(first: $n) { nodes { ...F @defer } } } } }
    fragment F on Zone { fqdn }`;
  const { headers, text } = await post(query, { variables: { n }, headers: MULTIPART });
  expect([headers['content-type'].split(';')[0], text.includes('example.com')]).toEqual([
    type,
    true,
  ]);
});
