import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify/sync';
import { badInput } from '../../wapi/gateway-error.js';
import { separatorIn } from './csv-dialect.js';
import { decodeText, roughText } from './decode-text.js';
import { readCsvRows, type CsvRow } from './read-csv-rows.js';

/** The part of a file in which its first header row is looked for. */
const HEAD_BYTES = 65_536;

/** The first bytes of a zip archive, which an .xlsx file is, and of an .xls file. */
const WORKBOOK_MARKS = ['504b0304', 'd0cf11e0'];

/** More than a grid has. It bounds what is remembered of a file's header rows. */
const MOST_TYPES = 1000;

export interface CsvImport {
  /** What the grid has been told to expect. */
  readonly separator: string;
  /** The code page of a file that is not Unicode. */
  readonly encoding: string | undefined;
  /** Whether the grid gives up at the first row that it cannot import. */
  readonly stopsOnError: boolean;
}

/**
 * Turns a CSV file as a spreadsheet or an editor saved it into the one form that every grid is known
 * to read: UTF-8 with no mark, one kind of line end, and no empty rows. A row keeps its own quoting
 * unless its separators have to change. Resolves to the path of the file to send, which is `path`
 * itself for a file with no header row: that one is the grid's to judge.
 */
export async function tidyCsv(
  path: string,
  options: CsvImport,
  signal: AbortSignal,
): Promise<string> {
  const head = Buffer.concat(await createReadStream(path, { end: HEAD_BYTES }).toArray());
  if (WORKBOOK_MARKS.includes(head.toString('hex', 0, 4))) {
    throw badInput('The file is a workbook or an archive: save it as "CSV UTF-8".');
  }
  const opening = roughText(head);
  const delimiter = separatorIn(opening);
  if (delimiter === undefined) {
    if (!/[,;\t]"?header-\w/i.test(opening)) return path;
    throw badInput('The cell that starts with "header-" must be in the first column.');
  }
  // Spaces around the names of columns are there for the eye, and so are those of the rows below.
  const trim = /^ *"?header-\w+"?(?: +[,;\t|]|[,;\t|] )/im.test(opening);
  const lineEnd = /\r\n|\n/.exec(opening)?.[0] ?? '\n';
  const { separator, encoding, stopsOnError } = options;
  const textOf = ({ record, raw }: CsvRow): string =>
    delimiter === separator && !trim
      ? // A byte-order mark in the middle comes of joining two files.
        raw.replace(/^[\n\uFEFF]+/, '').replace(/\r?\n?$/, '')
      : stringify([record], { delimiter: separator, eof: false, quoted_match: /\r/ });
  async function* write(rows: AsyncIterable<CsvRow>): AsyncGenerator<string> {
    let text = '';
    for await (const row of rowsToImport(rows, stopsOnError)) {
      text += textOf(row) + lineEnd;
      if (text.length < HEAD_BYTES) continue;
      yield text;
      text = '';
    }
    yield text;
  }

  const tidyPath = `${path}.tidy`;
  const rows = readCsvRows(decodeText(path, head, encoding), { delimiter, trim }, signal);
  await pipeline(write(rows), createWriteStream(tidyPath));
  return tidyPath;
}

/** Leaves out the rows that say nothing, and refuses those that the grid could misread. */
async function* rowsToImport(
  rows: AsyncIterable<CsvRow>,
  stopsOnError: boolean,
): AsyncGenerator<CsvRow> {
  const columnsByType = new Map<string, number>();
  let number = 0;
  for await (const row of rows) {
    number += 1;
    const width = row.record.findLastIndex((cell) => cell.trim() !== '') + 1;
    const first = (row.record[0] ?? '').trim().toLowerCase();
    // `sep=` is Excel's note to itself on the separator.
    if (width === 0 || (width === 1 && /^sep=.?$/.test(first))) continue;
    // No type starts with "#", and a grid may count such a note as a failed line.
    if (first.startsWith('#')) continue;
    if (first.startsWith('header-')) {
      if (first.length > 100 || /[,;\t]/.test(first)) {
        throw badInput(`Row ${number} must have "header-" and a type alone in its first cell.`);
      }
      if (columnsByType.size < MOST_TYPES)
        columnsByType.set(first.slice('header-'.length), row.record.length);
    } else if (columnsByType.size === 0 && stopsOnError) {
      throw badInput(`Row ${number} stands before the first "header-" row: take it out.`);
    } else if (width > (columnsByType.get(first) ?? Infinity)) {
      throw badInput(
        `Row ${number} has more cells than its header row: put a text that holds the separator in quotes.`,
      );
    }
    yield row;
  }
}
