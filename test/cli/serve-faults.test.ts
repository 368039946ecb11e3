import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { createClient } from 'graphql-ws';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { CREATE_VIEW, holdingProxy, metric, newGrid, send, VIEWS } from '../server/serve.js';
import { cli, settingsFor } from './run-cli.js';

const serveGrid = (grid, env = {}) =>
  cli(['serve'], { env: { ...settingsFor(grid), WAPI_OBJECTS: 'view,networkview', ...env } });
const post = (url, query) => send(url, { json: { query } });

test('SIGTERM does not wait for connections that hold no request', async () => {
  const gateway = serveGrid(await newGrid(), { DRAIN_TIMEOUT_MS: '600000' });
  const url = await gateway.url();
  for (const sent of ['', 'POST /graphql HTTP/1.1\r\nHo']) {
    const socket = connect(new URL(url).port, '127.0.0.1').on('error', () => undefined);
    onTestFinished(() => void socket.destroy());
    await once(socket, 'connect');
    socket.write(sent);
  }
  await post(url, VIEWS);
  gateway.child.kill('SIGTERM');
  expect((await gateway.ended).code).toBe(0);
});

test('a write that outlasts the drain is audited with an unknown outcome', async () => {
  const proxy = await holdingProxy(await newGrid());
  const gateway = serveGrid(proxy, { DRAIN_TIMEOUT_MS: '50' });
  const url = await gateway.url();
  proxy.hold = () => true;
  post(url, CREATE_VIEW).catch(() => undefined);
  await expect.poll(() => proxy.held.length, { timeout: 30_000 }).toBe(1);
  gateway.child.kill('SIGTERM');
  const { code, stdout } = await gateway.ended;
  expect(code).toBe(1);
  expect(stdout).toMatch(/"audit":true.*"mutation":"createView".*"outcome":"OUTCOME_UNKNOWN"/);
});

test('reads go on while nobody reads the log, and once its reader has gone', async () => {
  const gateway = serveGrid(await newGrid());
  const url = await gateway.url();
  gateway.child.stdout.pause();
  const query = `query ${'Q'.repeat(100)} { __typename }`;
  const headers = { 'x-request-id': 'r'.repeat(128) };
  // About 400 kB of request lines, which no pipe holds.
  for (let round = 0; round < 20; round += 1) {
    await Promise.all(Array.from({ length: 50 }, () => send(url, { json: { query }, headers })));
  }
  expect((await post(url, VIEWS)).status).toBe(200);
  gateway.child.stdout.destroy();
  const lost = () => metric(new URL(url).origin, 'log_lines_lost_total');
  await expect.poll(lost, { timeout: 30_000 }).toBeGreaterThan(0);
  expect((await post(url, VIEWS)).status).toBe(200);
});

test('an offer of HTTP/2 is passed over, and a WebSocket is served until SIGTERM', async () => {
  const gateway = serveGrid(await newGrid(), { DRAIN_TIMEOUT_MS: '600000' });
  const url = await gateway.url();
  const headers = { 'content-type': 'application/json', connection: 'Upgrade', upgrade: 'h2c' };
  const offer = request(url, { method: 'POST', headers }).end(JSON.stringify({ query: VIEWS }));
  const [response] = await once(offer, 'response');
  expect(Buffer.concat(await response.toArray()).toString()).toContain('"default"');

  const client = createClient({
    url: url.replace('http', 'ws'),
    webSocketImpl: WebSocket,
    retryAttempts: 0,
  });
  const results = client.iterate({ query: `subscription { live ${VIEWS} }` });
  expect((await results.next()).value.data.live.views.nodes).toHaveLength(1);
  results.next().catch(() => undefined);
  gateway.child.kill('SIGTERM');
  expect((await gateway.ended).code).toBe(0);
});
