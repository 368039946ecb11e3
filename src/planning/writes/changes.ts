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
import type { EncodedInput } from './object-writes.js';
import type { Data } from './write.js';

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

/** The data of the update that is still needed, if any. */
export function changesTo(
  object: ObjectModel,
  existing: JsonObject,
  wanted: Data,
): Data | undefined {
  const data: Data = {};
  let differs = false;
  for (const { name, wapiName, value: model, updatable, readable } of object.fields) {
    const value = wanted[wapiName];
    if (value === undefined || (!updatable && !readable)) continue;
    const isChildList = model.kind === 'reference' && model.isChild;
    const isSame =
      readable && holds(existing[wapiName], value, isChildList && wapiName.startsWith('ip'));
    if (!updatable && !isSame) {
      throw new GatewayError(
        'CONFLICT',
        `The ${object.name} exists, and its "${name}" cannot be changed.`,
      );
    }
    differs ||= !isSame;
    // Sending children again would reset whatever the input does not say of them.
    if (!updatable || (isSame && isChildList)) continue;
    data[model.kind === 'extattrs' ? `${wapiName}+` : wapiName] = value;
  }
  return differs ? data : undefined;
}

/** Whether the grid's value already says all that `wanted` does. The grid leaves empty ones out. */
export function holds(
  actual: Json | undefined,
  wanted: Json | undefined,
  inAnyOrder = false,
): boolean {
  if (isJsonList(wanted)) {
    const entries = listOf(actual);
    const isHeld = (each: Json, index: number): boolean =>
      inAnyOrder ? entries.some((entry) => holds(entry, each)) : holds(entries[index], each);
    return entries.length === wanted.length && wanted.every(isHeld);
  }
  if (isJsonObject(wanted)) {
    return Object.entries(wanted).every(
      ([key, member]) => key === 'descendants_action' || holds(objectOf(actual)[key], member),
    );
  }
  return (actual ?? '') === wanted || (wanted !== undefined && parseRefIn(actual)?.id === wanted);
}
