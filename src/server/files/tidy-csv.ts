import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { stringify } from 'csv-stringify/sync';
import iconv from 'iconv-lite';
import { badInput, type GatewayError } from '../../wapi/gateway-error.js';
import { LENIENT_CSV, LONGEST_ROW, separatorIn } from './csv-dialect.js';

/** The part of a file in which its first header row is looked for. */
const HEAD_BYTES = 65_536;

/** The first bytes of a zip archive, which an .xlsx file is, and of an .xls file. */
const WORKBOOK_MARKS = ['504b0304', 'd0cf11e0'];

/** In place of an encoding, for a file that is to be refused at its first byte that is not UTF-8. */
const NOT_UTF8 = 'unknown';

export interface CsvImport {
  /** What the grid has been told to expect. */
  readonly separator: string;
  /** The code page of a file that is not Unicode. */
  readonly encoding: string | undefined;
  /** Whether the grid gives up at the first row that it cannot import. */
  readonly stopsOnError: boolean;
}

interface Row {
  readonly record: string[];
  readonly raw: string;
}

export function checkEncoding(encoding: string): void {
  // iconv-lite also knows ways of writing bytes as text, which are no code pages.
  const isKnown: boolean = iconv.encodingExists(encoding);
  if (isKnown && !/^(?:hex|base64|binary)$/i.test(encoding)) return;
  throw badInput('"encoding" must name a code page, such as windows-1252 or shift_jis.');
}

/**
 * Turns a CSV file as a spreadsheet or an editor saved it into the one form that every grid is known
 * to read: UTF-8 with no mark, one kind of line end, and no empty rows. A row keeps its own quoting
 * unless its separator has to change. Resolves to the path of the file to send, which is `path`
 * itself for a file with no header row: that one is the grid's to judge.
 */
export async function tidyCsv(path: string, options: CsvImport): Promise<string> {
  const head = Buffer.concat(await createReadStream(path, { end: HEAD_BYTES }).toArray());
  if (WORKBOOK_MARKS.includes(head.toString('hex', 0, 4))) {
    throw badInput('The file is a workbook or an archive: save it as "CSV UTF-8".');
  }
  const wideEncoding = wideEncodingOf(head);
  const opening = iconv.decode(head, wideEncoding ?? 'utf8');
  const delimiter = separatorIn(opening);
  if (delimiter === undefined) return path;

  const encoding = wideEncoding ?? (await narrowEncodingOf(path, options.encoding));
  const lineEnd = /\r\n|\n/.exec(opening)?.[0] ?? '\n';
  const tidyPath = `${path}.tidy`;
  try {
    await pipeline(
      decoded(path, encoding),
      parse({ ...LENIENT_CSV, delimiter, raw: true }),
      (rows: AsyncIterable<Row>) => tidyRows(rows, delimiter, lineEnd, options),
      createWriteStream(tidyPath),
    );
  } catch (error) {
    throw error instanceof CsvError ? refusalOf(error) : error;
  }
  return tidyPath;
}

/** Without a mark, UTF-16 shows in the zero half of its first character. */
function wideEncodingOf(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  if (/^(?:fffe|..00)0000/.test(start)) return 'utf-32le';
  if (start.startsWith('0000')) return 'utf-32be';
  if (/^(?:fffe|..00)/.test(start)) return 'utf-16le';
  return /^(?:feff|00)/.test(start) ? 'utf-16be' : undefined;
}

/** Text in a code page is next to never valid UTF-8, but nothing tells one code page from another. */
async function narrowEncodingOf(path: string, codePage: string | undefined): Promise<string> {
  const strict = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const chunk of chunksOf(path)) strict.decode(chunk, { stream: true });
    strict.decode();
    return 'utf8';
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return codePage ?? NOT_UTF8;
  }
}

function chunksOf(path: string): AsyncIterable<Buffer> {
  return createReadStream(path);
}

async function* decoded(path: string, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding === NOT_UTF8 ? 'utf8' : encoding);
  let line = 1;
  const checked = (text = ''): string => {
    const fault = encoding === 'utf8' ? -1 : text.indexOf('\uFFFD');
    line += (fault < 0 ? text : text.slice(0, fault)).split('\n').length - 1;
    if (fault < 0) return text;
    throw badInput(
      encoding === NOT_UTF8
        ? `Line ${line} of the file is not UTF-8. Save it as "CSV UTF-8", or name its code page, as in encoding=windows-1252.`
        : `Line ${line} of the file is not valid ${encoding}. Save it as "CSV UTF-8".`,
    );
  };
  for await (const chunk of chunksOf(path)) yield checked(decoder.write(chunk));
  yield checked(decoder.end());
}

async function* tidyRows(
  rows: AsyncIterable<Row>,
  delimiter: string,
  lineEnd: string,
  { separator, stopsOnError }: CsvImport,
): AsyncGenerator<string> {
  let number = 0;
  let hasHeader = false;
  let text = '';
  for await (const { record, raw } of rows) {
    number += 1;
    const [first = ''] = record;
    if (record.every((cell) => cell.trim() === '')) continue;
    // Excel's note to itself on the separator.
    if (!hasHeader && /^sep=.?$/i.test(first.trim())) continue;
    hasHeader ||= /^header-/i.test(first.trim());
    if (!hasHeader && stopsOnError && !first.startsWith('#')) {
      throw badInput(`Row ${number} stands before the first "header-" row: take it out.`);
    }
    // A mark in the middle comes of joining two files.
    const kept =
      delimiter === separator
        ? raw.replace(/^[\n\uFEFF]+/, '').replace(/\r?\n?$/, '')
        : stringify([record], { delimiter: separator, eof: false, quoted_match: /\r/ });
    text += kept + lineEnd;
    if (text.length < HEAD_BYTES) continue;
    yield text;
    text = '';
  }
  yield text;
}

function refusalOf({ code, records }: CsvError): GatewayError {
  const row = `Row ${Number(records) + 1} of the file`;
  if (code === 'CSV_QUOTE_NOT_CLOSED') return badInput(`${row} opens a quote that is not closed.`);
  return badInput(
    code === 'CSV_MAX_RECORD_SIZE'
      ? `${row} has more than ${LONGEST_ROW} characters; a quote in it may not be closed.`
      : `${row} is not valid CSV.`,
  );
}
