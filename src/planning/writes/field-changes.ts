import type { FieldModel, ObjectModel } from '../../model/model.js';
import { SECRET_FIELDS } from '../../model/tables/write-rules.js';
import {
  isJsonList,
  isJsonObject,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
} from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { isSameAttribute, says } from '../text/same-value.js';
import { listEditsOf } from './encode-input.js';
import { childModel, fieldOfKey, namedMembers } from './present-state.js';
import type { WriteCall } from './write.js';

const REDACTED = '[redacted]';

export interface FieldChange {
  readonly field: string;
  readonly before: Json;
  readonly after: Json;
}

export interface Comparison {
  readonly object: ObjectModel;
  readonly calls: readonly WriteCall[];
  /** Undefined for a new object. */
  readonly before: JsonObject | undefined;
  readonly foreseen: JsonObject;
  /** What the grid answered, where that holds the fields that the calls set. */
  readonly answer: JsonObject | undefined;
}

/** What a write does to the fields that it sets, in the names and shapes that queries have. */
export function fieldChanges(operation: RunningOperation, comparison: Comparison): FieldChange[] {
  const { object, calls, before, foreseen, answer } = comparison;
  const data = calls.at(-1)?.data ?? {};
  const touched = new Set(
    Object.keys(data).flatMap((key) => (data[key] === undefined ? [] : fieldOfKey(key))),
  );
  const editedTypes = new Set(calls.slice(0, -1).map((call) => call.wapiType));
  return object.fields.flatMap((field): FieldChange[] => {
    const { name, wapiName } = field;
    const child = childModel(operation.model, field);
    if (!touched.has(wapiName) && !editedTypes.has(child?.wapiType ?? '')) return [];
    const isAnswered = answer !== undefined && field.readable;
    const [was, is] = [before?.[wapiName], (isAnswered ? answer : foreseen)[wapiName]];
    const change = (from: Json, to: Json): FieldChange[] => [
      { field: name, before: before ? from : null, after: to },
    ];
    if (field.value.kind === 'extattrs') {
      const [from, to] = attributeChanges(objectOf(was), objectOf(is));
      return from.length + to.length > 0 ? change(from, to) : [];
    }
    if (child) {
      const [from, to] = childChanges(operation, comparison, field, child);
      const [left, right] = [from, to].map((list) =>
        list
          .map((it) => JSON.stringify(it))
          .sort()
          .join(),
      );
      return left === right ? [] : change(from, to);
    }
    // An answer is whole, so a member that it lacks is gone. A foreseen struct may only be unsaid.
    const isWhole = isAnswered && was !== undefined;
    const isSame = says(object, field, was, is) && (!isWhole || says(object, field, is, was));
    if (field.readable && isSame) return [];
    return change(shown(operation, field, was), shown(operation, field, is));
  });
}

/** Only the attributes that differ. */
function attributeChanges(before: JsonObject, after: JsonObject): [Json[], Json[]] {
  const differing = (own: JsonObject, other: JsonObject): Json[] =>
    Object.entries(own).flatMap(([name, attribute]) => {
      const { value = null } = objectOf(attribute);
      const isSame =
        Object.hasOwn(other, name) && isSameAttribute(value, objectOf(other[name]).value);
      return isSame ? [] : [{ name, value }];
    });
  return [differing(before, after), differing(after, before)];
}

/** Each child by the texts that name it, and by whatever the calls say of any of them. */
function childChanges(
  operation: RunningOperation,
  { object, calls, before, foreseen, answer }: Comparison,
  field: FieldModel,
  child: ObjectModel,
): [Json[], Json[]] {
  const { wapiName } = field;
  const named = new Set([
    ...namedMembers(calls.at(-1)?.data ?? {}, wapiName),
    ...calls.flatMap((call) =>
      call.wapiType === child.wapiType ? Object.keys(call.data ?? {}) : [],
    ),
  ]);
  const members = child.fields.filter(
    (each) =>
      named.has(each.wapiName) ||
      (each.isStandard && each.updatable && each.value.kind === 'string'),
  );
  const show = (entries: readonly Json[]): Json[] =>
    entries.map((entry) =>
      isJsonObject(entry)
        ? shownMembers(operation, members, entry)
        : shown(operation, field, entry),
    );
  const planned = listOf(foreseen[wapiName]).map(objectOf);
  const key = listEditsOf(object, field)?.key;
  if (!answer || key === undefined) return [show(listOf(before?.[wapiName])), show(planned)];

  // The answer has each address, allocated ones too, but with its standard fields alone.
  const stated = new Map(planned.map((entry) => [entry[key], entry]));
  const allocated = planned.filter((entry) => typeof entry[key] !== 'string').reverse();
  const answered = listOf(answer[wapiName]).map((entry) => ({
    ...(stated.get(objectOf(entry)[key]) ?? allocated.pop()),
    ...objectOf(entry),
  }));
  return [show(listOf(before?.[wapiName])), show(answered)];
}

function shown(operation: RunningOperation, field: FieldModel, value: Json | undefined): Json {
  const model = field.value;
  if (value === undefined || value === null || value === '') return field.isList ? [] : null;
  const isText = model.kind === 'string' || model.kind === 'json';
  if (isText && SECRET_FIELDS.test(field.wapiName)) return REDACTED;
  const one = (entry: Json): Json => {
    switch (model.kind) {
      case 'struct':
        return shownMembers(operation, model.fields, objectOf(entry));
      case 'reference': {
        const ref = parseRefIn(entry);
        // An id holds the object's name.
        return ref ? (operation.may('read', ref.type) ? ref.id : REDACTED) : null;
      }
      case 'enum':
        return typeof entry === 'object' ? null : (model.values.get(String(entry)) ?? null);
      case 'timestamp':
        return typeof entry === 'number' ? isoTime(entry) : null;
      default:
        return withoutSecrets(field.withoutHidden(entry));
    }
  };
  return field.isList && isJsonList(value) ? value.map(one) : one(value);
}

function isoTime(seconds: number): Json {
  const date = new Date(seconds * 1000);
  return Number.isNaN(date.getTime()) ? null : date.toISOString().replace('.000', '');
}

function shownMembers(
  operation: RunningOperation,
  members: readonly FieldModel[],
  entry: JsonObject,
): JsonObject {
  return Object.fromEntries(
    members.flatMap((member) => {
      const value = entry[member.wapiName] ?? '';
      return value === '' ? [] : [[member.name, shown(operation, member, value)] as const];
    }),
  );
}

/** For a value whose shape the grid does not describe. */
function withoutSecrets(value: Json): Json {
  if (isJsonList(value)) return value.map(withoutSecrets);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, member = null]) => [
      name,
      SECRET_FIELDS.test(name) && typeof member !== 'boolean' ? REDACTED : withoutSecrets(member),
    ]),
  );
}
