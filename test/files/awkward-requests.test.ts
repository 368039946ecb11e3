import { expect, it } from 'vitest';
import { setUpFiles } from './served-gateway.js';

const ROUTE = 'certificate?certificate_usage=EAP_CA&member=gm.example.com';
const FILE = 'Content-Disposition: form-data; name="file"; filename="a"';
const ATTACHMENT = 'Content-Disposition: attachment; filename="b"';
const formOf = (...heads) => ({
  headers: { 'content-type': 'multipart/form-data; boundary=b' },
  body: `${heads.map((head) => `--b\r\n${head}\r\n\r\neA==\r\n`).join('')}--b--\r\n`,
});

it.each([
  ['an attachment after the file', formOf(FILE, ATTACHMENT), /one file and no more/],
  ['an attachment before the file', formOf(ATTACHMENT, FILE), /one file and no more/],
  ['a part with no disposition', formOf(FILE, 'Content-Type: text/plain'), /one file and no more/],
  ['an attachment alone', formOf(ATTACHMENT), /must be form-data/],
  ['a part in base64', formOf(`${FILE}\r\nContent-Transfer-Encoding: BASE64`), /Transfer-Encoding/],
  [
    'a quoted-printable part',
    formOf(`${FILE}\r\nContent-Transfer-Encoding: quoted-printable`),
    /Transfer-Encoding/,
  ],
  [
    'a form in a form',
    formOf(`${FILE}\r\nContent-Type: multipart/mixed; boundary=c`),
    /itself a form/,
  ],
  [
    'a body in base64',
    { headers: { 'content-transfer-encoding': 'base64' }, body: 'eA==' },
    /Transfer-Encoding/,
  ],
])('refuses %s', async (_, init, message) => {
  const { errorOf, simulator } = await setUpFiles({ simulator: { empty: true } });
  expect(await errorOf(ROUTE, init)).toMatchObject({
    status: 400,
    message: expect.stringMatching(message),
  });
  expect(simulator.calls).toEqual([]);
});

it('takes a part that is marked binary, as Java sends it', async () => {
  const { post, simulator } = await setUpFiles({ simulator: { empty: true } });
  await post(ROUTE, formOf(`${FILE}\r\nContent-Transfer-Encoding: binary`));
  expect(simulator.uploads).toMatchObject([{ size: 4 }]);
});

it.each([
  ['a long URL', `csv-export?_object=network&comment=${'a'.repeat(70_000)}`, {}, 414],
  ['many arguments', `csv-export?_object=network${'&*a=b'.repeat(1000)}`, {}, 414],
  ['a long file name', `${ROUTE}&filename=${'a'.repeat(256)}`, {}, 400],
  ['a long login', 'backup', { authorization: `Basic ${'a'.repeat(70_000)}` }, 431],
])('refuses %s where no server in front has', async (_, route, headers, status) => {
  const { gateway, simulator } = await setUpFiles({ simulator: { empty: true } });
  const response = await gateway.fetch(`http://localhost/files/${route}`, {
    method: 'POST',
    headers,
    body: 'x',
  });
  expect([response.status, simulator.calls]).toEqual([status, []]);
});
