import { type FieldModel, isScalar, type ObjectModel } from '../../model/model.js';
import { UNSET_TEXT } from '../../model/tables/quirks.js';
import { SEARCH_RULES, type SearchRule } from '../../model/tables/searches.js';
import { typeMatcher } from '../../model/type-pattern.js';
import { badInput } from '../../wapi/gateway-error.js';
import { isJsonList, type Json, type JsonObject, listOf, objectOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { normalizeText } from '../text/normalize-text.js';
import { textOfValue } from './row.js';

export type Scalar = string | number | boolean;

/** What a filter tests, or a list is sorted or counted by: a field, or an extensible attribute. */
export interface Subject {
  /** Its name in a search: a WAPI field, or `*Attribute`. */
  readonly key: string;
  readonly label: string;
  /** Undefined for an attribute. */
  readonly field: FieldModel | undefined;
  readonly rule: Partial<SearchRule>;
  /** Whether an object can have several values of it. */
  readonly isList: boolean;
  /** The `field`s and `list.member`s that hold it; undefined if the grid does not send it. */
  readonly heldIn: readonly string[] | undefined;
  valuesIn(row: JsonObject): readonly Scalar[];
}

const RULES = SEARCH_RULES.map((rule) => ({ rule, appliesTo: typeMatcher(rule.owners) }));
const subjects = new WeakMap<FieldModel, Subject>();

export function fieldSubject(object: ObjectModel, field: FieldModel): Subject {
  let subject = subjects.get(field);
  if (!subject) subjects.set(field, (subject = describeField(object, field)));
  return subject;
}

function describeField(object: ObjectModel, field: FieldModel): Subject {
  const { wapiName: key } = field;
  let rule: Partial<SearchRule> = {};
  for (const each of RULES) {
    if (each.rule.fields.includes(key) && each.appliesTo(object.wapiType)) {
      rule = { ...rule, ...each.rule };
    }
  }
  const named = { key, label: `"${field.name}"`, field, rule };
  if (field.readable && isScalar(field)) {
    const valuesIn = (row: JsonObject): Scalar[] => scalarsOf(field, row[key]);
    return { ...named, isList: field.isList, heldIn: [key], valuesIn };
  }
  if (rule.isTypeOfRef) {
    const valuesIn = (row: JsonObject): Scalar[] => scalarsOf(undefined, parseRefIn(row)?.type);
    return { ...named, isList: true, heldIn: [], valuesIn };
  }
  const paths = (rule.heldIn ?? []).map((path) => path.split('.'));
  const isSent = ([list = '']: string[]): boolean =>
    object.fieldsByWapiName.get(list)?.readable === true;
  return {
    ...named,
    isList: field.isList || !field.readable,
    heldIn: paths.every(isSent) ? rule.heldIn : undefined,
    valuesIn: (row) =>
      paths.flatMap(([list = '', member]) =>
        listOf(row[list]).flatMap((entry) =>
          scalarsOf(field, member === undefined ? entry : objectOf(entry)[member]),
        ),
      ),
  };
}

export function attributesField(object: ObjectModel): FieldModel | undefined {
  return object.fields.find((field) => field.value.kind === 'extattrs');
}

export function attributeSubject(object: ObjectModel, name: Json | undefined): Subject {
  // The grid would read such an ending as a modifier.
  if (typeof name !== 'string' || !/[^!:~<>]$/.test(name) || name.includes('=')) {
    throw badInput(
      `An attribute named ${JSON.stringify(name)} cannot be searched: the name may not be empty, hold "=", or end in one of ! : ~ < >.`,
    );
  }
  const field = attributesField(object);
  if (!field) throw badInput(`A ${object.name} has no extensible attributes.`);
  return {
    key: `*${normalizeText(name, undefined)}`,
    label: `the attribute "${name}"`,
    field: undefined,
    rule: {},
    isList: true,
    heldIn: field.readable ? [field.wapiName] : undefined,
    valuesIn: (row) => scalarsOf(undefined, objectOf(objectOf(row[field.wapiName])[name]).value),
  };
}

/** The fields that a list can be sorted and counted by. */
export function sortableFields(object: ObjectModel): FieldModel[] {
  return object.fields.filter((field) => {
    if (field.readable) return isScalar(field);
    if (field.searchModifiers === undefined) return false;
    const { rule, heldIn } = fieldSubject(object, field);
    return rule.isSortable === true && heldIn !== undefined;
  });
}

/** `fields`, and those that hold the subjects. */
export function withSubjects(fields: readonly string[], tested: readonly Subject[]): string[] {
  const needed = tested
    .flatMap((subject) => subject.heldIn ?? [])
    .map((path) => {
      // A list of children brings their standard fields, unless it is asked for member by member.
      const [list = path] = path.split('.');
      return fields.some((name) => name.startsWith(`${list}.`)) ? path : list;
    });
  return [...new Set([...fields, ...needed])].sort();
}

/** The values as a caller sees them, except that an enum keeps its WAPI value and a time its number. */
function scalarsOf(field: FieldModel | undefined, value: Json | undefined): Scalar[] {
  if (value === undefined || value === null) return [];
  if (isJsonList(value) && (field?.isList ?? true)) {
    return value.flatMap((entry) => scalarOf(field, entry) ?? []);
  }
  const scalar = scalarOf(field, value);
  return scalar === undefined ? [] : [scalar];
}

export function scalarIn(value: Json | undefined): Scalar | undefined {
  return scalarOf(undefined, value ?? null);
}

function scalarOf(field: FieldModel | undefined, value: Json): Scalar | undefined {
  if (value === null) return undefined;
  if (field?.value.kind === 'string') {
    return typeof value === 'string' ? value : textOfValue(field, value);
  }
  if (typeof value === 'object') return undefined;
  if (field?.value.kind !== 'enum') return value;
  return value === UNSET_TEXT && !field.value.values.has(value) ? undefined : String(value);
}
