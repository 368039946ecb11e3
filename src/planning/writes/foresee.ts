import { randomBytes } from 'node:crypto';
import type { FieldModel, Model, ObjectModel } from '../../model/model.js';
import { ZONE_FIELD } from '../../model/tables/identity.js';
import { type Json, type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { comparableText, equalityOf, says } from '../text/same-value.js';
import { listEditsOf } from './encode-input.js';
import { childModel, fieldOfKey } from './present-state.js';
import type { Data, WriteCall } from './write.js';

/**
 * An object as it should be after some calls: the last on itself, and any before on its children.
 * What the grid would fill in by itself, such as defaults, is missing.
 */
export function foreseeObject(
  model: Model,
  object: ObjectModel,
  before: JsonObject,
  calls: readonly WriteCall[],
): JsonObject {
  const after: Data = { _ref: madeUpId(object.wapiType), ...before };
  const data = calls.at(-1)?.data ?? {};
  const childEdits = new Map(calls.slice(0, -1).map((call) => [call.target, call.data]));
  const touched = new Set(Object.keys(data).map(fieldOfKey));
  for (const name of new Set([...touched, ...Object.keys(before)])) {
    const field = object.fieldsByWapiName.get(name);
    const child = field && childModel(model, field);
    if (child) {
      after[name] = foreseeChildren(object, field, child, before, data, childEdits);
    } else if (field && touched.has(name)) {
      after[name] = foreseeValue(object, field, before, data);
    }
  }
  return after;
}

/** An id of the right form that no object has, so that a selection of `id` does not fail. */
function madeUpId(wapiType: string): string {
  const key = Buffer.from(`dry-run$${randomBytes(8).toString('hex')}`);
  return `${wapiType}/${key.toString('base64url')}`;
}

function foreseeValue(
  object: ObjectModel,
  field: FieldModel,
  before: JsonObject,
  data: JsonObject,
): Json | undefined {
  const { wapiName } = field;
  const [present, value] = [before[wapiName], data[wapiName]];
  if (field.value.kind === 'extattrs') {
    const entries = Object.entries({
      ...objectOf(value ?? present),
      ...objectOf(data[`${wapiName}+`]),
    });
    return Object.fromEntries(
      entries.filter(
        ([name, attribute]) =>
          !Object.hasOwn(objectOf(data[`${wapiName}-`]), name) &&
          objectOf(attribute).inheritance_operation !== 'DELETE',
      ),
    );
  }
  if (value === undefined) return present;
  const zone = textOf(before[ZONE_FIELD]);
  if (present !== undefined && says(object, field, present, value, zone)) return present;
  if (equalityOf(object, field).text === 'nameInZone') {
    return listOf(value).map((name) => comparableText(object, field, textOf(name) ?? '', zone));
  }
  return value === '' ? undefined : value;
}

function foreseeChildren(
  object: ObjectModel,
  field: FieldModel,
  child: ObjectModel,
  before: JsonObject,
  data: JsonObject,
  edits: ReadonlyMap<string, JsonObject | undefined>,
): Json[] {
  const { wapiName } = field;
  const key = listEditsOf(object, field)?.key ?? '_ref';
  const removed = new Set(listOf(data[`${wapiName}-`]).map((entry) => objectOf(entry)[key]));
  const present = data[wapiName] === undefined ? listOf(before[wapiName]) : [];
  const kept = present
    .map((entry) => ({ ...objectOf(entry), ...edits.get(parseRefIn(entry)?.id ?? '') }))
    .filter((entry: JsonObject) => !removed.has(entry[key]));
  const added = [...listOf(data[wapiName]), ...listOf(data[`${wapiName}+`])].map((entry) => ({
    _ref: madeUpId(child.wapiType),
    ...objectOf(entry),
  }));
  // With every field there, nothing is read by the child's id, which would bring the old values.
  const unset = Object.fromEntries(child.fields.map((each) => [each.wapiName, null]));
  return [...kept, ...added].map((entry: JsonObject) => ({
    ...unset,
    ...Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== '')),
  }));
}
