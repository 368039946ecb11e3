import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { expect, it } from 'vitest';
import { times } from '../wapi/scripted-grid.js';
import { setUpFiles } from './served-gateway.js';

const ROUTE = 'certificate?certificate_usage=EAP_CA&member=gm.example.com';
const LIMIT = 300_000;
// Every byte value, and what looks like the end of a multipart form.
const BYTES = Buffer.alloc(
  LIMIT,
  Buffer.from([...times(256, Number), ...Buffer.from('\r\n--x--\r\n')]),
);

function formOf(...files: Buffer[]) {
  const form = new FormData();
  for (const file of files) form.append('file', new Blob([file]), 'file.pem');
  return form;
}

const WAYS = [
  ['the body', (bytes) => bytes],
  ['a chunked body', (bytes) => new Blob([bytes]).stream()],
  ['a form', formOf],
];

const setUp = () =>
  setUpFiles({ simulator: { empty: true }, gateway: { limits: { maxUploadBytes: LIMIT } } });

it.each(WAYS)('delivers the bytes of %s unchanged, up to the limit', async (_, wrap) => {
  const { post, simulator } = await setUp();
  expect((await post(`${ROUTE}&filename=ca.pem`, { body: wrap(BYTES) })).status).toBe(200);
  const sha256 = createHash('sha256').update(BYTES).digest('hex');
  expect(simulator.uploads).toEqual([{ name: 'ca.pem', size: LIMIT, sha256 }]);
});

it.each(WAYS)('refuses one byte more in %s, before the grid hears of it', async (_, wrap) => {
  const { errorOf, simulator } = await setUp();
  expect(await errorOf(ROUTE, { body: wrap(Buffer.alloc(LIMIT + 1)) })).toMatchObject({
    status: 413,
    message: expect.stringContaining('MAX_UPLOAD_BYTES'),
  });
  expect(simulator.calls).toEqual([]);
});

it('answers a chunked form that is far too large', async () => {
  const { errorOf } = await setUp();
  const { body, headers } = new Response(formOf(Buffer.alloc(3 * LIMIT)));
  expect(await errorOf(ROUTE, { body, headers })).toMatchObject({ status: 413 });
});

it('lets go of a body that it has refused, whose socket would otherwise hold up a shutdown', async () => {
  const { url } = await setUp();
  const upload = request(`${url}/files/${ROUTE}`, { method: 'POST' });
  const events = [once(upload, 'response'), once(upload, 'finish')];
  upload.write(Buffer.alloc(100 * LIMIT));
  upload.end();
  const [[response]] = await Promise.all(events);
  expect(response.resume().statusCode).toBe(413);
});

const FORM = { 'content-type': 'multipart/form-data; boundary=b' };
const PART = '--b\r\nContent-Disposition: form-data; name="file"';

it.each([
  ['no file', {}, /holds no file/],
  [
    'two files',
    { body: formOf(BYTES.subarray(0, 9), BYTES.subarray(0, 9)) },
    /one file and no more/,
  ],
  [
    'a form field',
    { headers: FORM, body: `${PART}\r\n\r\nx\r\n--b--\r\n` },
    /arguments go in the URL/,
  ],
  ['a form that is cut', { headers: FORM, body: `${PART}; filename="a"\r\n\r\nhalf` }, /cut short/],
  [
    'a form without a boundary',
    { headers: { 'content-type': 'multipart/form-data' }, body: 'x' },
    /malformed/,
  ],
  ['a compressed body', { headers: { 'content-encoding': 'gzip' }, body: 'x' }, /Content-Encoding/],
])('refuses %s', async (_, init, message) => {
  const { errorOf, simulator } = await setUp();
  expect(await errorOf(ROUTE, init)).toMatchObject({
    status: 400,
    message: expect.stringMatching(message),
  });
  expect(simulator.calls).toEqual([]);
});

it('uploads for a function by its name, and audits the write', async () => {
  const { post, audit } = await setUp();
  const { result } = await (await post('upload/csv_import', { body: 'header-network\n' })).json();
  expect(audit).toMatchObject([
    { mutation: 'files:csv_import', ref: result.csv_import_task._ref, outcome: 'DONE' },
  ]);
});

it("passes on and audits the grid's refusal", async () => {
  const { errorOf, audit } = await setUp();
  const { code, message } = await errorOf(ROUTE.replace('gm.', 'absent.'), { body: 'x' });
  expect(message).toContain('absent.example.com');
  expect(audit).toMatchObject([{ outcome: code }]);
});
