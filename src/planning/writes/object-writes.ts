import type { ObjectModel } from '../../model/model.js';
import { DELETED_BY_OPTION, DELETED_WITH } from '../../model/tables/quirks.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { familyOf, isCidr } from '../text/addresses.js';
import { allocate, placementFields } from './allocate.js';
import { type Allocation, encodeFields } from './encode-input.js';
import { deferralObstacle, objectPlan } from './object-plan.js';
import { findTarget } from './target.js';
import type { Data, StepContext, Write } from './write.js';

export interface EncodedInput {
  readonly object: ObjectModel;
  readonly data: Data;
  readonly allocations: readonly Allocation[];
}

export function encodeObjectInput(
  context: StepContext,
  object: ObjectModel,
  input: JsonObject,
  isUpdate: boolean,
): EncodedInput {
  context.operation.authorize('write', object.wapiType);
  const allocations: Allocation[] = [];
  const data = encodeFields(object, input, { context, isUpdate, allocations });
  if (!isUpdate) implyZoneFormat(object, data);
  return { object, data, allocations };
}

/** A grid takes every new zone for a forward one unless it is told otherwise. */
function implyZoneFormat(object: ObjectModel, data: Data): void {
  const fqdn = textOf(data.fqdn) ?? '';
  if (object.fieldsByWapiName.get('zone_format')?.creatable && isCidr(fqdn)) {
    data.zone_format ??= `IPV${familyOf(fqdn)}`;
  }
}

export function createWrite(object: ObjectModel): Write {
  return {
    obstacleToAtomic: deferralObstacle,
    async plan(context, args, selection) {
      const encoded = encodeObjectInput(context, object, objectOf(args.input), false);
      const allocated = await allocate(context, encoded);
      const write = { method: 'POST', data: encoded.data, ...allocated } as const;
      return objectPlan(context, object, args, selection, write);
    },
  };
}

export function updateWrite(object: ObjectModel): Write {
  return {
    wapiType: object.wapiType,
    obstacleToAtomic: deferralObstacle,
    async plan(context, args, selection) {
      const encoded = encodeObjectInput(context, object, objectOf(args.input), true);
      const { data, allocations } = encoded;
      if (Object.keys(data).length + allocations.length === 0) {
        throw badInput('"input" changes nothing; was a variable not supplied?');
      }
      const fields = allocations.length > 0 ? placementFields(object) : [];
      const target = await findTarget(context, object, args, fields);
      const existing = target.existing ?? { network_view: context.networkView };
      const allocated = await allocate(context, { ...encoded, existing });
      const write = { method: 'PUT', target, data, ...allocated } as const;
      return objectPlan(context, object, args, selection, write);
    },
  };
}

export function deleteWrite(object: ObjectModel): Write {
  const optionsOf = (args: JsonObject): [string, string][] =>
    object.fields.flatMap(({ name, wapiName, isDeleteOption }) => {
      const value = isDeleteOption ? args[name] : undefined;
      return value === undefined || typeof value === 'object' ? [] : [[wapiName, String(value)]];
    });
  return {
    wapiType: object.wapiType,
    obstacleToAtomic: (args) =>
      optionsOf(args).length > 0
        ? 'the grid is not known to honour delete options inside a transaction'
        : deferralObstacle(args),
    async plan(context, args, selection) {
      context.operation.authorize('write', object.wapiType);
      const linked = DELETED_WITH.get(object.wapiType);
      const target = await findTarget(context, object, args, linked === undefined ? [] : [linked]);
      for (const ref of listOf(target.existing?.[linked ?? '']).map(parseRefIn)) {
        if (ref) context.operation.authorize('write', ref.type);
      }
      const options = Object.fromEntries(optionsOf(args));
      for (const [option, wapiType] of DELETED_BY_OPTION) {
        if (options[option] === 'true') context.operation.authorize('write', wapiType);
      }
      return objectPlan(context, object, args, selection, { method: 'DELETE', target, options });
    },
  };
}
