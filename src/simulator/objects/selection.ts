import { LRUCache } from 'lru-cache';
import { isFunction, type TypeSchema } from '../catalog/api.js';
import type { Field } from '../catalog/catalog.js';
import type { Context } from '../context.js';
import { own, textsOf, type JsonObject } from '../json.js';
import { internalError, protoError, unknownField } from '../refusal.js';
import type { Row } from '../store/table.js';
import { effectiveValueReader, showsInheritance } from './effective-value.js';
import { wireReader, type FieldReader } from './field-reader.js';
import type { ReturnFields } from './query.js';
import { resolveRef } from './rows.js';

const STANDARD_FIELDS: ReturnFields = { names: [], withStandard: true };

export interface Selection {
  /** The same for selections that render a row alike. */
  readonly key: string;
  readonly readers: readonly (readonly [name: string, read: FieldReader])[];
}

function readableField(schema: TypeSchema, name: string): Field {
  const field = schema.fields.get(name);
  if (!field) throw unknownField(name);
  if (isFunction(field)) throw internalError(`.com.infoblox.${schema.type} has no member .${name}`);
  if (!field.supports.includes('r')) throw protoError(`Field is not readable: ${name}`);
  return field;
}

function nestedReader(
  context: Context,
  type: string,
  field: Field,
  inner: ReturnFields,
): FieldReader {
  const inline = own(context.rules(type).inline, field.name);
  if (inline) {
    const selection = select(context, field.type[0] ?? '', inner);
    return (reading, row) => {
      const children = inline(reading, row);
      if (children.length === 0) return undefined;
      return children.map((child) => renderObject(reading, child, selection));
    };
  }
  return (reading, row) => {
    const objects = textsOf(row.data[field.name])
      .map((ref) => resolveRef(reading, ref))
      .map((linked) => renderObject(reading, linked, select(reading, linked.type, inner)));
    return field.is_array ? objects : objects[0];
  };
}

function checkDotted(context: Context, type: string, field: Field, path: string): void {
  const isKnown = type === 'record:host' && field.name === 'ipv4addrs';
  const holdsObjects = field.wapi_primitive === undefined && context.api.has(field.type[0] ?? '');
  if (!isKnown && !(context.behaviour.dottedReturnFields && holdsObjects)) throw unknownField(path);
}

function compile(context: Context, schema: TypeSchema, asked: ReturnFields): Selection['readers'] {
  const rules = context.rules(schema.type);
  const standard = [...schema.fields.values()]
    .filter((field) => asked.withStandard && field.standard_field && field.supports.includes('r'))
    .map((field) => field.name);
  const paths = [...standard, ...asked.names];
  const names = new Set(paths.map((path) => path.split('.')[0] ?? ''));
  return [...names].sort().map((name) => {
    const field = readableField(schema, name);
    const dotted = paths.filter((path) => path.startsWith(`${name}.`));
    for (const path of dotted) checkDotted(context, schema.type, field, path);
    if (dotted.length > 0 || own(rules.inline, name)) {
      const inner = dotted.map((path) => path.slice(name.length + 1));
      const fields = { names: inner, withStandard: paths.includes(name) };
      return [name, nestedReader(context, schema.type, field, fields)];
    }
    const read = wireReader(context, schema.type, field);
    const isWrapped = asked.inheritance && showsInheritance(context, schema.type, field);
    return [name, isWrapped ? effectiveValueReader(field, read) : read];
  });
}

const compiled = new WeakMap<TypeSchema, LRUCache<string, Selection>>();

export function select(context: Context, type: string, asked: ReturnFields): Selection {
  const schema = context.api.innerSchema(type);
  let cache = compiled.get(schema);
  if (!cache) compiled.set(schema, (cache = new LRUCache({ max: 200 })));
  const key = [
    context.api.version,
    type,
    asked.withStandard,
    asked.inheritance,
    asked.names,
  ].join();
  let selection = cache.get(key);
  if (!selection) cache.set(key, (selection = { key, readers: compile(context, schema, asked) }));
  return selection;
}

export function renderObject(context: Context, row: Row, selection: Selection): JsonObject {
  const object: JsonObject = { _ref: row.ref };
  for (const [name, read] of selection.readers) object[name] = read(context, row);
  return object;
}

export function renderStandard(context: Context, row: Row): JsonObject {
  return renderObject(context, row, select(context, row.type, STANDARD_FIELDS));
}

export function renderText(context: Context, row: Row, selection: Selection): string {
  return JSON.stringify(renderObject(context, row, selection));
}
