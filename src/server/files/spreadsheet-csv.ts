import { pipeline } from 'node:stream';
import { parse } from 'csv-parse';
import { stringify } from 'csv-stringify';
import { LENIENT_CSV, separatorIn } from './csv-dialect.js';

/** The signs with which a spreadsheet starts a formula, in their full-width forms too. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const HEAD_BYTES = 4096;
const PLAIN_NUMBER = /^-\d+(?:\.\d+)?$/;

/**
 * Rewrites a grid's CSV file so that no spreadsheet runs a cell of it, and so that Excel takes it
 * for UTF-8. csv-stringify's `escape_formulas` would miss a formula behind a space.
 */
export async function* forSpreadsheets(
  file: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const source = file[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const next = await source.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => source };
  }
  // A log of errors has the reason in a column before the header's first.
  const text = head.toString().replace(/^\uFEFF?[,;\t ]?/, '');
  const delimiter = separatorIn(text) ?? ',';
  yield* pipeline(
    whole(),
    parse({ ...LENIENT_CSV, delimiter, bom: true }),
    stringify({
      delimiter,
      bom: true,
      // A spreadsheet may also split an unquoted cell at a separator other than the file's.
      quoted: true,
      record_delimiter: 'windows',
      cast: { string: asText },
    }),
    // A failure reaches the reader through the last stream.
    () => undefined,
  );
}

function asText(cell: string): string {
  return FORMULA.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell;
}
