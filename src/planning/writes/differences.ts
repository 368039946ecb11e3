import type { FieldModel, Model, ObjectModel } from '../../model/model.js';
import { ZONE_FIELD } from '../../model/tables/identity.js';
import { ACTION_FIELDS } from '../../model/tables/write-rules.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { comparable, says } from '../text/same-value.js';
import { clearingOf, listEditsOf } from './encode-input.js';
import { childModel } from './present-state.js';
import type { Data, WriteCall } from './write.js';

export interface Differences {
  /** Undefined when the object itself needs no update. */
  readonly data: Data | undefined;
  /** Updates of the addresses that a host keeps. */
  readonly childCalls: readonly WriteCall[];
}

/** What is still to be written for the object to say all that `wanted` does. */
export function differencesFrom(
  model: Model,
  object: ObjectModel,
  existing: JsonObject,
  wanted: Data,
): Differences {
  const data: Data = {};
  const childCalls: WriteCall[] = [];
  let differs = false;
  for (const field of object.fields) {
    const { name, wapiName, updatable, readable } = field;
    const value = wanted[wapiName];
    if (value === undefined || (!updatable && !readable)) continue;
    const child = childModel(model, field);
    const key = child?.fieldsByWapiName.get(listEditsOf(object, field)?.key ?? '');
    if (child && key) {
      const edits = childEdits(field, child, key, listOf(existing[wapiName]), listOf(value));
      Object.assign(data, edits.data);
      childCalls.push(...edits.childCalls);
      differs ||= edits.data !== undefined;
      continue;
    }
    const isSame = readable
      ? child
        ? saysOfChildren(child, listOf(existing[wapiName]), listOf(value))
        : says(object, field, existing[wapiName], value, textOf(existing[ZONE_FIELD]))
      : ACTION_FIELDS.has(wapiName);
    if (!updatable && !isSame) {
      throw new GatewayError(
        'CONFLICT',
        `The ${object.name} exists, and its "${name}" cannot be changed.`,
      );
    }
    differs ||= !isSame;
    if (updatable) data[field.value.kind === 'extattrs' ? `${wapiName}+` : wapiName] = value;
  }
  return { data: differs ? data : undefined, childCalls };
}

/** The members of a child's input that the child does not say yet. */
function unsaid(child: ObjectModel, actual: Json | undefined, wanted: Json): FieldModel[] {
  return Object.entries(objectOf(wanted)).flatMap(([name, value]) => {
    const field = child.fieldsByWapiName.get(name);
    return field && !says(child, field, objectOf(actual)[name], value) ? [field] : [];
  });
}

function saysOfChildren(
  child: ObjectModel,
  actual: readonly Json[],
  wanted: readonly Json[],
): boolean {
  return (
    actual.length === wanted.length &&
    wanted.every((entry, index) =>
      typeof entry === 'string'
        ? parseRefIn(actual[index])?.id === entry
        : unsaid(child, actual[index], entry).length === 0,
    )
  );
}

/** Sending a host's addresses as a whole list would reset all that the input does not say of them. */
function childEdits(
  list: FieldModel,
  child: ObjectModel,
  key: FieldModel,
  existing: readonly Json[],
  wanted: readonly Json[],
): Differences {
  const keyOf = (entry: Json): string | undefined =>
    textOf(comparable(child, key, objectOf(entry)[key.wapiName]));
  const present = new Map(existing.map((entry) => [keyOf(entry) ?? '', entry]));
  const seen = new Set<string>();
  const added: Json[] = [];
  const childCalls: WriteCall[] = [];
  for (const entry of wanted) {
    const address = keyOf(entry);
    if (address !== undefined && seen.has(address)) {
      throw badInput(`"${list.name}" holds ${address} twice.`);
    }
    if (address !== undefined) seen.add(address);
    const twin = address === undefined ? undefined : present.get(address);
    const ref = parseRefIn(twin);
    const members = ref ? unsaid(child, twin, entry) : [];
    if (twin === undefined) added.push(entry);
    if (!ref || members.length === 0) continue;
    const stated = Object.entries(objectOf(entry)).filter(([, value]) => value !== undefined);
    const cleared = members.flatMap((member) =>
      objectOf(entry)[member.wapiName] === undefined
        ? Object.entries(clearingOf(child, member) ?? {})
        : [],
    );
    const data = Object.fromEntries([...cleared, ...stated]);
    childCalls.push({ method: 'PUT', wapiType: ref.type, target: ref.id, data });
  }
  const removed = [...present].flatMap(([address, entry]) =>
    seen.has(address) ? [] : [{ [key.wapiName]: objectOf(entry)[key.wapiName] }],
  );
  const data = {
    ...(added.length > 0 && { [`${list.wapiName}+`]: added }),
    ...(removed.length > 0 && { [`${list.wapiName}-`]: removed }),
  };
  return { data: Object.keys(data).length > 0 ? data : undefined, childCalls };
}
