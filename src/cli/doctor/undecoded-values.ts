import type { FieldModel, FieldOwner, Model, ReferenceModel } from '../../model/model.js';
import { UNSET_TEXT } from '../../model/tables/quirks.js';
import { decodeFields } from '../../planning/reads/row.js';
import { isJsonList, isJsonObject, type Json, type JsonObject } from '../../wapi/json.js';
import { parseRefIn, tryParseRef } from '../../wapi/ref.js';

/** A value for which a query would get an error. */
export interface UndecodedValue {
  /** WAPI names, from the object type down. */
  readonly path: string;
  readonly field: FieldModel;
  readonly value: Json;
}

const DEEPEST_SHAPE = 4;

function isGoodReference({ wapiTypes }: ReferenceModel, value: Json): boolean {
  if (value === null || value === '' || value === UNSET_TEXT) return true;
  const type = parseRefIn(value)?.type;
  return type !== undefined && (wapiTypes.length !== 1 || type === wapiTypes[0]);
}

export function* undecodedValues(
  model: Model,
  owner: FieldOwner,
  wire: JsonObject,
  ownerPath: string,
): Generator<UndecodedValue> {
  const row = decodeFields(owner, wire);
  for (const field of owner.fields) {
    const sent = wire[field.wapiName] ?? null;
    if (sent === null || !field.readable) continue;
    const path = `${ownerPath}.${field.wapiName}`;
    const decoded = row[field.name];
    if (decoded instanceof Error) {
      yield { path, field, value: sent };
      continue;
    }
    const entries = field.isList && isJsonList(sent) ? sent : [sent];
    for (const [at, value] of entries.entries()) {
      const declared = field.value;
      const isRefused =
        (Array.isArray(decoded) && decoded[at] instanceof Error) ||
        (declared.kind === 'reference' && !isGoodReference(declared, value)) ||
        (declared.kind === 'extattrs' && !isJsonObject(value));
      if (isRefused) yield { path, field, value };
      if (isRefused || !isJsonObject(value)) continue;
      const child =
        declared.kind === 'reference' && model.objects.get(parseRefIn(value)?.type ?? '');
      const inner = declared.kind === 'struct' ? declared : child;
      if (inner) yield* undecodedValues(model, inner, value, path);
    }
  }
}

/** The names of the grid's types and fields, which are the same on every grid of its version. */
export function schemaNames(model: Model): ReadonlySet<string> {
  const names = new Set(['_ref', '_struct', ...model.wapiTypes]);
  const seen = new Set<FieldOwner>(model.objects.values());
  for (const owner of seen) {
    for (const { wapiName, value } of owner.fields) {
      names.add(wapiName);
      if (value.kind === 'struct') seen.add(value);
    }
  }
  return names;
}

/** A value's form without its content. A key may be data, so only one of `names` is shown. */
export function shapeOf(value: Json | undefined, names: ReadonlySet<string>, depth = 0): string {
  if (value === undefined || value === null) return 'null';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'fraction';
  if (typeof value === 'string') {
    const type = tryParseRef(value)?.type;
    return type !== undefined && names.has(type) ? `ref to ${type}` : 'string';
  }
  if (depth >= DEEPEST_SHAPE) return '…';
  const inner = (item: Json | undefined): string => shapeOf(item, names, depth + 1);
  if (isJsonList(value)) return `[${[...new Set(value.map(inner))].join(' | ')}]`;
  const members = Object.entries(value).map(
    ([key, item]) => `${names.has(key) ? key : '?'}: ${inner(item)}`,
  );
  return `{${[...new Set(members)].join(', ')}}`;
}
