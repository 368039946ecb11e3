import type { FieldModel, Model, ObjectModel } from '../../model/model.js';
import { ZONE_FIELD } from '../../model/tables/identity.js';
import { type Json, type JsonObject, listOf, objectOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { readByRef } from '../reads/references.js';
import { areStandard, neededFields, unionOf } from '../reads/return-fields.js';
import type { Selection } from '../reads/selection.js';
import { equalityOf } from '../text/same-value.js';
import type { EncodedInput } from './encode-input.js';
import type { StepContext } from './write.js';

// What must be read of an object to tell what a write would do to it.

/** The model of the objects that are written inline in a field. */
export function childModel(model: Model, { value }: FieldModel): ObjectModel | undefined {
  const isChild = value.kind === 'reference' && value.isChild;
  return isChild ? model.objects.get(value.wapiTypes.join()) : undefined;
}

/** The field that a key of a call's data sets, adds to or removes from. */
export function fieldOfKey(key: string): string {
  return key.replace(/[+-]$/, '');
}

/** The readable fields that an input sets, and those without which they cannot be compared. */
export function touchedFields({ object, data, allocations }: EncodedInput): readonly string[] {
  const allocated = allocations.flatMap(({ childOf, fields }) =>
    childOf === undefined ? fields.map((field) => field.wapiName) : [],
  );
  const fields = unionOf(Object.keys(data).map(fieldOfKey), allocated).flatMap(
    (name) => object.fieldsByWapiName.get(name) ?? [],
  );
  const needsZone = fields.some((field) => equalityOf(object, field).text === 'nameInZone');
  return unionOf(
    fields.map((field) => field.wapiName),
    needsZone ? [ZONE_FIELD] : [],
  ).filter((name) => object.fieldsByWapiName.get(name)?.readable);
}

/** What a payload selects of its object. Dotted fields are known to work in reads alone. */
export function selectedFields(
  model: Model,
  object: ObjectModel,
  selection: Selection,
): readonly string[] {
  if (!object.readable) return [];
  const needed = neededFields(model, object, selection.child(object.singularField));
  return unionOf(needed.map((name) => name.replace(/\..*/, '')));
}

/** What a dry run must read, as no answer of the grid's will bring it. */
export function fieldsForDryRun(
  { operation, isDryRun }: StepContext,
  object: ObjectModel,
  selection: Selection,
): readonly string[] {
  return isDryRun ? selectedFields(operation.model, object, selection) : [];
}

/** The members that a call's data gives for any child in a list. */
export function namedMembers(data: JsonObject, list: string): readonly string[] {
  const entries = [...listOf(data[list]), ...listOf(data[`${list}+`])];
  return unionOf(entries.flatMap((entry) => Object.keys(objectOf(entry))));
}

/** Children come with their standard fields only, and the input may set others. */
export async function withChildDetails(
  { operation, isDryRun }: StepContext,
  { object, data }: EncodedInput,
  existing: JsonObject,
  selection: Selection,
): Promise<JsonObject> {
  const { model } = operation;
  const lists = Object.keys(existing).flatMap((name) => object.fieldsByWapiName.get(name) ?? []);
  const details = lists.map(async (list): Promise<[string, Json][]> => {
    const child = childModel(model, list);
    if (!child) return [];
    const selected = isDryRun
      ? neededFields(model, child, selection.child(object.singularField).child(list.name))
      : [];
    const fields = unionOf(namedMembers(data, list.wapiName), selected).filter(
      (name) => child.fieldsByWapiName.get(name)?.readable,
    );
    if (areStandard(child, fields)) return [];
    const children = listOf(existing[list.wapiName]).map(async (entry) => {
      const ref = parseRefIn(entry);
      return { ...objectOf(entry), ...(ref && (await readByRef(operation, child, ref, fields))) };
    });
    return [[list.wapiName, await Promise.all(children)]];
  });
  return { ...existing, ...Object.fromEntries((await Promise.all(details)).flat()) };
}
