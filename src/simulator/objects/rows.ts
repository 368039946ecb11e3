import type { Context } from '../context.js';
import { numberOf, show, textOf, type JsonObject } from '../json.js';
import { conflictError, missingField, notFoundError } from '../refusal.js';
import { keyOf, makeRef, parseRef, refName, type Identity } from '../store/ref.js';
import type { Row } from '../store/table.js';
import { isVisible } from './access.js';
import { passAttributesDown, settleAttributes, splitAttributeEdits } from './inheritance.js';
import { relink } from './links.js';

// Flipping low bits shuffles neighbours, so that answers are in no order that a client could lean
// on, while a new row still lands near the end of each sorted list, where inserting is cheap.
const SHUFFLE = 0b101101;

export function resolveRef(context: Context, ref: string): Row {
  const { type, id } = parseRef(ref);
  context.api.schema(type);
  const view = context.rules(type).view;
  const row = view ? view.byKey?.(context, keyOf(id)) : context.store.table(type).byId(id);
  if (!row || !isVisible(context, row)) throw notFoundError(`Reference ${ref} not found`);
  return row;
}

/** A row of a computed view, which no table holds. */
export function looseRow(type: string, order: number, identity: Identity, data: JsonObject): Row {
  return { type, order, ...makeRef(type, identity), data, born: 0 };
}

function identifyByName(type: string, data: JsonObject): Identity {
  const name = textOf(data.name);
  if (name === '') return { key: `one.${type}$${show(data._serial)}` };
  return { key: `one.${type}$.${name}`, name: refName(name) };
}

function put(context: Context, type: string, data: JsonObject, before?: Row): Row {
  const { store } = context;
  const rules = context.rules(type);
  const { id, ref } = makeRef(type, rules.identify?.(context, data) ?? identifyByName(type, data));
  const holder = store.table(type).byId(id);
  if (holder && holder !== before) {
    throw conflictError(
      rules.duplicate?.(data) ??
        `Duplicate object '${show(data.name)}' of type ${type} exists in the database.`,
    );
  }
  const order = numberOf(data._serial) ^ SHUFFLE;
  const born = before?.born ?? store.generation;
  const row: Row = { type, order, id, ref, data, born };
  store.change(before, row);
  if (before && before.ref !== ref) relink(context, before.ref, ref);
  rules.afterWrite?.(context, row, before);
  return store.table(type).latest(row) ?? row;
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
  const row = put(context, type, data, before);
  if (before) passAttributesDown(context, row, before, edits);
  return row;
}

/** These four apply the type's rules. Checking a caller's input against the schema comes first. */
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

/** Stores a change that follows from another, without checking the object again. */
export function rewriteRow(context: Context, row: Row, changes: JsonObject): Row {
  const before = context.store.table(row.type).latest(row);
  return before ? put(context, row.type, { ...before.data, ...changes }, before) : row;
}

export function dropRow(context: Context, row: Row): void {
  context.store.change(context.store.table(row.type).latest(row), undefined);
  relink(context, row.ref, undefined);
}

/** Every stored row, of any type, that has this value in this field. */
export function rowsWith({ store }: Context, field: string, value: string): Row[] {
  return store.types.flatMap((type) => store.table(type).where(field, value));
}
