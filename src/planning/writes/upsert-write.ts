import type { ObjectModel } from '../../model/model.js';
import { badInput, type GatewayError } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, listOf, objectOf } from '../../wapi/json.js';
import { digest } from '../reads/cursor.js';
import { findOne } from '../reads/find-one.js';
import { allocate } from './allocate.js';
import { changesTo, comparedFields, holds, withChildDetails } from './changes.js';
import { encodeValue } from './encode-input.js';
import { deferralObstacle, objectPlan } from './object-plan.js';
import { encodeObjectInput } from './object-writes.js';
import { targetOf, writeConditions } from './target.js';
import type { Data, Write } from './write.js';

export function upsertWrite(object: ObjectModel): Write {
  return {
    obstacleToAtomic: deferralObstacle,
    planningLock({ where }) {
      const conditions = writeConditions(object, where);
      const terms = conditions.map(({ key, values }) => JSON.stringify([key, values]));
      return `upsert ${object.wapiType} ${digest(terms.sort())}`;
    },
    async plan(context, args, selection) {
      const { operation } = context;
      const input = withKeys(object, objectOf(args.input), objectOf(args.where));
      const asUpdate = encodeObjectInput(context, object, clearable(object, input), true);
      const conditions = writeConditions(object, args.where);
      const found = await findOne(operation, object, conditions, comparedFields(asUpdate));
      if (!found) {
        const encoded = encodeObjectInput(context, object, input, false);
        const allocated = await allocate(context, encoded);
        const write = { method: 'POST', data: encoded.data, ...allocated } as const;
        return { ...objectPlan(context, object, args, selection, write), createsIfMissing: true };
      }

      const existing = await withChildDetails(operation, asUpdate, found);
      const allocated = await allocate(context, { ...asUpdate, existing, keepsExisting: true });
      const { data, childCalls } = changesTo(object, existing, asUpdate.data);
      const update = { target: targetOf(existing), callsBefore: childCalls, ...allocated };
      const write = data
        ? ({ ...update, method: 'PUT', data } as const)
        : ({ ...update, method: 'GET' } as const);
      return objectPlan(context, object, args, selection, write);
    },
  };
}

/** The input with the values of `where` in it, so that a repeat finds what the first call made. */
function withKeys(object: ObjectModel, input: JsonObject, where: JsonObject): JsonObject {
  const merged: Data = { ...input };
  for (const [name, filter] of Object.entries(where)) {
    const field = object.fieldsByName.get(name);
    if (field?.value.kind === 'extattrs') {
      const given = listOf(input[name]).map(objectOf);
      const missing = listOf(filter).flatMap((each) => {
        const { name: attribute, ...operators } = objectOf(each);
        const value = equalityOperand(name, operators);
        const own = given.find((entry) => entry.name === attribute)?.value;
        if (own !== undefined && ![own].flat().includes(value)) throw disagreement(name);
        return own === undefined ? [{ name: attribute, value }] : [];
      });
      merged[name] = [...given, ...missing];
      continue;
    }
    const value = equalityOperand(name, objectOf(filter));
    if (!field?.creatable || field.isList) {
      throw badInput(
        `"${name}" cannot identify an upsert's object, since a new one cannot be given it; use its name or another field of the input.`,
      );
    }
    const own = (merged[name] ??= value);
    if (own === null || !holds(encodeValue(field, own), encodeValue(field, value))) {
      throw disagreement(name);
    }
  }
  return merged;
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

/** Null on a create means "not set". As an update it is kept only where it can mean the same. */
function clearable(object: ObjectModel, input: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(input).filter(([name, value]) => {
      const field = object.fieldsByName.get(name);
      if (value !== null || !field) return true;
      const canClear = field.useFlag !== undefined || field.isList || field.value.kind === 'string';
      return field.updatable && canClear && !field.allocates;
    }),
  );
}
