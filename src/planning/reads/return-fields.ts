import { type FieldModel, isScalar, type Model, type ObjectModel } from '../../model/model.js';
import type { Selection } from './selection.js';

const cache = new WeakMap<Selection, Map<ObjectModel, readonly string[]>>();

/** The WAPI fields that a selection needs of an object: its own, and the keys of its relations. */
export function neededFields(
  model: Model,
  object: ObjectModel,
  selection: Selection,
): readonly string[] {
  let byObject = cache.get(selection);
  if (!byObject) cache.set(selection, (byObject = new Map<ObjectModel, readonly string[]>()));
  let fields = byObject.get(object);
  if (!fields) {
    const names = selection.fields(object.name).map((node) => node.name.value);
    const needed = names.flatMap((name) => {
      const field = object.fieldsByName.get(name);
      if (field) return returnFieldsOf(model, field, selection.child(name, object.name));
      return object.relations.get(name)?.sourceFields ?? object.computedFields.get(name) ?? [];
    });
    byObject.set(object, (fields = [...new Set(needed)].sort()));
  }
  return fields;
}

/** Children come with their standard fields, and some can be asked for others in the same read. */
function returnFieldsOf(model: Model, field: FieldModel, selection: Selection): readonly string[] {
  const { value, wapiName } = field;
  const isNested = value.kind === 'reference' && value.hasNestedFields;
  const child = isNested ? model.objects.get(value.wapiTypes.join()) : undefined;
  if (!child) return [wapiName];
  const needed = neededFields(model, child, selection);
  return areStandard(child, needed) ? [wapiName] : needed.map((name) => `${wapiName}.${name}`);
}

export function areStandard(object: ObjectModel, fields: readonly string[]): boolean {
  return fields.every((name) => object.fieldsByWapiName.get(name)?.isStandard);
}

/**
 * What to put in `_return_fields`. An empty list is not known to be accepted, and no list at all
 * brings every standard field, so a read that needs only refs asks for one cheap field.
 */
export function askFor(object: ObjectModel, fields: readonly string[]): readonly string[] {
  if (fields.length > 0) return fields;
  const cheap = object.fields.find(
    (field) => field.isStandard && field.readable && isScalar(field),
  );
  return cheap ? [cheap.wapiName] : [];
}

/**
 * `fields`, and what else it takes to get a field, or one member of each child in a field. A field
 * is not asked for both whole and by its members: what a grid makes of that is unknown.
 */
export function withField(
  fields: readonly string[],
  field: string,
  member?: string,
): readonly string[] {
  if (!fields.some((name) => name.startsWith(`${field}.`))) return unionOf(fields, [field]);
  return member === undefined ? fields : unionOf(fields, [`${field}.${member}`]);
}

export function unionOf(...lists: readonly (readonly string[])[]): readonly string[] {
  return [...new Set(lists.flat())].sort();
}
