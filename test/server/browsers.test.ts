import { expect, test } from 'vitest';
import { codesOf, CREATE_VIEW, listenOn, send, serve, VIEWS } from './serve.js';

const PORTAL = 'https://portal.example.com';
const preflight = (url, origin) =>
  send(url, { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'POST' } });

test('CORS is off by default', async () => {
  const { url } = await serve();
  expect((await preflight(url, PORTAL)).headers).not.toHaveProperty('access-control-allow-origin');
});

test('a listed origin passes its preflight and may write', async () => {
  const { url, post } = await serve({ corsOrigins: ['https://Portal.example.com/'] });
  expect((await preflight(url, PORTAL)).headers['access-control-allow-origin']).toBe(PORTAL);
  const answer = await post(CREATE_VIEW, {
    headers: { origin: PORTAL, 'sec-fetch-site': 'cross-site' },
  });
  expect([answer.errors, answer.headers['access-control-allow-origin']]).toEqual([
    undefined,
    PORTAL,
  ]);
});

test('a listed origin can read a refusal', async () => {
  const { post } = await serve({ corsOrigins: [PORTAL], auth: { mode: 'grid' } });
  const { status, headers } = await post(VIEWS, { headers: { origin: PORTAL } });
  expect([status, headers['access-control-allow-origin']]).toEqual([401, PORTAL]);
});

test.each(['null', 'https://other.example.com'])(
  'the origin %s gets no CORS header',
  async (origin) => {
    const { url } = await serve({ corsOrigins: [PORTAL, 'https://second.example.com'] });
    expect((await preflight(url, origin)).headers).not.toHaveProperty(
      'access-control-allow-origin',
    );
  },
);

test.each([
  { origin: 'https://other.example.com' },
  { origin: 'null' },
  { origin: 'http://127.0.0.1:1' },
  { 'sec-fetch-site': 'cross-site' },
  { 'sec-fetch-site': 'same-site' },
])('a browser request with %j reaches neither a mutation nor a file', async (headers) => {
  const { post, origin, simulator } = await serve();
  const mutation = await post(CREATE_VIEW, { headers });
  const backup = await send(`${origin}/files/backup`, { method: 'POST', headers });
  expect([mutation.status, backup.status, codesOf(mutation)]).toEqual([403, 403, ['FORBIDDEN']]);
  expect(simulator.calls).toEqual([]);
});

test("the gateway's own page may write, also behind a proxy that rewrites Host", async () => {
  const { post, origin } = await serve();
  const proxied = { origin: 'https://ipam.example.com', 'sec-fetch-site': 'same-origin' };
  expect((await post(VIEWS, { headers: { origin } })).status).toBe(200);
  expect((await post(CREATE_VIEW, { headers: proxied })).errors).toBeUndefined();
});

test.each(['application/x-www-form-urlencoded', 'text/plain', 'multipart/form-data; boundary=x'])(
  'a form sent as %s is refused',
  async (type) => {
    const { post, simulator } = await serve();
    expect((await post(CREATE_VIEW, { headers: { 'content-type': type } })).status).toBe(415);
    expect(simulator.calls).toEqual([]);
  },
);

test('a link cannot run a mutation', async () => {
  const { url, simulator } = await serve();
  const { status, headers } = await send(`${url}?query=${encodeURIComponent(CREATE_VIEW)}`);
  expect([status, headers.allow, simulator.calls]).toEqual([405, 'POST', []]);
});

test.each([
  ['rebound.example.com:4000', 403],
  ['localhost.example.com', 403],
  ['localhost:4000', 200],
  ['[::1]:4000', 200],
  ['IPAM.example.com.:443', 200],
])('with no login, a request for the host %s gets a %i', async (host, status) => {
  const { post } = await serve({ allowedHosts: ['ipam.example.com'] });
  const headers = { host, 'sec-fetch-site': 'same-origin' };
  expect((await post(VIEWS, { headers })).status).toBe(status);
});

test.each([
  [false, 403],
  [true, 200],
])('with no login and allowRemote %s, a remote peer gets a %i', async (allowRemote, status) => {
  const { gateway } = await serve({ auth: { mode: 'none', allowRemote } });
  const origin = await listenOn((request, response) => {
    Object.defineProperty(request.socket, 'remoteAddress', { value: '::ffff:192.0.2.7' });
    gateway.handle(request, response);
  });
  expect((await send(`${origin}/graphql`, { json: { query: VIEWS } })).status).toBe(status);
});
