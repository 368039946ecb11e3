import type { FieldModel, ObjectModel, StructModel } from '../../model/model.js';
import {
  ATTRIBUTE_TIME_OF_DAY,
  EQUALITY_RULES,
  type EqualityRule,
  OPTION_ADDED_BY_GRID,
  STANDARD_OPTION_SPACES,
} from '../../model/tables/equality.js';
import { typeMatcher } from '../../model/type-pattern.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import {
  isJsonList,
  isJsonObject,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
  textOf,
} from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { normalizeDnsName } from './dns-names.js';
import { normalizeText } from './normalize-text.js';
import { withFewestQuotes } from './txt-values.js';

// Look-ups, locks, an upsert's comparison and `changes` all ask this file whether two values are
// the same, so that they cannot come to disagree.

export type TypedOwner = ObjectModel | StructModel;
type Rule = Omit<EqualityRule, 'owners' | 'fields'>;

const RULES = EQUALITY_RULES.map((rule) => ({ rule, appliesTo: typeMatcher(rule.owners) }));
const rulesByField = new WeakMap<FieldModel, Rule>();

export function equalityOf(owner: TypedOwner, field: FieldModel): Rule {
  let found = rulesByField.get(field);
  if (found) return found;
  found = {};
  const types = 'wapiType' in owner ? [owner.wapiType] : owner.wapiTypes;
  for (const { rule, appliesTo } of RULES) {
    if (rule.fields.includes(field.wapiName) && types.some(appliesTo))
      found = { ...found, ...rule };
  }
  rulesByField.set(field, found);
  return found;
}

/** One form for all spellings of a text, the caller's or the grid's. `zone` completes a short name. */
export function comparableText(
  owner: TypedOwner,
  field: FieldModel,
  text: string,
  zone?: string,
): string {
  switch (equalityOf(owner, field).text) {
    case 'txt':
      return withFewestQuotes(text);
    case 'anyCase':
      return text.toLowerCase();
    case 'dnsName':
      return normalizeDnsName(text);
    case 'nameInZone': {
      const name = normalizeDnsName(text);
      return zone?.trim() && !name.includes('.') ? normalizeDnsName(`${name}.${zone}`) : name;
    }
    case undefined:
      // A scan compares every row, and parsing an IPv4 address would only give it back.
      if (field.format !== 'zoneName' && /^\d+\.\d+\.\d+\.\d+(?:\/[1-9]\d?)?$/.test(text))
        return text;
      try {
        return normalizeText(text, field.format);
      } catch (error) {
        // A grid may hold what we would not send, and that has no other spelling.
        if (error instanceof GatewayError) return text;
        throw error;
      }
  }
}

/** One form for all spellings of one value of an attribute. */
export function comparableAttribute(value: Json | undefined): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value ?? '');
  return /^\d{4}-\d\d-\d\d$/.test(text) ? text + ATTRIBUTE_TIME_OF_DAY : text;
}

/** An attribute's values have no order, and one value is the same as a list of one. */
export function isSameAttribute(one: Json | undefined, other: Json | undefined): boolean {
  const [left, right] = [one, other].map((value) =>
    JSON.stringify(
      [...new Set((isJsonList(value) ? value : [value]).map(comparableAttribute))].sort(),
    ),
  );
  return left === right;
}

/**
 * Whether the grid's value of a field already says all that `wanted` does. A struct may have more
 * members than are wanted, except those that `wanted` holds as undefined.
 */
export function says(
  owner: TypedOwner,
  field: FieldModel,
  actual: Json | undefined,
  wanted: Json | undefined,
  zone?: string,
): boolean {
  if (field.value.kind === 'extattrs') {
    return Object.entries(objectOf(wanted)).every(([name, attribute]) =>
      isSameAttribute(objectOf(objectOf(actual)[name]).value, objectOf(attribute).value),
    );
  }
  const [has, wants] = [actual, wanted].map((value) => comparable(owner, field, value, zone));
  // A grid may leave out a flag that was never switched on.
  if (has === undefined && wants === false) return field.wapiName.startsWith('use_');
  return equalityOf(owner, field).isSet && isJsonList(wants)
    ? holdsInAnyOrder(listOf(has), wants)
    : holds(has, wants);
}

