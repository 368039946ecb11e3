import { stringify } from 'csv-stringify/sync';
import type { Context } from '../context.js';
import type { Row } from '../store/table.js';
import { CSV_FORMATS, SEPARATORS, toCells, type CsvFormat } from './csv-formats.js';
import { textFile, type Download } from './file-store.js';

/** A type without a format of its own is written with its standard fields. */
function formatOf(context: Context, type: string): CsvFormat {
  const known = CSV_FORMATS.find((format) => format.type === type);
  if (known) return known;
  const standard = [...context.api.schema(type).fields.values()].filter(
    (field) => field.standard_field,
  );
  const others = Object.fromEntries(standard.map(({ name }) => [name, name]));
  return { name: type.replace(/[:_]/g, ''), type, keys: {}, others };
}

export function exportCsv(
  context: Context,
  type: string,
  rows: readonly Row[],
  separator: string,
): Download {
  const format = formatOf(context, type);
  const lines = rows.map((row) => toCells(format, row.data));
  const columns = [
    ...new Set([toCells(format, {}), ...lines].flatMap((cells) => Object.keys(cells))),
  ];
  const isRequired = (column: string): boolean => column in format.keys && !column.endsWith('view');
  const table = [
    [
      `header-${format.name}`,
      ...columns.map((column) => (isRequired(column) ? `${column}*` : column)),
    ],
    ...lines.map((cells) => [format.name, ...columns.map((column) => cells[column] ?? '')]),
  ];
  const name = `${format.name.charAt(0).toUpperCase()}${format.name.slice(1)}s.csv`;
  return textFile(name, stringify(table, { delimiter: SEPARATORS[separator] }));
}
