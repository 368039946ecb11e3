import { createServer } from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { parseProxy } from '../../src/wapi/address.js';
import { graphql, serveGateway, startTestSimulator } from '../files/served-gateway.js';
import { makeCertificate } from './certificates.js';
import { ALICE, listen, openTestGrid, READ, startScriptedGrid, WRITE } from './scripted-grid.js';

const own = await makeCertificate('gm.example.com', { ip: '127.0.0.1' });
const other = await makeCertificate('gm.example.com', { ip: '192.0.2.1' });

/** A proxy that tunnels to ports on loopback, if `status` is 200. At 0 it never answers. */
async function startProxy({ status = 200, tls = undefined } = {}) {
  const seen = { tunnels: [], bytes: '' };
  const server = tls ? https.createServer(tls) : createServer();
  server.on('connect', ({ url, headers }, socket) => {
    seen.tunnels.push({ url, login: headers['proxy-authorization'] });
    socket.on('error', () => {});
    onTestFinished(() => void socket.destroy());
    if (status === 0) return;
    socket.write(`HTTP/1.1 ${status} Whatever\r\n\r\n`);
    if (status !== 200) return void socket.end();
    const onward = connect(Number(url.split(':')[1]), '127.0.0.1').on('error', () => {});
    socket.on('data', (chunk) => (seen.bytes += chunk.toString('latin1')));
    socket.pipe(onward).pipe(socket);
  });
  return { seen, ...(await listen(server, tls ? 'https' : 'http')) };
}

async function setUp(options, { served = own, ...proxyOptions } = {}) {
  const server = await startScriptedGrid(undefined, served.tls);
  const proxy = await startProxy(proxyOptions);
  const grid = await openTestGrid(server.url, { proxy: proxy.url, ...options });
  return { server, proxy, grid, alice: grid.connect(ALICE) };
}

it.each([
  ['a CA', { ca: own.tls.cert }],
  ['a fingerprint', { fingerprint: own.fingerprint }],
])('tunnels calls, files and probes with %s, unreadably', async (_, trust) => {
  const { server, proxy, grid, alice } = await setUp(trust);
  expect(await alice.send(READ)).toEqual([]);
  const file = await alice.transfer({ url: '/http_direct_file_io/a', headers: {} });
  expect([await text(file.body), await grid.probe()]).toEqual(['[]', true]);
  const tunnel = { url: new URL(server.url).host, login: undefined };
  expect(proxy.seen.tunnels).toEqual([tunnel, tunnel, tunnel]);
  expect(proxy.seen.bytes).not.toMatch(/wapi|Basic/);
});

it.each([
  ['nothing trusts it', {}, own],
  ['it is for another host', { ca: other.tls.cert }, other],
  ['another is pinned', { fingerprint: other.fingerprint, insecure: true }, own],
])("refuses the grid's certificate when %s", async (_, trust, served) => {
  const { server, alice } = await setUp(trust, { served });
  await expect(alice.send(WRITE)).rejects.toThrow(served.fingerprint);
  expect(server.seen).toEqual([]);
});

it("gives the proxy's login to the proxy alone", async () => {
  const server = await startScriptedGrid(undefined, own.tls);
  const proxy = await startProxy();
  const options = { ca: own.tls.cert, proxy: proxy.url.replace('//', '//me:p%2Fw%25@') };
  await (await openTestGrid(server.url, options)).connect(ALICE).send(READ);
  expect(proxy.seen.tunnels[0].login).toBe(`Basic ${btoa('me:p/w%')}`);
  expect(server.seen[0].headers).not.toHaveProperty('proxy-authorization');
});

it.each([
  ['wants a login', { status: 407 }, /WAPI_PROXY\) wants a login/],
  ['refuses', { status: 403 }, /WAPI_PROXY\) would not connect to it \(HTTP 403\)/],
  ['is not trusted', { tls: own.tls }, /WAPI_PROXY\) could not be reached.*SELF_SIGNED/],
])('reports a write as unsent when the proxy %s', async (_, proxyOptions, message) => {
  const { server, alice } = await setUp({ insecure: true }, proxyOptions);
  await expect(alice.send(WRITE)).rejects.toMatchObject({
    code: 'GRID_UNAVAILABLE',
    message: expect.stringMatching(message),
  });
  expect(server.seen).toEqual([]);
});

it('gives up on a silent proxy, with the write unsent', async () => {
  const { alice } = await setUp({ insecure: true, timeoutMs: 200 }, { status: 0 });
  await expect(alice.send(WRITE)).rejects.toMatchObject({ code: 'GRID_UNAVAILABLE' });
});

it('never goes round a proxy that is down', async () => {
  const { server, proxy, alice } = await setUp({ insecure: true });
  proxy.stop();
  await expect(alice.send(WRITE)).rejects.toThrow(/WAPI_PROXY.*connection was refused/);
  expect(server.seen).toEqual([]);
});

it('serves a query through the proxy', async () => {
  const { simulator } = await startTestSimulator({ empty: true });
  const proxy = await startProxy();
  const { url } = await serveGateway(simulator.url, { wapi: { proxy: proxy.url } });
  expect(await graphql(url, '{ networkView(name: "default") { name } }')).toEqual({
    data: { networkView: { name: 'default' } },
  });
  expect(proxy.seen.bytes).toContain('/networkview?');
});

it('refuses to send an unencrypted login off this host', async () => {
  const { url } = await startScriptedGrid();
  await expect(openTestGrid(url, { proxy: 'proxy.example.com:3128' })).rejects.toThrow(
    /WAPI_PROXY would send passwords to proxy.example.com unencrypted/,
  );
});

it.each(['socks5://me:secret@proxy:1080', 'http://me:secret/x@proxy', 'http://proxy/secret.pac'])(
  'refuses %s without quoting it',
  (setting) => {
    expect(() => parseProxy(setting)).toThrow(/^WAPI_PROXY must look like (?!.*secret)/);
  },
);
