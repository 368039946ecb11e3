import { z } from 'zod';
import { READING_FILE_FUNCTIONS } from '../../model/tables/quirks.js';
import { authorizeFunction } from '../../planning/authorize-function.js';
import type { WapiCall } from '../../wapi/connection.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, objectOf } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import { refuseHiddenRefs } from './exported-rows.js';
import type { FileContext } from './file-request.js';

/** The grid answers only once it has built the file, which takes minutes for a large backup. */
const FUNCTION_TIMEOUT_MS = 15 * 60_000;

const handleSchema = z.object({ token: z.string(), url: z.string() });

/** Where a file is, and the token that stands for it in the next step. */
export type FileHandle = z.infer<typeof handleSchema>;

export function fileopCall(name: string, body: JsonObject, effect: WapiCall['effect']): WapiCall {
  return { method: 'POST', path: 'fileop', query: [['_function', name]], body, effect };
}

/** `read` hands out data like the other reading functions, but leaves a file on the grid. */
function changesGrid(name: string): boolean {
  return name === 'read' || !READING_FILE_FUNCTIONS.test(name);
}

export function authorizeFileop(name: string, data: JsonObject, context: FileContext): void {
  if (context.readOnly && changesGrid(name)) {
    throw new GatewayError('FORBIDDEN', `"${name}" changes the grid, and READ_ONLY is set.`);
  }
  authorizeFunction(context.model, context.access, 'fileop', name, data);
  refuseHiddenRefs(data, context);
}

/** Calls the function that a route is about, and has it audited if it changes anything. */
export async function callFileop(
  name: string,
  data: JsonObject,
  { connection, onWrite }: FileContext,
): Promise<Json> {
  if (!changesGrid(name))
    return connection.send(fileopCall(name, data, 'read'), FUNCTION_TIMEOUT_MS);
  const write = { mutation: `files:${name}`, wapiType: 'fileop' };
  let result: Json;
  try {
    result = await connection.send(fileopCall(name, data, 'write'), FUNCTION_TIMEOUT_MS);
  } catch (error) {
    const outcome = error instanceof GatewayError ? error.code : 'GRID_ERROR';
    onWrite({ ...write, ref: undefined, outcome });
    throw error;
  }
  const ref = refIn(objectOf(result).csv_import_task);
  onWrite({ ...write, ref, outcome: 'DONE' });
  return result;
}

export function fileHandleIn(result: Json, name: string): FileHandle {
  const handle = handleSchema.safeParse(result).data;
  if (handle) return handle;
  throw new GatewayError('GRID_ERROR', `The grid answered "${name}" without a token and a URL.`);
}
