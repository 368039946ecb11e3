import type { Options } from 'csv-parse';
import type { Json } from '../../wapi/json.js';

/** No row of a grid's file comes near this, and the parser holds a whole row in memory. */
export const LONGEST_ROW = 1024 * 1024;

/** Reads as a spreadsheet does: rows of any width, with any line ends, and quotes inside cells. */
export const LENIENT_CSV: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  max_record_size: LONGEST_ROW,
};

const SEPARATORS = new Map<Json | undefined, string>([
  ['SEMICOLON', ';'],
  ['SPACE', ' '],
  ['TAB', '\t'],
]);

/** The character for a value of WAPI's `separator` or `_separator`. */
export function separatorNamed(name: Json | undefined): string {
  return SEPARATORS.get(name) ?? ',';
}

/** The first cell of a row that names a type's columns, such as `header-network`, and what follows. */
const HEADER_START = /^ {0,20}"?header-\w{1,100}"?(?: {0,20}([,;\t|])|( )(?=\S))/im;

/** Undefined for text with no header row, which is not in the grid's CSV format. */
export function separatorIn(text: string): string | undefined {
  const [, mark, space] = HEADER_START.exec(text) ?? [];
  return mark ?? space;
}
