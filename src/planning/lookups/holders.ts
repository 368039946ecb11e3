import type { Model, ObjectModel } from '../../model/model.js';
import type { ValuePlace } from '../../model/tables/lookups.js';
import { typeMatcher } from '../../model/type-pattern.js';
import type { Search } from '../../wapi/batching/read.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, objectOf, textOf } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import { withField } from '../reads/return-fields.js';
import { decodeObject, type Row } from '../reads/row.js';
import type { RunningOperation } from '../running-operation.js';
import { normalizeDnsName } from '../text/dns-names.js';
import { normalizeText } from '../text/normalize-text.js';
import { findByValue } from './find-by-value.js';

/** One type with the place in it that holds a value. */
export interface Holder {
  readonly object: ObjectModel;
  readonly place: ValuePlace;
}

const holdersByModel = new WeakMap<Model, Map<ValuePlace, Holder[]>>();

/** The exposed types that have the place. A hidden field is no way to find an object. */
export function holdersOf(model: Model, place: ValuePlace): readonly Holder[] {
  const byPlace = holdersByModel.get(model) ?? new Map<ValuePlace, Holder[]>();
  holdersByModel.set(model, byPlace);
  const known = byPlace.get(place);
  if (known) return known;
  const matches = typeMatcher(place.types);
  const [name, member] = place.path;
  const hasPlace = (object: ObjectModel): boolean => {
    const field = object.fieldsByWapiName.get(name);
    if (!field?.readable) return false;
    // Schema version 1 lists no field that is only a search term.
    if (place.term === undefined) return field.searchModifiers !== undefined;
    const child = field.value.kind === 'reference' ? field.value.wapiTypes.join() : '';
    return member === undefined || model.objects.get(child)?.fieldsByWapiName.has(member) === true;
  };
  const holders = [...model.objects.values()]
    .filter((object) => object.readable && matches(object.wapiType) && hasPlace(object))
    .map((object) => ({ object, place }));
  byPlace.set(place, holders);
  return holders;
}

/** As in a zone's list of records, the types that the caller may not read are left out. */
export function readableHolders(
  operation: RunningOperation,
  places: readonly ValuePlace[],
): Holder[] {
  const holders = places.flatMap((place) => holdersOf(operation.model, place));
  const readable = holders.filter(({ object }) => operation.may('read', object.wapiType));
  // With no right to any, an empty list would pass for an answer.
  if (readable.length === 0 && holders[0]) operation.authorize('read', holders[0].object.wapiType);
  return readable;
}

/** The objects of a holder's type that have one of `values` in its place. */
export async function findHeld(
  operation: RunningOperation,
  { object, place }: Holder,
  values: readonly string[],
  within: Search,
  needed: readonly string[],
): Promise<Row[]> {
  const [field, member] = place.path;
  const term = place.term ?? field;
  const fields = withField(needed, field, member);
  const takesPattern = object.fieldsByWapiName.get(term)?.searchModifiers?.includes('~') ?? true;
  // The grid may show a name in another spelling than the one by which it was found.
  const valuesIn = (row: JsonObject): string[] =>
    [row[field]].flat().flatMap((entry) => {
      const text = textOf(member === undefined ? entry : objectOf(entry)[member]);
      return text === undefined ? [] : [text, normalizeDnsName(text)];
    });
  const rows = await findByValue(operation, {
    wapiType: object.wapiType,
    term,
    values,
    within,
    fields,
    valuesIn: takesPattern ? valuesIn : undefined,
  });
  return rows.map((row) => decodeObject(object, row, fields));
}

export function withoutRepeats(rows: readonly Row[]): Row[] {
  return [...new Map(rows.map((row) => [refIn(row.__wire), row])).values()];
}

/** The term for a view that the caller may have named. Without one, all views are searched. */
export function viewTerm(term: string, argument: string, name: Json | undefined): Search {
  if (name === undefined) return [];
  if (typeof name === 'string' && name !== '') return [[term, normalizeText(name, undefined)]];
  throw badInput(
    `"${argument}" is ${JSON.stringify(name)}; give a view's name, or leave it out to search all views.`,
  );
}