/** A value in the one form that all its spellings share. */
export function comparable(
  owner: TypedOwner,
  field: FieldModel,
  value: Json | undefined,
  zone?: string,
): Json | undefined {
  const model = field.value;
  const { isSet, holdsDhcpOptions } = equalityOf(owner, field);
  const one = (entry: Json): Json => {
    if (model.kind === 'reference') return parseRefIn(entry)?.id ?? entry;
    if (model.kind === 'enum' && typeof entry === 'number') return String(entry);
    if (typeof entry === 'string') return comparableText(owner, field, entry, zone);
    if (model.kind !== 'struct' || !isJsonObject(entry)) return entry;
    const members = model.fields
      .filter(({ wapiName }) => wapiName in entry)
      .map((each) => [each.wapiName, comparable(model, each, entry[each.wapiName])] as const);
    return { ...entry, ...Object.fromEntries(members) };
  };
  if (value === undefined || value === null) return undefined;
  if (!field.isList || !isJsonList(value)) return one(value);
  const entries = value.map(one);
  if (holdsDhcpOptions) return entries.flatMap(comparableOption);
  return isSet && entries.every((entry) => typeof entry === 'string')
    ? [...new Set(entries)].sort()
    : entries;
}

function comparableOption(entry: Json): Json[] {
  if (!isJsonObject(entry)) return [entry];
  const { name, num, use_option: isOn, vendor_class: space, value } = entry;
  const isStandard = STANDARD_OPTION_SPACES.includes(textOf(space) ?? 'DHCP');
  const isGridsOwn = name === OPTION_ADDED_BY_GRID.name || num === OPTION_ADDED_BY_GRID.num;
  if (isGridsOwn && isStandard && isOn === false) return [];
  const text = textOf(value) ?? '';
  const isAddressList = /^[\da-f.:, ]+$/i.test(text) && /[.:]/.test(text);
  const option: JsonObject = {
    // Given by its number, an option still reads back with its name, and the other way round.
    ...(name !== undefined && { name }),
    ...(num !== undefined && { num }),
    ...(value !== undefined && { value: isAddressList ? text.replaceAll(' ', '') : value }),
    use_option: isOn ?? true,
    vendor_class: isStandard ? 'DHCP' : space,
  };
  return [option];
}

function holds(actual: Json | undefined, wanted: Json | undefined): boolean {
  if (isJsonList(wanted)) {
    const entries = listOf(actual);
    return (
      entries.length === wanted.length && wanted.every((each, index) => holds(entries[index], each))
    );
  }
  if (isJsonObject(wanted)) {
    return Object.entries(wanted).every(([key, member]) => holds(objectOf(actual)[key], member));
  }
  // The grid leaves an empty value out.
  if ((wanted ?? '') === '')
    return isJsonList(actual) ? actual.length === 0 : (actual ?? '') === '';
  return actual === wanted || parseRefIn(actual)?.id === wanted;
}

/** Pairs entries up by the plain members that a wanted one gives, so that long lists stay cheap. */
function holdsInAnyOrder(actual: readonly Json[], wanted: readonly Json[]): boolean {
  if (actual.length !== wanted.length) return false;
  const plainMembers = (entry: Json): string[] =>
    Object.entries(objectOf(entry))
      .flatMap(([name, value]) => (typeof value !== 'object' && value ? [name] : []))
      .sort();
  const keyOf = (entry: Json, names: readonly string[]): string =>
    JSON.stringify(isJsonObject(entry) ? names.map((name) => entry[name]) : entry);

  const byMembers = new Map<string, Json[]>();
  for (const entry of wanted) addTo(byMembers, plainMembers(entry).join(), entry);
  let unpaired = actual;
  // Those that say the most choose first, as they fit the fewest.
  for (const [, entries] of [...byMembers].sort(([a], [b]) => b.length - a.length)) {
    const names = plainMembers(entries[0] ?? null);
    const byKey = new Map<string, Json[]>();
    for (const entry of unpaired) addTo(byKey, keyOf(entry, names), entry);
    for (const entry of entries) {
      if (!holds(byKey.get(keyOf(entry, names))?.shift(), entry)) return false;
    }
    unpaired = [...byKey.values()].flat();
  }
  return unpaired.length === 0;
}

function addTo(lists: Map<string, Json[]>, key: string, entry: Json): void {
  const list = lists.get(key);
  if (list) list.push(entry);
  else lists.set(key, [entry]);
}
