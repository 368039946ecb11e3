import type { Context } from '../context.js';
import type { JsonObject } from '../json.js';
import { missingField, notFoundError } from '../refusal.js';
import { keyOf, makeRef, parseRef, type Identity } from '../store/ref.js';
import type { Row } from '../store/table.js';
import { isVisible } from './access.js';
import {
  passAttributesDown,
  settleAttributes,
  splitAttributeEdits,
} from './attribute-inheritance.js';
import { dropRow, putRow } from './put-row.js';

export function resolveRef(context: Context, ref: string): Row {
  const { type, id } = parseRef(ref);
  context.api.schema(type);
  const view = context.rules(type).view;
  const row = view ? view.byKey?.(context, keyOf(id)) : context.store.table(type).byId(id);
  if (!row || !isVisible(context, row)) throw notFoundError(`Reference ${ref} not found`);
  return row;
}

/** A row of a computed view, which no table holds. */
export function computedRow(
  type: string,
  order: number,
  identity: Identity,
  data: JsonObject,
): Row {
  return { type, order, ...makeRef(type, identity), data, createdIn: 0 };
}

function write(
  context: Context,
  type: string,
  base: JsonObject,
  input: JsonObject,
  before?: Row,
): Row {
  const rules = context.rules(type);
  const { changes, edits } = splitAttributeEdits(context, input);
  const merged = { ...base, ...changes };
  const missing = rules.required?.find((field) => merged[field] === undefined);
  if (missing !== undefined) throw missingField(missing);
  const data = rules.prepare?.(context, merged, before) ?? merged;
  data.extattrs = settleAttributes(context, type, data, edits, before);
  const row = putRow(context, type, data, before);
  if (before) passAttributesDown(context, row, before, edits);
  return row;
}

/** These apply the type's rules. Checking a caller's input against the schema comes first. */
export function createRow(context: Context, type: string, data: JsonObject): Row {
  const base = { ...context.rules(type).defaults, _serial: context.store.table(type).nextSerial() };
  return write(context, type, base, data);
}

export function updateRow(context: Context, row: Row, changes: JsonObject): Row {
  const before = context.store.table(row.type).latest(row) ?? row;
  const { update } = context.rules(row.type);
  if (update) return update(context, before, changes);
  return write(context, row.type, before.data, changes, before);
}

export function deleteRow(context: Context, row: Row, options: JsonObject = {}): void {
  const rules = context.rules(row.type);
  const latest = rules.view ? row : context.store.table(row.type).latest(row);
  if (!latest) return;
  if (rules.remove) {
    rules.remove(context, latest);
    return;
  }
  context.store.whileDeleting(latest, () => rules.beforeDelete?.(context, latest, options));
  dropRow(context, latest);
  rules.afterDelete?.(context, latest, options);
}

/** Last first, so that each row leaves from the cheap end of its lists. */
export function deleteRows(context: Context, rows: readonly Row[]): void {
  for (const row of rows.toReversed()) deleteRow(context, row);
}

/** Every stored row, of any type, that has this value in this field. */
export function rowsWith({ store }: Context, field: string, value: string): Row[] {
  return store.types.flatMap((type) => store.table(type).where(field, value));
}
