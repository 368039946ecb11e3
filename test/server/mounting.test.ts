import { once } from 'node:events';
import { connect, createServer } from 'node:http2';
import { expect, onTestFinished, test } from 'vitest';
import { createGateway, OptionsError } from '../../src/index.js';
import { codesOf, CREATE_VIEW, listenOn, send, serve, VIEWS } from './serve.js';

const DEFAULT_VIEW = { views: { nodes: [{ name: 'default' }] } };

test("it serves under a path of the user's own server", async () => {
  const { gateway } = await serve({ basePath: '/ipam/' });
  const origin = await listenOn((request, response) =>
    request.url.startsWith('/ipam') ? gateway.handle(request, response) : response.end('mine'),
  );
  expect((await send(`${origin}/ipam/graphql?query=${encodeURI(VIEWS)}`)).data).toEqual(
    DEFAULT_VIEW,
  );
  expect((await send(`${origin}/ipam/readyz`)).status).toBe(200);
  expect((await send(`${origin}/graphql`)).text).toBe('mine');
});

test('it takes a request whose path and body a framework has already handled', async () => {
  const { gateway } = await serve({ basePath: '/ipam' });
  const origin = await listenOn(async (request, response) => {
    const body = JSON.parse(Buffer.concat(await request.toArray()).toString());
    Object.assign(request, { body, originalUrl: request.url, url: '/graphql' });
    gateway.handle(request, response);
  });
  expect((await send(`${origin}/ipam/graphql`, { json: { query: VIEWS } })).data).toEqual(
    DEFAULT_VIEW,
  );
});

test('fetch takes and gives the standard classes', async () => {
  const { gateway } = await serve();
  const headers = { 'content-type': 'application/graphql' };
  const response = await gateway.fetch(
    new Request('http://localhost/graphql', { method: 'POST', headers, body: VIEWS }),
  );
  expect(response).toBeInstanceOf(Response);
  expect(await response.json()).toEqual({ data: DEFAULT_VIEW });
});

test.each(['/other', '/other/graphql', '/graphql/other', '/other?x=/healthz'])(
  '%s is not found',
  async (path) => {
    const { origin } = await serve();
    const answer = await send(origin + path, { json: { query: VIEWS } });
    expect([answer.status, codesOf(answer)]).toEqual([404, ['NOT_FOUND']]);
  },
);

test.each([
  [true, 'text/html'],
  [false, 'application/json'],
])('with explorer %s, a browser gets %s', async (explorer, type) => {
  const { url } = await serve({ explorer });
  const { headers } = await send(url, { headers: { accept: 'text/html' } });
  expect(headers['content-type']).toContain(type);
});

test('readOnly serves no mutation', async () => {
  const { post, simulator } = await serve({ readOnly: true });
  expect(codesOf(await post(CREATE_VIEW))).toEqual(['BAD_USER_INPUT']);
  expect(simulator.calls).toEqual([]);
});

test('federation makes the schema a subgraph', async () => {
  const { post } = await serve({ federation: true });
  expect((await post('{ _service { sdl } }')).data._service.sdl).toContain('@key');
});

test('every fault in the options is reported at once', async () => {
  const error = await createGateway({
    wapi: { url: 'ftp://gm.example.com', username: 'admin', concurrency: 0 },
    auth: { mode: 'token', tokens: [{ name: 'portal', key: 'short', scopes: ['read:*'] }] },
    readonly: true,
  }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(OptionsError);
  expect(error.faults.map(({ option }) => option)).toEqual([
    'wapi.url',
    'wapi.concurrency',
    'auth.tokens.0.key',
    'readonly',
    'wapi.password',
  ]);
});

test('a Host header that makes no URL is refused, and is no fault of the gateway', async () => {
  const { post, logs } = await serve();
  const { status, text } = await post(VIEWS, { headers: { host: 'a b' } });
  expect([status, text, logs]).toEqual([400, 'The Host header is not valid.', []]);
});

test('a form that a framework has parsed is still refused', async () => {
  const { gateway, simulator } = await serve();
  const origin = await listenOn(async (request, response) => {
    await request.toArray();
    gateway.handle(Object.assign(request, { body: { query: CREATE_VIEW } }), response);
  });
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const { status } = await send(`${origin}/graphql`, { method: 'POST', headers, body: 'query=x' });
  expect([status, simulator.calls]).toEqual([415, []]);
});

test.each([
  ['localhost', 200],
  ['rebound.example.com', 403],
])('over HTTP/2, a request for the host %s gets a %i', async (host, status) => {
  const { gateway } = await serve();
  const server = createServer(gateway.handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => (client.destroy(), void server.close()));
  const head = { ':method': 'POST', ':path': '/graphql', ':authority': host };
  const stream = client.request({ ...head, 'content-type': 'application/graphql' });
  const [headers] = await once(stream.end(VIEWS).resume(), 'response');
  expect(headers[':status']).toBe(status);
});
