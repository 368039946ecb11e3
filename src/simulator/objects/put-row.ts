import type { Context } from '../context.js';
import {
  entriesOf,
  isObject,
  numberOf,
  objectOf,
  show,
  textOf,
  type Json,
  type JsonObject,
} from '../json.js';
import { conflictError } from '../refusal.js';
import { looksLikeRef, makeRef, refName, type Identity } from '../store/ref.js';
import type { Index, Row } from '../store/table.js';

// Flipping low bits shuffles neighbours, so that answers are in no order that a client could lean
// on, while a new row still lands near the end of each sorted list, where inserting is cheap.
const SHUFFLE = 0b101101;

function identifyByName(type: string, data: JsonObject): Identity {
  const name = textOf(data.name);
  if (name === '') return { key: `one.${type}$${show(data._serial)}` };
  return { key: `one.${type}$.${name}`, name: refName(name) };
}

/** Stores an object that has been checked, under the ref that its data gives it. */
export function putRow(context: Context, type: string, data: JsonObject, before?: Row): Row {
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
  const createdIn = before?.createdIn ?? store.generation;
  const row: Row = { type, order, id, ref, data, createdIn };
  store.change(before, row);
  if (before && before.ref !== ref) relink(context, before.ref, ref);
  rules.afterWrite?.(context, row, before);
  return store.table(type).latest(row) ?? row;
}

/** Stores a change that follows from another, without checking the object again. */
export function rewriteRow(context: Context, row: Row, changes: JsonObject): Row {
  const before = context.store.table(row.type).latest(row);
  return before ? putRow(context, row.type, { ...before.data, ...changes }, before) : row;
}

export function dropRow(context: Context, row: Row): void {
  context.store.change(context.store.table(row.type).latest(row), undefined);
  relink(context, row.ref, undefined);
}

function refsIn(value: Json | undefined): string[] {
  if (looksLikeRef(value)) return [value];
  if (Array.isArray(value)) return value.flatMap(refsIn);
  return isObject(value) ? Object.values(value).flatMap(refsIn) : [];
}

const byLink: Index = refsIn;

function follow(value: Json, from: string, to: string | undefined): Json | undefined {
  if (value === from) return to;
  if (Array.isArray(value)) {
    // An entry that only qualifies a link, such as a server with its ratio, goes with the link.
    const kept = to ? value : value.filter((item) => !refsIn(item).includes(from));
    return kept.map((item) => follow(item, from, to) ?? null);
  }
  if (!isObject(value)) return value;
  return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, follow(item, from, to)]));
}

/** Makes the objects that link to a ref follow it when it changes, or forget it when it goes. */
function relink(context: Context, from: string, to: string | undefined): void {
  for (const type of context.store.linkingTypes) {
    for (const row of [...context.store.table(type).lookup(byLink, from)]) {
      rewriteRow(context, row, objectOf(follow(row.data, from, to)));
    }
  }
}
