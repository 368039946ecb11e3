import { isUtf8 } from 'node:buffer';
import { CsvError, parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import type { Context } from '../context.js';
import {
  entriesOf,
  epochSeconds,
  listOf,
  numberOf,
  objectsOf,
  textOf,
  textsOf,
  type JsonObject,
} from '../json.js';
import { requireWritable } from '../objects/access.js';
import { rewriteRow } from '../objects/put-row.js';
import { readChanges } from '../objects/read-changes.js';
import { createRow, deleteRow, updateRow } from '../objects/rows.js';
import { searchAll } from '../objects/search.js';
import { dataError, notFoundError, protoError, Refusal } from '../refusal.js';
import { defaultNetworkView, defaultView } from '../rules/find-view.js';
import type { Row } from '../store/table.js';
import { CSV_FORMATS, fromCells, SEPARATORS } from './csv-formats.js';
import type { ReceivedFile } from './file-store.js';

const TASK = 'csvimporttask';
/** In a CUSTOM import, each line names its own action in this column. */
const ACTION_COLUMN = 'import-action';
const CUSTOM_ACTIONS: Readonly<Record<string, string>> = {
  I: 'INSERT',
  M: 'UPDATE',
  O: 'UPDATE',
  D: 'DELETE',
  IM: 'REPLACE',
  IO: 'REPLACE',
};

/** Each data line, with the header line that governs it. */
function readLines({ behaviour }: Context, text: string, separator: string): JsonObject[] {
  const headers = new Map<string, string[]>();
  const options = {
    bom: true,
    delimiter: SEPARATORS[separator],
    // Left to itself, the parser takes the first line end for the only kind.
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: behaviour.emptyCsvLines === 'skipped',
  };
  return parse(text, options).flatMap((cells) => {
    const name = cells[0]?.toLowerCase() ?? '';
    if (!name.startsWith('header-')) return [{ name, header: headers.get(name), cells }];
    if (!/^header-\w+$/.test(name)) {
      throw dataError(`The header line does not use the separator ${separator}`);
    }
    headers.set(name.slice('header-'.length), cells);
    return [];
  });
}

function importLine(context: Context, task: JsonObject, line: JsonObject): void {
  const format = CSV_FORMATS.find(({ name }) => name === line.name);
  if (!format || !line.header)
    throw protoError(`No header or unknown object type: ${textOf(line.name)}`);
  const values = textsOf(line.cells).slice(1);
  const columns = textsOf(line.header)
    .slice(1)
    .map((it) => (/^EA(Inherited)?-/.test(it) ? it : it.toLowerCase().replace(/\*$/, '')));
  if (values.slice(columns.length).some(Boolean))
    throw protoError('The line has more cells than its header');
  const { [ACTION_COLUMN]: action = '', ...cells } = Object.fromEntries(
    columns.map((column, at) => [column, values[at] ?? '']),
  );
  const operation =
    task.operation === 'CUSTOM' ? CUSTOM_ACTIONS[action.toUpperCase()] : task.operation;
  const schema = context.api.schema(format.type);
  const data = fromCells(context, format, cells);

  const keys = Object.values(format.keys);
  const views = { view: defaultView(context), network_view: defaultNetworkView(context) };
  const terms = entriesOf({ ...views, ...data }).filter(([field]) => keys.includes(field));
  const [found] = operation === 'INSERT' ? [] : searchAll(context, format.type, terms);
  if (!found) {
    if (operation !== 'INSERT' && operation !== 'REPLACE')
      throw notFoundError('The object was not found');
    requireWritable(
      context,
      createRow(context, format.type, readChanges(context, schema, data, 'create')),
    );
  } else if (operation === 'DELETE') {
    deleteRow(context, requireWritable(context, found));
  } else {
    // Merging fills in what the object lacks and leaves what it has.
    const merges =
      task.operation === 'CUSTOM'
        ? /M/i.test(action)
        : operation === 'UPDATE' && task.update_method === 'MERGE';
    const changes = entriesOf(data)
      .filter(
        ([field]) =>
          !keys.includes(field) &&
          !(merges && field !== 'extattrs' && listOf(found.data[field]).length > 0),
      )
      .map(([field, value]) => [field === 'extattrs' ? 'extattrs+' : field, value] as const);
    updateRow(
      context,
      requireWritable(context, found),
      readChanges(context, schema, Object.fromEntries(changes), 'update', found),
    );
  }
}

export function startImport(context: Context, file: ReceivedFile, input: JsonObject): Row {
  if (!file.content) throw dataError('The file is too large to import');
  if (!isUtf8(file.content) || file.content.includes(0))
    throw dataError('The file is not UTF-8 text');
  const separator = textOf(input.separator) || 'COMMA';
  try {
    return createRow(context, TASK, {
      admin_name: context.user.name,
      file_name: file.name,
      file_size: file.size,
      on_error: input.on_error ?? 'STOP',
      operation: input.operation ?? 'INSERT',
      update_method: input.update_method ?? 'OVERRIDE',
      separator,
      start_time: epochSeconds(),
      _isTest: input.action === 'TEST',
      _lines: readLines(context, file.content.toString(), separator),
    });
  } catch (error) {
    throw error instanceof CsvError
      ? dataError(`The file is not valid CSV: ${error.message}`)
      : error;
  }
}

function runLines(
  context: Context,
  task: JsonObject,
  lines: JsonObject[],
): { done: number; failures: JsonObject[] } {
  const failures: JsonObject[] = [];
  let done = 0;
  for (const line of lines) {
    done++;
    try {
      context.store.transaction(() => importLine(context, task, line));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      failures.push({ ...line, error: error.message });
      if (task.on_error === 'STOP') break;
    }
  }
  return { done, failures };
}

/** An import goes in two steps, so that a client which polls at once sees it running. */
function advance(context: Context, row: Row): void {
  const task = row.data;
  const all = objectsOf(task._lines);
  const from = numberOf(task.lines_processed);
  const isFirstStep = task.status === 'PENDING';
  const lines = all.slice(
    from,
    isFirstStep ? (task._isTest ? 0 : Math.floor(all.length / 2)) : undefined,
  );
  const run = (): ReturnType<typeof runLines> => runLines(context, task, lines);
  const { done, failures } = task._isTest ? context.store.tryAndUndo(run) : run();
  const hasFailed = failures.length > 0 && task.on_error === 'STOP';
  const isOver = hasFailed || !isFirstStep;
  const status = hasFailed ? 'FAILED' : isOver ? 'COMPLETED' : 'RUNNING';
  rewriteRow(context, row, {
    status: task._isTest ? `TEST_${status}` : status,
    lines_processed: from + done,
    lines_failed: numberOf(task.lines_failed) + failures.length,
    end_time: isOver ? epochSeconds() : undefined,
    _lines: isOver ? undefined : task._lines,
    _failures: [...objectsOf(task._failures), ...failures],
  });
}

export function advanceImports(context: Context): void {
  const table = context.store.table(TASK);
  const active = ['PENDING', 'RUNNING', 'TEST_RUNNING'].flatMap((status) =>
    table.where('status', status),
  );
  for (const task of active.filter(({ data }) => data._lines)) {
    advance(
      { ...context, user: context.users.get(textOf(task.data.admin_name)) ?? context.user },
      task,
    );
  }
}

/** The lines that failed, each after its header and with the reason in front. */
export function errorLog({ data }: Row): string {
  return stringify(
    objectsOf(data._failures).flatMap(({ header, cells, error }) => [
      ...(header ? [['', ...textsOf(header)]] : []),
      [textOf(error), ...textsOf(cells)],
    ]),
  );
}
