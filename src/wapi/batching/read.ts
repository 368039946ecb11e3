import type { WapiCall, WapiConnection } from '../connection.js';
import { GatewayError } from '../gateway-error.js';
import { isJsonList, isJsonObject, type Json, type JsonObject, objectOf, textOf } from '../json.js';

/** A search argument. The key is a field or `*Attribute`, followed by its modifiers. */
export type Term = readonly [key: string, value: Json];

/** Terms that one WAPI search ANDs. No key occurs twice: what a grid makes of that is unknown. */
export type Search = readonly Term[];

export interface Read {
  readonly wapiType: string;
  /** Set to read one object, in place of a search. */
  readonly id?: string;
  readonly search?: Search;
  /** Empty for the type's standard fields. */
  readonly fields: readonly string[];
  /** The grid cuts the answer at this many rows. */
  readonly maxRows?: number;
  /** Asks for inherited values with their sources, which changes the shapes of those fields. */
  readonly withInheritance?: boolean;
  /** Part of a scan, which counts and keeps the rows itself. Its pages are background calls. */
  readonly isScan?: boolean;
}

export interface GridPage {
  readonly rows: readonly JsonObject[];
  readonly nextPageId: string | undefined;
}

/** Equal for reads that one answer serves. */
export function readKey(read: Read): string {
  const { id, wapiType, search, fields, maxRows, withInheritance, isScan } = read;
  return JSON.stringify([id ?? wapiType, search, fields, maxRows, withInheritance, isScan]);
}

type Options = Readonly<Record<string, string | number>>;

function optionsOf({ fields, maxRows, withInheritance }: Read, extraOptions: Options): Options {
  const options: Record<string, string | number> = {};
  if (fields.length > 0) options._return_fields = fields.join(',');
  if (maxRows !== undefined) options._max_results = maxRows;
  if (withInheritance) options._inheritance = 'True';
  return Object.assign(options, extraOptions);
}

export function toMember(read: Read, extraOptions: Options = {}): JsonObject {
  return {
    method: 'GET',
    object: read.id ?? read.wapiType,
    ...(read.id === undefined && { data: Object.fromEntries(read.search ?? []) }),
    args: optionsOf(read, extraOptions),
  };
}

/** The call that makes a read on its own. */
export function toCall(read: Read, extraOptions: Options = {}): WapiCall {
  const query: [string, string][] = [];
  const options = Object.entries(optionsOf(read, extraOptions));
  for (const [name, value] of [...(read.search ?? []), ...options]) {
    // A struct has no form in a URL, and the single form of /request can do all that a GET can.
    if (typeof value === 'object') {
      return {
        method: 'POST',
        path: 'request',
        body: toMember(read, extraOptions),
        effect: 'read',
      };
    }
    query.push([name, String(value)]);
  }
  return { method: 'GET', path: read.id ?? read.wapiType, query, effect: 'read' };
}

const PAGING = { _paging: 1, _return_as_object: 1 };

/** Paging is not known to work inside a batch. A page id brings its own search, fields and size. */
export async function readPage(
  connection: WapiConnection,
  read: Read,
  pageId: string | undefined,
): Promise<GridPage> {
  const answer = await connection.send(
    pageId === undefined
      ? toCall(read, PAGING)
      : toCall({ wapiType: read.wapiType, fields: [] }, { ...PAGING, _page_id: pageId }),
  );
  const page = objectOf(isJsonList(answer) ? answer[0] : answer);
  return { rows: rowsIn(page.result), nextPageId: textOf(page.next_page_id) };
}

/** The objects in the answer to one read, whichever way the grid wrapped them. */
export function rowsIn(answer: Json | undefined): readonly JsonObject[] {
  if (isJsonObject(answer)) return [answer];
  if (isJsonList(answer)) {
    if (answer.every(isJsonObject)) return answer;
    if (answer.length === 1 && isJsonList(answer[0])) return rowsIn(answer[0]);
  }
  throw new GatewayError(
    'GRID_ERROR',
    'The grid answered a read with something other than objects.',
  );
}

/** Whether the grid refused a call for something in it, so that a different call may succeed. */
export function isRefusal(error: unknown): error is GatewayError {
  return (
    error instanceof GatewayError &&
    error.wapi !== undefined &&
    !['GRID_UNAVAILABLE', 'UNAUTHENTICATED', 'OUTCOME_UNKNOWN'].includes(error.code)
  );
}
