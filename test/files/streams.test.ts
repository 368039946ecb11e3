import { once } from 'node:events';
import { request } from 'node:http';
import { expect, it } from 'vitest';
import {
  ALICE,
  eventually,
  heldBack,
  reply,
  startScriptedGrid,
  type Script,
} from '../wapi/scripted-grid.js';
import { graphql, serveGateway } from './served-gateway.js';

const FILE = '/http_direct_file_io/req_id-1/database.bak';
const endless: Script = (response) => response.write('start');

/** A grid whose file behaves as `file` says. */
async function setUp(
  file: Script,
  { url = `https://192.0.2.1${FILE}`, prepare = reply(200, { token: 't\n', url }), wapi = {} } = {},
) {
  const grid = await startScriptedGrid((...call) => {
    const target = call[1].url;
    if (target === FILE) return file(...call);
    return (/getgriddata|csv_export|uploadinit/.test(target) ? prepare : reply(200, []))(...call);
  });
  const bodiesOf = (name: string) =>
    grid.seen
      .filter((call) => call.url.endsWith(name))
      .map((call) => JSON.parse(call.body.toString()));
  const completed = () =>
    eventually(() => bodiesOf('downloadcomplete')).toEqual([{ token: 't\n' }]);
  const gateway = await serveGateway(grid.url, { wapi: { ...ALICE, ...wapi } });
  return { ...gateway, server: grid.server, seen: grid.seen, bodiesOf, completed };
}

it('fetches the file from the configured grid, whatever host the URL names', async () => {
  const elsewhere = await startScriptedGrid();
  const { post } = await setUp(reply(200, 'backup'), { url: elsewhere.url + FILE });
  expect(await (await post('backup')).text()).toBe('backup');
  expect(elsewhere.seen).toEqual([]);
});

it("refuses a URL outside the grid's file area, and cleans up", async () => {
  const url = 'https://192.0.2.1/http_direct_file_io/../wapi/v2.12/adminuser';
  const { errorOf, completed } = await setUp(endless, { url });
  expect(await errorOf('backup')).toMatchObject({ code: 'GRID_ERROR' });
  await completed();
});

it('cleans up when the file cannot be fetched', async () => {
  const { errorOf, completed } = await setUp(reply(503, ''));
  expect(await errorOf('backup')).toMatchObject({ status: 503, code: 'GRID_UNAVAILABLE' });
  await completed();
});

it('breaks off, and cleans up, when the grid does', async () => {
  const { script, open } = heldBack((response) => response.destroy());
  const { post, completed } = await setUp((...call) => (endless(...call), script(...call)));
  const response = await post('backup');
  open();
  await expect(response.text()).rejects.toThrow('terminated');
  await completed();
});

it('cleans up when the caller hangs up while the grid prepares the file', async () => {
  const { script: prepare, open } = heldBack(reply(200, { token: 't\n', url: FILE }));
  const { post, bodiesOf, completed } = await setUp(endless, { prepare });
  const line = new AbortController();
  const answer = post('backup', { signal: line.signal }).catch(() => undefined);
  await eventually(() => bodiesOf('getgriddata')).toHaveLength(1);
  line.abort();
  await answer;
  open();
  await completed();
});

it('cleans up a download that is under way at shutdown', async () => {
  const { post, gateway, bodiesOf } = await setUp(endless);
  await post('backup');
  await gateway.close();
  expect(bodiesOf('downloadcomplete')).toHaveLength(1);
});

it('leaves the only call slot free during a transfer', async () => {
  const { post, url } = await setUp(endless, { wapi: { concurrency: 1 } });
  await post('backup');
  expect(await graphql(url, '{ view(name: "x") { id } }')).toEqual({ data: { view: null } });
});

it('lets a transfer outlast WAPI_TIMEOUT_MS', async () => {
  const slow: Script = (response) => {
    let sent = 0;
    const timer = setInterval(() => (++sent <= 50 ? response.write('.') : response.end()), 50);
    response.on('close', () => clearInterval(timer));
  };
  const { post } = await setUp(slow, { wapi: { timeoutMs: 1500 } });
  expect(await (await post('backup')).text()).toHaveLength(50);
});

it('declares the length of an upload whose caller did not', async () => {
  const { post, seen } = await setUp(reply(200, ''));
  await post('csv-import', { body: new Blob(['a,b']).stream() });
  const { headers, body } = seen.find((call) => call.url === FILE);
  expect(headers['content-length']).toBe(String(body.length));
});

it('imports nothing of an upload that breaks off', async () => {
  const { url, gateway, bodiesOf } = await setUp(reply(200, ''));
  const upload = request(`${url}/files/csv-import`, {
    method: 'POST',
    headers: { 'content-length': 100 },
  });
  upload.write('a,b');
  await eventually(() => bodiesOf('uploadinit')).toHaveLength(1);
  await once(upload.destroy(), 'error');
  await gateway.close();
  expect(bodiesOf('csv_import')).toEqual([]);
});

it('blames the grid, not the caller, when the grid drops an upload', async () => {
  const { errorOf, bodiesOf, server } = await setUp(endless);
  server.prependListener(
    'request',
    (incoming) => incoming.url === FILE && incoming.socket.destroy(),
  );
  const error = await errorOf('csv-import', { body: Buffer.alloc(20e6) });
  expect(error).toMatchObject({ code: 'GRID_UNAVAILABLE' });
  expect(bodiesOf('csv_import')).toEqual([]);
});

it.each(['backup', 'csv-export?_object=network&_spreadsheet=true'])(
  'breaks off %s when the grid resets a file that has no length',
  async (route) => {
    const { script, open } = heldBack((response) => response.socket.resetAndDestroy());
    const { post, completed } = await setUp((...call) => {
      call[0].socket.write(`HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n${'a,b\n'.repeat(5000)}`);
      return script(...call);
    });
    const response = await post(route);
    open();
    await expect(response.text()).rejects.toThrow('terminated');
    await completed();
  },
);
