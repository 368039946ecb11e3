import { once } from 'node:events';
import { expect, it } from 'vitest';
import WebSocket from 'ws';
import { basic, serveHeld } from '../server/serve.js';
import { clientOf, commentOf, follow, liveGrid, mount, setComment, until } from './streams.js';

const KEY = 'a-key-of-more-than-16-characters';
const TOKEN_AUTH = { mode: 'token', tokens: [{ name: 'ops', key: KEY, scopes: ['read:*'] }] };
const BEARER = `Bearer ${KEY}`;

const sending = (headers) =>
  class extends WebSocket {
    constructor(url, protocols) {
      super(url, protocols, { headers });
    }
  };

/** The status of the handshake. */
async function handshake(url, headers = {}) {
  const socket = new WebSocket(url.replace('http', 'ws'), 'graphql-transport-ws', { headers });
  const status = await new Promise((resolve) => {
    socket.on('open', () => resolve(101)).on('error', () => undefined);
    socket.on('unexpected-response', (_request, { statusCode }) => resolve(statusCode));
  });
  socket.terminate();
  return status;
}

it('takes the login from the handshake or from the first message', async () => {
  const grid = await liveGrid({ gateway: { auth: TOKEN_AUTH } });
  for (const options of [
    { webSocketImpl: sending({ authorization: BEARER }) },
    { connectionParams: { Authorization: BEARER } },
    { connectionParams: { headers: { authorization: BEARER } } },
  ]) {
    const { data } = await follow(grid.connect('socket', options), commentOf()).result(1);
    expect(data.live.network.comment).toBe('first');
  }
  expect(await grid.gauge('websockets')).toBe(3);
});

it('closes on a missing, wrong or malformed login, and says why', async () => {
  const grid = await liveGrid({ gateway: { auth: TOKEN_AUTH } });
  for (const authorization of [undefined, 'Bearer wrong', 7, `${BEARER}\r\nx: y`, 'Bearer π']) {
    const client = grid.connect('socket', { connectionParams: { authorization } });
    const { code, reason } = await follow(client, '{ __typename }').ended();
    expect([code, reason]).toEqual([4403, expect.stringMatching(/key|authorization/i)]);
  }
  await until(() => grid.gauge('websockets')).toBe(0);
});

it('has the grid prove a login before it answers anything', async () => {
  const grid = await liveGrid({ gateway: { auth: { mode: 'grid' } } });
  const client = grid.connect('socket', { headers: basic('admin', 'wrong') });
  expect((await follow(client, '{ __typename }').ended()).code).toBe(4403);
});

it('refuses the handshake of another site, under another name, or at another path', async () => {
  const corsOrigins = ['https://portal.example.com'];
  const { url, origin, gateway } = await liveGrid({ gateway: { corsOrigins } });
  expect(await handshake(url, { origin })).toBe(101);
  expect(await handshake(url, { origin: corsOrigins[0] })).toBe(101);
  expect(await handshake(url, { origin: 'https://other.example.com' })).toBe(403);
  expect(await handshake(url, { origin: 'null' })).toBe(403);
  expect(await handshake(url, { host: 'rebound.example.com' })).toBe(403);
  expect(await handshake(`${origin}/metrics`)).toBe(404);
  await gateway.endSubscriptions();
  expect(await handshake(url)).toBe(503);
});

it("runs queries and mutations too, with the gateway's error codes", async () => {
  const grid = await liveGrid();
  const client = grid.connect('socket');
  expect((await follow(client, setComment('second')).result(1)).errors).toBeUndefined();
  const { data } = await follow(client, '{ networks { nodes { comment } } }').result(1);
  expect(data.networks.nodes).toEqual([{ comment: 'second' }]);
  const failed = await follow(client, '{ node(id: "x") { id } }').result(1);
  expect(failed.errors).toMatchObject([{ path: ['node'], extensions: { code: 'BAD_USER_INPUT' } }]);
  expect(await follow(client, '{ nothing').ended()).toMatchObject([
    { locations: [{ line: 1 }], extensions: { code: 'BAD_USER_INPUT' } },
  ]);
});

