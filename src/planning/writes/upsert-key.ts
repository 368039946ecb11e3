import { createHash } from 'node:crypto';
import type { FieldModel, ObjectModel } from '../../model/model.js';
import { runAtOnce } from '../../model/pausable.js';
import {
  DEFAULT_PLACE,
  IDENTITY_RULES,
  type IdentityRule,
  PLACE,
} from '../../model/tables/identity.js';
import { typeMatcher } from '../../model/type-pattern.js';
import { badInput, type GatewayError } from '../../wapi/gateway-error.js';
import {
  isJsonList,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
  textOf,
} from '../../wapi/json.js';
import { comparable, comparableAttribute } from '../text/same-value.js';
import { encodeOperand } from '../text/search-values.js';
import { ALLOCATION_INPUTS } from './encode-input.js';
import { holderField } from './key-fields.js';
import { refuseWideFilter } from './target.js';
import type { Data, Identity } from './write.js';

const RULES = IDENTITY_RULES.map((rule) => ({ rule, appliesTo: typeMatcher(rule.owners) }));

/** What an upsert's arguments say its object is. Values are as the caller gave them. */
export interface UpsertKey {
  /** `where` without the views and the holder. */
  readonly terms: JsonObject;
  /** From `where` or from `input`, alike. */
  readonly view: string | undefined;
  readonly networkView: string | undefined;
  /** Likewise the value of its `holderField`, such as a VLAN's parent. */
  readonly holder: string | undefined;
  /** The input with the values of `where` in it, so that a repeat finds what the first call made. */
  readonly input: JsonObject;
}

export function identityRule({ wapiType }: ObjectModel): IdentityRule | undefined {
  return RULES.find(({ appliesTo }) => appliesTo(wapiType))?.rule;
}

export function upsertKey(object: ObjectModel, args: JsonObject): UpsertKey {
  runAtOnce(refuseWideFilter(object, args.where, 'where'));
  const where = objectOf(args.where);
  const input = withKeys(object, objectOf(args.input), where);
  const [view = '', networkView = ''] = [PLACE.view, PLACE.networkView].map(
    (name) => object.fieldsByWapiName.get(name)?.name,
  );
  const holder = holderField(object)?.name ?? '';
  const places = [view, networkView, holder];
  const terms = Object.entries(where).filter(([name]) => !places.includes(name));
  return {
    terms: Object.fromEntries(terms),
    view: textOf(input[view]) || undefined,
    networkView: textOf(input[networkView]) || networkViewOfSources(object, input),
    holder: textOf(input[holder]) || undefined,
    input,
  };
}

/** A new object would land in the network view that its allocations name, so that is its place. */
function networkViewOfSources(object: ObjectModel, input: JsonObject): string | undefined {
  const children = Object.entries(input).flatMap(([name, value]) =>
    object.fieldsByName.get(name)?.value.kind === 'reference' ? listOf(value) : [],
  );
  const sources = [input, ...children].flatMap((holder) =>
    Object.values(ALLOCATION_INPUTS).map((name) => objectOf(objectOf(holder)[name])),
  );
  return sources.map((source) => textOf(source.networkView)).find(Boolean);
}

/**
 * Two upserts that may be about one object must share a lock, however each describes it. Views are
 * left out of the locks, since one may name the view that the other leaves to the default.
 */
export function identityOf(object: ObjectModel, args: JsonObject): Identity {
  const { terms, view, networkView, holder, input } = upsertKey(object, args);
  const termOf = (field: FieldModel, value: Json): string =>
    JSON.stringify([field.wapiName, comparable(object, field, encodeOperand(field, value))]);
  const all = Object.entries(terms).flatMap(([name, filter]) => {
    const field = object.fieldsByName.get(name);
    if (field && !isJsonList(filter)) return [termOf(field, objectOf(filter).eq ?? null)];
    return listOf(filter)
      .map(objectOf)
      .map((each) => JSON.stringify(['*', each.name, comparableAttribute(each.eq)]));
  });
  const naming = object.fieldsByWapiName.get(identityRule(object)?.namedBy ?? '');
  const name = input[naming?.name ?? ''] ?? '';
  const named = naming && name !== '' ? [termOf(naming, name)] : [];
  const locked = naming && naming.name in terms ? named : [...all, ...named];
  const place = [view ?? DEFAULT_PLACE, networkView ?? DEFAULT_PLACE];
  const heldBy = holderField(object);
  if (heldBy && holder !== undefined) place.push(termOf(heldBy, holder));
  return {
    key: JSON.stringify([object.wapiType, [...new Set(all)].sort(), place]),
    locks: (locked.length > 0 ? locked : ['']).map(
      (term) =>
        `upsert ${object.wapiType} ${createHash('sha256').update(term).digest('base64url')}`,
    ),
  };
}

function withKeys(object: ObjectModel, input: JsonObject, where: JsonObject): JsonObject {
  const merged: Data = { ...input };
  for (const [name, filter] of Object.entries(where)) {
    const field = object.fieldsByName.get(name);
    if (field?.value.kind === 'extattrs') {
      merged[name] = withAttributeKeys(name, listOf(input[name]), listOf(filter));
      continue;
    }
    if (!field) {
      throw badInput(`An upsert's "where" says what the object is, so it cannot take "${name}".`);
    }
    const value = equalityOperand(name, objectOf(filter));
    if (!field.creatable || field.isList) {
      throw badInput(
        `"${name}" cannot identify an upsert's object, since a new one cannot be given it; use its name or another field of the input.`,
      );
    }
    const own = (merged[name] ??= value);
    const [given, wanted] = [own, value].map((each) =>
      JSON.stringify(comparable(object, field, encodeOperand(field, each))),
    );
    if (given !== wanted) throw disagreement(name);
  }
  return merged;
}

function withAttributeKeys(name: string, given: readonly Json[], filters: readonly Json[]): Json[] {
  const stated = new Map(
    given.map(objectOf).map(({ name: attribute, value = null }) => {
      const values = isJsonList(value) ? value : [value];
      return [attribute, new Set(values.map(comparableAttribute))];
    }),
  );
  const missing = filters.flatMap((each) => {
    const { name: attribute, ...operators } = objectOf(each);
    const value = equalityOperand(name, operators);
    const own = stated.get(attribute);
    if (own && !own.has(comparableAttribute(value))) throw disagreement(name);
    return own ? [] : [{ name: attribute, value }];
  });
  return [...given, ...missing];
}

function equalityOperand(name: string, { eq, ...others }: JsonObject): Json {
  if (eq !== undefined && Object.keys(others).length === 0) return eq;
  throw badInput(`An upsert's "where" says what the object is, so "${name}" takes "eq" alone.`);
}

function disagreement(name: string): GatewayError {
  return badInput(
    `"where" and "input" disagree on "${name}", so a repeat would not find the object.`,
  );
}
