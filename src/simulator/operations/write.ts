import { byName, checkAllowed, type Fields } from '../catalog/api.js';
import type { Context } from '../context.js';
import { entriesOf, listOf, show, type JsonObject } from '../json.js';
import { requireWritable } from '../objects/access.js';
import { callFunction, findFunction } from '../objects/call-function.js';
import { readChanges } from '../objects/read-changes.js';
import { createRow, deleteRow, resolveRef, updateRow } from '../objects/rows.js';
import { checkScalar, fromText } from '../objects/scalars.js';
import { renderText, select } from '../objects/selection.js';
import { protoError, unknownField } from '../refusal.js';
import { notePendingChange } from '../rules/restarts.js';
import type { Row } from '../store/table.js';
import {
  answer,
  asksForFields,
  changesTheGrid,
  namesRef,
  returnFieldsOf,
  typeOf,
  type Answer,
  type Operation,
} from './operation.js';

/** Data may come in the URL as well as in the body. */
function inputOf(fields: Fields, operation: Operation): JsonObject {
  const input = new Map(entriesOf(operation.data));
  for (const [name, text] of operation.arguments) {
    const field = fields.get(name);
    const value = fromText(field, text);
    input.set(name, field?.is_array ? [...listOf(input.get(name)), value] : value);
  }
  return Object.fromEntries(input);
}

function checkDeleteOptions(fields: Fields, input: JsonObject): void {
  for (const [name, value] of entriesOf(input)) {
    const field = fields.get(name);
    if (!field?.supports.includes('d')) throw unknownField(name);
    checkScalar(field, value);
  }
}

/** Makes a create, an update or a delete, and gives the row that it was about. */
export function applyWrite(context: Context, operation: Operation): Row {
  const schema = context.api.schema(typeOf(operation));
  const input = inputOf(schema.fields, operation);
  if (operation.method === 'POST') {
    checkAllowed(schema, 'create');
    if (namesRef(operation)) throw protoError('A create takes an object type, not a reference');
    const row = createRow(context, schema.type, readChanges(context, schema, input, 'create'));
    notePendingChange(context, 'CREATED', row, input);
    return requireWritable(context, row);
  }
  checkAllowed(schema, operation.method === 'PUT' ? 'update' : 'delete');
  const before = requireWritable(context, resolveRef(context, operation.object));
  if (operation.method === 'PUT') {
    const row = updateRow(context, before, readChanges(context, schema, input, 'update', before));
    notePendingChange(context, 'MODIFIED', row, input);
    return requireWritable(context, row);
  }
  checkDeleteOptions(schema.fields, input);
  deleteRow(context, before, input);
  notePendingChange(context, 'DELETED', before, {});
  return before;
}

function write(context: Context, operation: Operation): Answer {
  const row = applyWrite(context, operation);
  const text =
    asksForFields(operation) && operation.method !== 'DELETE'
      ? renderText(context, row, select(context, row.type, returnFieldsOf(context, operation)))
      : JSON.stringify(row.ref);
  return answer(operation, text, operation.method === 'POST' ? 201 : 200);
}

function invoke(context: Context, operation: Operation): Answer {
  const type = typeOf(operation);
  const name = show(operation.options._function);
  const declared = findFunction(context, type, name);
  if (operation.method !== 'POST') throw protoError(`Function ${name} illegal with this method`);
  const row = namesRef(operation) ? resolveRef(context, operation.object) : undefined;
  if (row && changesTheGrid(context, operation)) requireWritable(context, row);
  const input = inputOf(byName(declared?.schema?.input_fields), operation);
  return answer(operation, JSON.stringify(callFunction(context, type, name, input, row)));
}

export function writeOrInvoke(context: Context, operation: Operation): Answer {
  return (operation.options._function === undefined ? write : invoke)(context, operation);
}
