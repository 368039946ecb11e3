import type { ObjectModel } from '../../model/model.js';
import { MAX_PAGE_SIZE } from '../../planning/reads/scan.js';
import { readPage, type GridPage, type Read } from '../../wapi/batching/read.js';
import type { WapiConnection } from '../../wapi/connection.js';
import { badInput } from '../../wapi/gateway-error.js';
import type { Json, JsonObject } from '../../wapi/json.js';
import { authorizeFileop, callFileop } from './call-fileop.js';
import { exportArguments, exportedObject } from './export-arguments.js';
import { visibleRow } from './exported-rows.js';
import type { FileContext, FileRequest } from './file-request.js';
import { fileResponse } from './file-response.js';
import { onlyValue } from './function-arguments.js';

const STREAM_OPTIONS = ['_object', '_return_fields'];

/**
 * Exports a search. `fileop`'s own `read` saves to the grid's file distribution, where WAPI cannot
 * fetch it, so it is used only when `_filename` asks for that. Otherwise the pages are streamed.
 */
export async function exportSearch(
  query: URLSearchParams,
  _request: FileRequest,
  context: FileContext,
): Promise<Response> {
  const { options, search } = exportArguments('read', query, context);
  const object = exportedObject(context.model, query);
  const fields = returnFields(object, onlyValue(query, '_return_fields'));

  if (query.has('_filename')) {
    const data = { ...options, ...Object.fromEntries(search) };
    authorizeFileop('read', data, context);
    return Response.json({ result: await callFileop('read', data, context) });
  }
  const misplaced = Object.keys(options).find((key) => !STREAM_OPTIONS.includes(key));
  if (misplaced !== undefined) {
    throw badInput(`"${misplaced}" is for a file saved on the grid, so it needs _filename.`);
  }
  const read = { wapiType: object.wapiType, search, fields, maxRows: MAX_PAGE_SIZE };
  const { connection } = context;
  const slot = await context.takeSearchSlot();
  try {
    // A refusal of the search can still get a status of its own.
    const firstPage = await readPage(connection, read, undefined);
    return fileResponse({
      chunks: jsonList(connection, read, firstPage, (row) => visibleRow(object, row, context)),
      name: `${read.wapiType}.json`,
      length: undefined,
      slot,
    });
  } catch (error) {
    slot.release();
    throw error;
  }
}

function returnFields(object: ObjectModel, list: string): string[] {
  const fields = [...new Set(list.split(/[\s,]+/).filter(Boolean))];
  for (const field of fields) {
    if (!object.fieldsByWapiName.get(field.replace(/\..*/, ''))?.readable) {
      throw badInput(`"${object.wapiType}" has no readable field "${field}".`);
    }
  }
  return fields;
}

async function* jsonList(
  connection: WapiConnection,
  read: Read,
  firstPage: GridPage,
  present: (row: JsonObject) => Json,
): AsyncGenerator<Uint8Array> {
  yield Buffer.from('[');
  let separator = '\n';
  for (let page = firstPage; ; page = await readPage(connection, read, page.nextPageId)) {
    if (page.rows.length > 0) {
      yield Buffer.from(
        separator + page.rows.map((row) => JSON.stringify(present(row))).join(',\n'),
      );
      separator = ',\n';
    }
    if (page.nextPageId === undefined) break;
  }
  yield Buffer.from('\n]\n');
}
