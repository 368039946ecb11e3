import { pipeline } from 'node:stream';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { CsvError, parse, type Options } from 'csv-parse';
import { badInput, type GatewayError } from '../../wapi/gateway-error.js';
import { LENIENT_CSV, LONGEST_ROW } from './csv-dialect.js';

/**
 * csv-parse builds an Error, stack and all, for each row that is not as wide as the first, even
 * when such rows are allowed. A slice of nothing but blank lines must still take only milliseconds.
 */
const SLICE_BYTES = 512;

export interface CsvRow {
  readonly record: string[];
  readonly raw: string;
}

/** The rows of a caller's text, read without holding up other requests or filling the memory. */
export async function* readCsvRows(
  text: AsyncIterable<string>,
  dialect: Pick<Options, 'delimiter' | 'trim'>,
  signal: AbortSignal,
): AsyncGenerator<CsvRow> {
  const parser = parse({ ...LENIENT_CSV, ...dialect, raw: true });
  const { info } = parser;

  async function* slices(): AsyncGenerator<Buffer> {
    let rowsBefore = 0;
    // `max_record_size` counts what is in the cells, and so would let a row of commas grow for ever.
    let rowBytes = 0;
    for await (const piece of text) {
      const bytes = Buffer.from(piece);
      for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
        signal.throwIfAborted();
        const slice = bytes.subarray(start, start + SLICE_BYTES);
        yield slice;
        await yieldToOthers();
        rowBytes = info.records === rowsBefore ? rowBytes + slice.length : 0;
        rowsBefore = info.records;
        if (rowBytes - parser.writableLength > LONGEST_ROW) throw tooLong(info.records + 1);
      }
    }
  }

  try {
    // A failure reaches this reader through the parser.
    yield* pipeline(slices(), parser, () => undefined);
  } catch (error) {
    throw error instanceof CsvError ? refusalOf(error) : error;
  }
}

function refusalOf({ code, records }: CsvError): GatewayError {
  const row = Number(records) + 1;
  if (code === 'CSV_MAX_RECORD_SIZE') return tooLong(row);
  const fault =
    code === 'CSV_QUOTE_NOT_CLOSED' ? 'opens a quote that is not closed' : 'is not valid CSV';
  return badInput(`Row ${row} of the file ${fault}.`);
}

function tooLong(row: number): GatewayError {
  return badInput(
    `Row ${row} of the file has more than ${LONGEST_ROW} bytes; a quote in it may not be closed.`,
  );
}
