import type { FieldModel, FieldOwner, ObjectModel } from '../../model/model.js';
import { UNSET_TEXT } from '../../model/tables/quirks.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { isJsonList, isJsonObject, type Json, type JsonObject, objectOf } from '../../wapi/json.js';
import { parseRefIn, refIn } from '../../wapi/ref.js';

/**
 * An object or struct under its GraphQL names, so that a plain field needs no resolver. A value
 * that contradicts `_schema` is held as an Error, which the executor raises for that field alone.
 */
export interface Row {
  readonly __wire: JsonObject;
  /** Set on objects. */
  readonly __typename?: string;
  /** The return fields that an object was read with. */
  readonly __fields?: readonly string[];
  readonly [field: string]: unknown;
}

/** A value that may come from another object. */
export interface Inherited {
  /** That object's ref, or an object that holds it. */
  readonly source: Json | undefined;
}

export interface Extattr extends Inherited {
  readonly name: string;
  readonly value: Json | undefined;
}

type MutableRow = { -readonly [Key in keyof Row]: Row[Key] };
type Decode = (value: Json) => unknown;

interface Decoder {
  readonly create: new (wire: JsonObject) => MutableRow;
  readonly fields: ReadonlyMap<string, readonly [name: string, decode: Decode]>;
}

const EMPTY: readonly never[] = Object.freeze([]);
const MAX_EPOCH_SECONDS = 8.64e12;
const IDENTITY: PropertyDescriptorMap & ThisType<Row> = {
  id: {
    get(): string | undefined {
      return parseRefIn(this.__wire)?.id;
    },
  },
  ref: {
    get(): string | undefined {
      return refIn(this.__wire);
    },
  },
};
const decoders = new WeakMap<FieldOwner, Decoder>();

export function decodeObject(
  object: ObjectModel,
  wire: JsonObject,
  fields: readonly string[],
): Row {
  const row = decodeFields(object, wire);
  row.__typename = object.name;
  row.__fields = fields;
  return row;
}

export function decodeFields(owner: FieldOwner, wire: JsonObject): MutableRow {
  let decoder = decoders.get(owner);
  if (!decoder) decoders.set(owner, (decoder = makeDecoder(owner)));
  const row = new decoder.create(wire);
  for (const wapiName in wire) {
    const field = decoder.fields.get(wapiName);
    const value = wire[wapiName] ?? null;
    if (field && value !== null) row[field[0]] = field[1](value);
  }
  return row;
}

export function extattrsOf(row: Row, wapiName: string): Extattr[] {
  return Object.entries(objectOf(row.__wire[wapiName])).map(([name, attribute]) => {
    const { value, inheritance_source: source } = objectOf(attribute);
    return { name, value, source };
  });
}

function makeDecoder(owner: FieldOwner): Decoder {
  class DecodedRow {
    [field: string]: unknown;
    constructor(readonly __wire: JsonObject) {}
  }
  // For the resolvers of a user's own fields. Few rows are asked, so none is parsed beforehand.
  if ('wapiType' in owner) Object.defineProperties(DecodedRow.prototype, IDENTITY);
  const fields = new Map<string, readonly [string, Decode]>();
  for (const field of owner.fields) {
    // The prototype holds what an unset field reads as.
    DecodedRow.prototype[field.name] = field.isList ? EMPTY : null;
    const decodeOne = valueDecoder(owner, field);
    if (!decodeOne) continue;
    const decodeList: Decode = (value) =>
      isJsonList(value) ? value.map(decodeOne) : contradiction(owner, field, value);
    fields.set(field.wapiName, [field.name, field.isList ? decodeList : decodeOne]);
  }
  return { create: DecodedRow, fields };
}

/** Undefined for the kinds of field whose resolvers read the wire themselves. */
function valueDecoder(owner: FieldOwner, field: FieldModel): Decode | undefined {
  const refuse: Decode = (value) => contradiction(owner, field, value);
  const model = field.value;
  switch (model.kind) {
    case 'string':
      return (value) =>
        typeof value === 'string' ? value : (textOfValue(field, value) ?? refuse(value));
    case 'bool':
      return (value) => (typeof value === 'boolean' ? value : refuse(value));
    case 'float':
      return (value) => (typeof value === 'number' ? value : refuse(value));
    case 'uint':
      return (value) => (isIntegerIn(value, 0, Number.MAX_SAFE_INTEGER) ? value : refuse(value));
    case 'int':
      return (value) => (isIntegerIn(value, -(2 ** 31), 2 ** 31 - 1) ? value : refuse(value));
    case 'timestamp':
      return (value) =>
        isIntegerIn(value, -MAX_EPOCH_SECONDS, MAX_EPOCH_SECONDS)
          ? new Date(value * 1000).toISOString().replace('.000', '')
          : refuse(value);
    case 'enum':
      return (value) => {
        if (typeof value !== 'object' && model.values.has(String(value))) return String(value);
        return value === UNSET_TEXT ? null : refuse(value);
      };
    case 'struct':
      // A struct of which no member can be read has no type of its own, and is given as JSON.
      if (!model.fields.some((member) => member.readable)) return () => ({});
      return (value) => (isJsonObject(value) ? decodeFields(model, value) : refuse(value));
    case 'json':
    case 'extattrValue':
      return field.withoutHidden;
    case 'extattrs':
    case 'reference':
      return undefined;
  }
}

/**
 * What a String field shows of a value. `_schema` calls "string" much that is none: another object,
 * which is shown as its ref, and lists, structs and booleans, which are shown as JSON.
 */
export function textOfValue(field: FieldModel, value: Json): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || value === null) return undefined;
  return refIn(value) ?? JSON.stringify(field.withoutHidden(value));
}

function isIntegerIn(value: Json, min: number, max: number): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max;
}

export function contradiction(owner: FieldOwner, field: FieldModel, value: Json): GatewayError {
  // An object may be of a type that the caller has no right to see.
  const shown = typeof value === 'object' ? 'a value' : JSON.stringify(value).slice(0, 100);
  return new GatewayError(
    'GRID_ERROR',
    `The grid sent ${shown} for ${owner.name}.${field.name}, which contradicts what its _schema says of "${field.wapiName}".`,
  );
}
