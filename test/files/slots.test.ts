import { once } from 'node:events';
import { request } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { eventually, times } from '../wapi/scripted-grid.js';
import { setUpFiles } from './served-gateway.js';

const CERTIFICATE = 'certificate?certificate_usage=EAP_CA&member=gm.example.com';
const as = (name) => ({ headers: { authorization: `Bearer ${name.repeat(32)}` } });

function setUp(wapi = {}) {
  const scopes = ['write:*', 'write:admin', 'write:files'];
  const tokens = ['a', 'b', 'c'].map((name) => ({ name, key: name.repeat(32), scopes }));
  return setUpFiles({
    simulator: { empty: true, backupBytes: 2 ** 30 },
    gateway: { auth: { mode: 'token', tokens }, wapi },
  });
}

/** Starts a download and reads none of it. */
function stall({ url }, name) {
  const download = request(`${url}/files/backup`, { method: 'POST', ...as(name) });
  onTestFinished(() => void download.destroy());
  download
    .on('error', () => undefined)
    .on('response', (answer) => answer.on('error', () => undefined));
  return download.end();
}

it.each([
  [8, 4],
  [2, 1],
])(
  'at a concurrency of %i, a caller who stalls downloads holds %i and keeps nobody out',
  async (concurrency, held) => {
    const served = await setUp({ concurrency });
    times(10, () => stall(served, 'a'));
    await eventually(() => served.simulator.openDownloads).toBe(held);
    expect((await served.post('csv-export?_object=network', as('b'))).status).toBe(200);
    await eventually(() => served.simulator.openDownloads).toBe(held);
  },
);

it('cuts a stalled download when all slots are taken by different callers', async () => {
  const served = await setUp({ concurrency: 2, timeoutMs: 4000 });
  for (const name of ['a', 'b']) await once(stall(served, name), 'response');
  expect((await served.post('csv-export?_object=network', as('c'))).status).toBe(200);
  await eventually(() => served.simulator.openDownloads).toBe(1);
});

it('gives up the place of a caller who hangs up while waiting', async () => {
  const served = await setUp({ concurrency: 2 });
  const first = stall(served, 'a');
  await once(first, 'response');
  const second = stall(served, 'a');
  await once(second, 'finish');
  second.destroy();
  first.destroy();
  expect((await served.post('csv-export?_object=network', as('a'))).status).toBe(200);
});

it.each([
  [CERTIFICATE, { 'content-length': 100 }],
  ['csv-import', {}],
  [CERTIFICATE, { 'content-type': 'multipart/form-data; boundary=b' }],
])(
  'refuses an upload to %s with %j that falls silent, and frees its slot',
  async (route, headers) => {
    const { url, post, simulator } = await setUp({ concurrency: 2, timeoutMs: 1500 });
    const upload = request(`${url}/files/${route}`, {
      method: 'POST',
      headers: { ...as('a').headers, ...headers },
    });
    upload.on('error', () => undefined).write('--b');
    const [response] = await once(upload, 'response');
    expect([response.statusCode, simulator.uploads]).toEqual([408, []]);
    expect((await post('csv-export?_object=network', as('a'))).status).toBe(200);
  },
);
