import type { Model, ObjectModel } from '../../model/model.js';
import { authorizeFunction } from '../../planning/authorize-function.js';
import type { Read, Term } from '../../wapi/batching/read.js';
import type { GridPage, Reader } from '../../wapi/batching/reader.js';
import { badInput } from '../../wapi/gateway-error.js';
import { pageReader } from '../../wapi/page-reader.js';
import { authorizeFileop, callFileop } from './call-fileop.js';
import type { FileContext, FileRequest } from './file-context.js';
import { fileResponse } from './file-response.js';
import { functionArguments, onlyValue, typedValue } from './function-arguments.js';

const PAGE_ROWS = 1000;
const STREAM_OPTIONS = ['_object', '_return_fields'];

/**
 * Exports a search. `fileop`'s own `read` saves to the grid's file distribution, where WAPI cannot
 * fetch it, so it is used only when `_filename` asks for that. Otherwise the pages are streamed.
 */
export async function exportSearch(
  query: URLSearchParams,
  { signal }: FileRequest,
  context: FileContext,
): Promise<Response> {
  const { model, access, connection } = context;
  const options = new URLSearchParams([...query].filter(([key]) => key.startsWith('_')));
  const data = functionArguments(model, 'read', options);
  if (!options.has('_object')) throw badInput('Name the type to export, as _object=record:host.');
  authorizeFunction(model, access, 'fileop', 'read', data);
  const read = readOf(model, query);

  if (options.has('_filename')) {
    authorizeFileop('read', data, context);
    const terms = Object.fromEntries(read.search ?? []);
    return Response.json({ result: await callFileop('read', { ...data, ...terms }, context) });
  }
  const misplaced = [...options.keys()].find((key) => !STREAM_OPTIONS.includes(key));
  if (misplaced !== undefined) {
    throw badInput(`"${misplaced}" is for a file saved on the grid, so it needs _filename.`);
  }
  const reader = pageReader(connection);
  // A refusal of the search can still get a status of its own.
  const firstPage = await reader.readPage(read, undefined);
  return fileResponse({
    chunks: jsonList(reader, read, firstPage),
    name: `${read.wapiType}.json`,
    length: undefined,
    signal,
    cleanUp: () => Promise.resolve(),
  });
}

function readOf(model: Model, query: URLSearchParams): Read {
  const wapiType = onlyValue(query, '_object');
  const object = model.objects.get(wapiType);
  if (!object) throw badInput(`The grid has no object type "${wapiType}".`);
  const fields = onlyValue(query, '_return_fields')
    .split(',')
    .map((field) => field.trim())
    .filter(Boolean);
  for (const field of fields) {
    if (!object.fieldsByWapiName.get(field.replace(/\..*/, ''))?.readable) {
      throw badInput(`"${wapiType}" has no readable field "${field}".`);
    }
  }
  const search = [...new Set(query.keys())]
    .filter((key) => !key.startsWith('_'))
    .map((key) => termOf(object, key, onlyValue(query, key)));
  return { wapiType, search, fields, maxRows: PAGE_ROWS };
}

function termOf(object: ObjectModel, key: string, text: string): Term {
  if (key.startsWith('*')) return [key, text];
  const name = key.replace(/[!:~<>]{1,3}$/, '');
  const field = object.fieldsByWapiName.get(name);
  if (field?.searchModifiers === undefined) {
    throw badInput(`"${object.wapiType}" cannot be searched by "${name}".`);
  }
  return [key, key.includes('~') ? text : typedValue(field, text)];
}

async function* jsonList(
  reader: Reader,
  read: Read,
  firstPage: GridPage,
): AsyncGenerator<Uint8Array> {
  yield Buffer.from('[');
  let separator = '\n';
  for (let page = firstPage; ; page = await reader.readPage(read, page.nextPageId)) {
    if (page.rows.length > 0) {
      yield Buffer.from(separator + page.rows.map((row) => JSON.stringify(row)).join(',\n'));
      separator = ',\n';
    }
    if (page.nextPageId === undefined) break;
  }
  yield Buffer.from('\n]\n');
}
