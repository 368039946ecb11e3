import type { WapiCall } from '../connection.js';
import { GatewayError } from '../gateway-error.js';
import { isJsonList, isJsonObject, type Json, type JsonObject } from '../json.js';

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
}

type Options = Readonly<Record<string, string | number>>;

function optionsOf({ fields, maxRows }: Read, extraOptions: Options): Options {
  const options: Record<string, string | number> = {};
  if (fields.length > 0) options._return_fields = fields.join(',');
  if (maxRows !== undefined) options._max_results = maxRows;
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