it('holds the allow-list and the rate on each operation', async () => {
  const persistedOperations = { manifest: { listed: commentOf() }, only: true };
  const grid = await liveGrid({
    gateway: { persistedOperations, limits: { rateLimit: 3 } },
  });
  const client = grid.connect('socket');
  const listed = {
    query: '',
    extensions: { persistedQuery: { version: 1, sha256Hash: 'listed' } },
  };
  expect((await follow(client, listed).result(1)).data.live.network.comment).toBe('first');
  const codeOf = async (query) => (await follow(client, query).ended())[0].extensions.code;
  expect(await codeOf('{ __typename }')).toBe('FORBIDDEN');
  expect(await codeOf(listed)).toBe('LIMIT_EXCEEDED');
});

it('caps the sockets of a caller, and the size of a message', async () => {
  const limits = { maxSubscriptionsPerCaller: 1, maxBodyBytes: 2000 };
  const grid = await liveGrid({ gateway: { limits } });
  const client = grid.connect('socket');
  await follow(client, commentOf()).result(1);
  const refused = await follow(grid.connect('socket'), '{ __typename }').ended();
  expect([refused.code, refused.reason]).toEqual([1013, expect.stringContaining('PER_CALLER')]);
  expect((await follow(client, '{ __typename }'.padEnd(3000)).ended()).code).toBe(1009);
  await until(() => grid.gauge('subscriptions')).toBe(0);
});

it('counts all of a message that is kept, whatever part of it is large', async () => {
  const grid = await liveGrid({ gateway: { limits: { maxSubscriptionsPerCaller: 3 } } });
  const padding = 'x'.repeat(20_000);
  const client = grid.connect('socket');
  await follow(client, commentOf()).result(1);
  const [refusal] = await follow(client, { query: commentOf(), padding }).ended();
  expect(refusal.message).toContain('this one as 3');
  const large = grid.connect('socket', { connectionParams: { padding } });
  expect((await follow(large, '{ __typename }').ended()).code).toBe(1013);
});

it('blames variables that cannot be written as JSON on the caller', async () => {
  const { gateway } = await liveGrid();
  const deep = JSON.parse(`${'['.repeat(100_000)}${']'.repeat(100_000)}`);
  for (const [value, code] of [
    [deep, 'LIMIT_EXCEEDED'],
    [1n, 'BAD_USER_INPUT'],
  ]) {
    const { errors } = await gateway.execute({ query: '{ __typename }', variables: { value } });
    expect(errors[0].extensions.code).toBe(code);
  }
});

it('frees the subscriptions of a peer that vanishes or talks nonsense', async () => {
  const grid = await liveGrid();
  for (const end of [(socket) => socket.terminate(), (socket) => socket.send('nonsense')]) {
    let socket;
    const client = grid.connect('socket', { on: { connected: (opened) => (socket = opened) } });
    await follow(client, commentOf()).result(1);
    end(socket);
    await once(socket, 'close');
    await until(() => grid.gauge('subscriptions')).toBe(0);
  }
});

it('frees a subscription whose id the peer has used before', async () => {
  const grid = await liveGrid();
  const socket = new WebSocket(grid.url.replace('http', 'ws'), 'graphql-transport-ws');
  const send = (message) => socket.send(JSON.stringify(message));
  const subscribe = { id: '1', type: 'subscribe', payload: { query: commentOf() } };
  await once(socket, 'open');
  for (const message of [{ type: 'connection_init' }, subscribe]) {
    send(message);
    await once(socket, 'message');
  }
  for (let again = 0; again < 3; again++) [{ id: '1', type: 'complete' }, subscribe].forEach(send);
  await once(socket, 'message');
  socket.terminate();
  await until(() => grid.gauge('subscriptions')).toBe(0);
});

it('tells the outcome of a mutation under way before it closes', async () => {
  const { gateway, proxy } = await serveHeld();
  const { url } = await mount(gateway);
  proxy.hold = () => true;
  const write = follow(
    clientOf('socket', url),
    'mutation { createView(input: { name: "lab" }) { id } }',
  );
  await until(() => proxy.held.length).toBe(1);
  const closed = gateway.close();
  setTimeout(proxy.release, 1500);
  await closed;
  expect((await write.result(1)).data.createView.id).toMatch(/^view\//);
});
