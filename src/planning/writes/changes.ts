import type { ObjectModel } from '../../model/model.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import {
  isJsonList,
  isJsonObject,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
} from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { readByRef } from '../reads/references.js';
import { areStandard, unionOf } from '../reads/return-fields.js';
import type { RunningOperation } from '../running-operation.js';
import { placementFields } from './allocate.js';
import { listEditInputs } from './encode-input.js';
import type { EncodedInput } from './object-writes.js';
import type { Data, WriteCall } from './write.js';

/** The fields to read of the object, to tell what the input would change. */
export function comparedFields({ object, data, allocations }: EncodedInput): readonly string[] {
  const allocated = allocations.flatMap(({ childOf, fields }) =>
    childOf === undefined ? fields.map((field) => field.wapiName) : [],
  );
  const names = unionOf(Object.keys(data), allocated, placementFields(object));
  return names.filter((name) => object.fieldsByWapiName.get(name)?.readable);
}

/** Children come with their standard fields only, and the input may set others. */
export async function withChildDetails(
  operation: RunningOperation,
  { object, data }: EncodedInput,
  existing: JsonObject,
): Promise<JsonObject> {
  const details = object.fields.map(async ({ wapiName, value }): Promise<[string, Json][]> => {
    const child =
      value.kind === 'reference' &&
      value.isChild &&
      operation.model.objects.get(value.wapiTypes.join());
    if (!child) return [];
    const names = unionOf(...listOf(data[wapiName]).map((entry) => Object.keys(objectOf(entry))));
    const fields = names.filter((name) => child.fieldsByWapiName.get(name)?.readable);
    if (areStandard(child, fields)) return [];
    const children = listOf(existing[wapiName]).map(async (entry) => {
      const ref = parseRefIn(entry);
      return { ...objectOf(entry), ...(ref && (await readByRef(operation, child, ref, fields))) };
    });
    return [[wapiName, await Promise.all(children)]];
  });
  return { ...existing, ...Object.fromEntries((await Promise.all(details)).flat()) };
}

export interface Changes {
  /** Undefined when the object itself needs no update. */
  readonly data: Data | undefined;
  /** Updates of the addresses that a host keeps. */
  readonly childCalls: readonly WriteCall[];
}

/** What is still to be written for the object to say all that `wanted` does. */
export function changesTo(object: ObjectModel, existing: JsonObject, wanted: Data): Changes {
  const data: Data = {};
  const childCalls: WriteCall[] = [];
  let differs = false;
  for (const field of object.fields) {
    const { name, wapiName, value: model, updatable, readable } = field;
    const value = wanted[wapiName];
    if (value === undefined || (!updatable && !readable)) continue;
    if (listEditInputs(field)) {
      const edits = addressEdits(wapiName, listOf(existing[wapiName]), listOf(value));
      Object.assign(data, edits.data);
      childCalls.push(...edits.childCalls);
      differs ||= edits.data !== undefined;
      continue;
    }
    const isSame = readable && holds(existing[wapiName], value);
    if (!updatable && !isSame) {
      throw new GatewayError(
        'CONFLICT',
        `The ${object.name} exists, and its "${name}" cannot be changed.`,
      );
    }
    differs ||= !isSame;
    if (updatable) data[model.kind === 'extattrs' ? `${wapiName}+` : wapiName] = value;
  }
  return { data: differs ? data : undefined, childCalls };
}

/** Sending a host's addresses as a whole list would reset all that the input does not say of them. */
function addressEdits(list: string, existing: readonly Json[], wanted: readonly Json[]): Changes {
  const key = list.slice(0, -1);
  const twinIn = (entries: readonly Json[], entry: Json): Json | undefined =>
    entries.find((other) => objectOf(other)[key] === objectOf(entry)[key]);
  const added = wanted.filter((entry) => !twinIn(existing, entry));
  const removed = existing.filter((entry) => !twinIn(wanted, entry));
  const childCalls = wanted.flatMap((entry): WriteCall[] => {
    const twin = twinIn(existing, entry);
    const ref = parseRefIn(twin);
    if (!ref || holds(twin, entry)) return [];
    return [{ method: 'PUT', wapiType: ref.type, target: ref.id, data: objectOf(entry) }];
  });
  const data = {
    ...(added.length > 0 && { [`${list}+`]: added }),
    ...(removed.length > 0 && {
      [`${list}-`]: removed.map((entry) => ({ [key]: objectOf(entry)[key] })),
    }),
  };
  return { data: Object.keys(data).length > 0 ? data : undefined, childCalls };
}

/** Whether the grid's value already says all that `wanted` does. The grid leaves empty ones out. */
export function holds(actual: Json | undefined, wanted: Json | undefined): boolean {
  if (isJsonList(wanted)) {
    const entries = listOf(actual);
    return (
      entries.length === wanted.length && wanted.every((each, index) => holds(entries[index], each))
    );
  }
  if (isJsonObject(wanted)) {
    return Object.entries(wanted).every(
      ([key, member]) => key === 'descendants_action' || holds(objectOf(actual)[key], member),
    );
  }
  return (actual ?? '') === wanted || (wanted !== undefined && parseRefIn(actual)?.id === wanted);
}
