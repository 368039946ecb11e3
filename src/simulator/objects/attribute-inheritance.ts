import { isDeepStrictEqual } from 'node:util';
import type { Context } from '../context.js';
import { entriesOf, isObject, objectOf, type Json, type JsonObject } from '../json.js';
import { conflictError, invalidValue, missingMember } from '../refusal.js';
import type { Row } from '../store/table.js';
import {
  attributeOf,
  findDefinition,
  hasFlag,
  readAttributeEdit,
  type AttributeEdit,
} from './attributes.js';
import { rewriteRow } from './put-row.js';

// An inherited attribute is stored on the child as `{value, inherited: true}`, so that it can be
// searched like any other. Its source is looked up when it is read.

export interface AttributeEdits {
  readonly replacesAll: boolean;
  readonly byName: ReadonlyMap<string, AttributeEdit>;
}

export function splitAttributeEdits(
  context: Context,
  input: JsonObject,
): { changes: JsonObject; edits: AttributeEdits } {
  const { extattrs: replaced, 'extattrs+': added, 'extattrs-': removed, ...changes } = input;
  const byName = new Map<string, AttributeEdit>();
  for (const entries of [replaced, added, removed]) {
    if (entries === undefined) continue;
    if (!isObject(entries)) throw invalidValue('extattrs', entries, 'Must be an object');
    for (const [name, entry] of entriesOf(entries)) {
      byName.set(name, readAttributeEdit(context, name, entry, entries === removed));
    }
  }
  return { changes, edits: { replacesAll: replaced !== undefined, byName } };
}

function offeredBy(
  context: Context,
  parent: Row | undefined,
  name: string,
): JsonObject | undefined {
  const value = attributeOf(parent?.data, name)?.value;
  if (value === undefined || !hasFlag(findDefinition(context, name), 'I')) return undefined;
  return { value, inherited: true };
}

/** The attributes that an object has after a write. */
export function settleAttributes(
  context: Context,
  type: string,
  data: JsonObject,
  edits: AttributeEdits,
  before?: Row,
): JsonObject | undefined {
  const findParent = context.rules(type).parent;
  const parent = findParent?.(context, data);
  const attributes = new Map<string, Json | undefined>(
    edits.replacesAll ? [] : entriesOf(objectOf(before?.data.extattrs)),
  );
  const hasMoved = !before || findParent?.(context, before.data)?.ref !== parent?.ref;
  for (const [name, attribute] of attributes) {
    if (objectOf(attribute).inherited) attributes.set(name, offeredBy(context, parent, name));
  }
  for (const name of hasMoved ? Object.keys(objectOf(parent?.data.extattrs)) : []) {
    attributes.set(name, attributes.get(name) ?? offeredBy(context, parent, name));
  }
  for (const [name, edit] of edits.byName) {
    attributes.set(name, applyEdit(context, name, edit, parent, before));
  }
  return attributes.size === 0 ? undefined : Object.fromEntries(attributes);
}

function applyEdit(
  context: Context,
  name: string,
  edit: AttributeEdit,
  parent: Row | undefined,
  before: Row | undefined,
): JsonObject | undefined {
  if (edit.operation === 'DELETE') return undefined;
  if (edit.operation === 'INHERIT') {
    const offered = offeredBy(context, parent, name);
    if (!offered) throw conflictError(`Extensible attribute ${name} has no value to inherit.`);
    return offered;
  }
  const value = edit.value ?? attributeOf(before?.data, name)?.value;
  if (value === undefined) throw missingMember('value');
  return { value };
}

function childAttribute(
  held: JsonObject | undefined,
  offered: JsonObject | undefined,
  action: JsonObject,
): JsonObject | undefined {
  if (!held) return action.option_without_ea === 'INHERIT' ? offered : undefined;
  if (held.inherited) {
    return offered ?? (action.option_delete_ea === 'RETAIN' ? { value: held.value } : undefined);
  }
  const converts =
    action.option_with_ea === 'CONVERT' && isDeepStrictEqual(held.value, offered?.value);
  return converts || action.option_with_ea === 'INHERIT' ? (offered ?? held) : held;
}

function passDown(context: Context, row: Row, name: string, action: JsonObject): void {
  const offered = offeredBy(context, row, name);
  for (const child of [...(context.rules(row.type).children?.(context, row) ?? [])]) {
    const held = attributeOf(child.data, name);
    const attribute = childAttribute(held, offered, action);
    if (isDeepStrictEqual(attribute, held)) continue;
    const extattrs = { ...objectOf(child.data.extattrs), [name]: attribute };
    passDown(context, rewriteRow(context, child, { extattrs }), name, action);
  }
}

export function passAttributesDown(
  context: Context,
  row: Row,
  before: Row,
  edits: AttributeEdits,
): void {
  if (!context.rules(row.type).children) return;
  const names = Object.keys({ ...objectOf(before.data.extattrs), ...objectOf(row.data.extattrs) });
  for (const name of names) {
    const edit = edits.byName.get(name);
    const definition = findDefinition(context, name);
    const isSame = isDeepStrictEqual(attributeOf(before.data, name), attributeOf(row.data, name));
    if (!hasFlag(definition, 'I') || (isSame && !edit)) continue;
    passDown(context, row, name, edit?.descendants ?? objectOf(definition?.descendants_action));
  }
}

function sourceOf(context: Context, row: Row, name: string): Row {
  const parent = context.rules(row.type).parent?.(context, row.data);
  return parent && attributeOf(row.data, name)?.inherited ? sourceOf(context, parent, name) : row;
}

export function renderAttributes(context: Context, row: Row): JsonObject {
  const entries = entriesOf(objectOf(row.data.extattrs)).map(([name, stored]): [string, Json] => {
    const { value, inherited } = objectOf(stored);
    if (!inherited) return [name, stored];
    const { ref } = sourceOf(context, row, name);
    const source = context.behaviour.inheritanceSource === 'ref' ? ref : { _ref: ref };
    return [name, { inheritance_source: source, value }];
  });
  return Object.fromEntries(entries);
}
