import { createHash } from 'node:crypto';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { eventually } from '../wapi/scripted-grid.js';
import { setUpFiles } from './served-gateway.js';

const CLEAN = `header-network,address*,netmask*,comment
network,10.250.0.0,255.255.255.0,"Köln, 5 €"
network,10.250.1.0,255.255.255.0,Guests
`;
const SEMICOLONS = CLEAN.replace(/,(?! )/g, ';').replaceAll('"', '');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const setUp = () => setUpFiles({ simulator: { empty: true } });

it('imports the rows of a file as Excel saves it', async () => {
  const { post, rest } = await setUp();
  const body = iconv.encode(`sep=;\n${SEMICOLONS};;;\n`.replaceAll('\n', '\r\n'), 'cp1252');
  const { id } = await (await post('csv-import?encoding=windows-1252', { body })).json();
  await eventually(async () => (await rest(`${id}?_return_fields=status`)).status).toBe(
    'COMPLETED',
  );
  expect((await rest('network')).map(({ comment }) => comment).sort()).toEqual([
    'Guests',
    'Köln, 5 €',
  ]);
});

it.each([
  ['a clean file', CLEAN],
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['UTF-16', utf16(`\uFEFF${CLEAN}`)],
  ['big-endian UTF-16 with no mark', utf16(CLEAN).swap16()],
  ['mixed line ends', CLEAN.replace('€"\n', '€"\r\n').replace('Guests\n', 'Guests\r')],
  ['carriage returns alone', CLEAN.replaceAll('\n', '\r')],
  ['no last line end', CLEAN.trim()],
  ['blank and empty rows', `\n${CLEAN.replace('€"\n', '€"\n\n,,,\n  \n')},,,\n`],
  ['notes', `# Exported on Monday\n${CLEAN}#network,10.250.2.0\n`],
  ['a sep= line', `sep=,\n${CLEAN}`],
  ['a quoted sep= line', `"sep=;"\n${SEMICOLONS}`],
  ['semicolons', SEMICOLONS],
  ['tabs', SEMICOLONS.replaceAll(';', '\t')],
  ['spaces after the commas', CLEAN.replace(/,(?! )/g, ', ')],
  ['UTF-8, though a code page is named', CLEAN, '?encoding=windows-1252'],
])('sends the grid the clean file for %s', async (_, body, query = '') => {
  const { post, simulator } = await setUp();
  expect((await post(`csv-import${query}`, { body })).status).toBe(200);
  expect(simulator.uploads).toMatchObject([{ sha256: sha256(CLEAN) }]);
});

it.each([
  ['Windows line ends', CLEAN.replaceAll('\n', '\r\n')],
  ['line breaks in a cell', CLEAN.replace('Guests', '"a\r\n\n,,,\nb\n"')],
  ['needless quotes', CLEAN.replace('Guests', '"Guests"')],
  ['more rows than one chunk holds', CLEAN.repeat(2000)],
])('keeps every byte of a file with %s', async (_, body) => {
  const { post, simulator } = await setUp();
  await post('csv-import?action=TEST', { body });
  expect(simulator.uploads).toMatchObject([{ sha256: sha256(body) }]);
});

it.each([
  ['a code page', '', iconv.encode(CLEAN, 'cp1252'), /Line 2 .* not UTF-8.*encoding=windows-1252/],
  [
    'a wrong code page',
    '?encoding=ascii',
    iconv.encode(CLEAN, 'cp1252'),
    /Line 2 .* not valid ascii/,
  ],
  ['an unknown code page', '?encoding=ansi', CLEAN, /must name a code page/],
  ['an open quote', '', CLEAN.replace('€"', '€'), /Row 2 .* not closed/],
  ['a title', '', `Networks of 2025\n${CLEAN}`, /Row 1 stands before/],
  ['a comma outside quotes', '', CLEAN.replaceAll('"', ''), /Row 2 has more cells/],
  ['rows that are one cell each', '', '"header-network,address*"\n', /Row 1 must have/],
  ['a column before the first', '', CLEAN.replace(/^(?=.)/gm, 'x,'), /first column/],
  ['a workbook', '', Buffer.from('504b03041400', 'hex'), /workbook/],
])('refuses %s before the grid gets the file', async (_, query, body, message) => {
  const { errorOf, simulator } = await setUp();
  expect(await errorOf(`csv-import${query}`, { body })).toMatchObject({
    status: 400,
    message: expect.stringMatching(message),
  });
  expect(simulator.uploads).toEqual([]);
});
