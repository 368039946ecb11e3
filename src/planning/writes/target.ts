import type { ObjectModel } from '../../model/model.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, objectOf, textOf } from '../../wapi/json.js';
import { parseRef, refIn } from '../../wapi/ref.js';
import { conditionsOf, OPERATORS } from '../reads/filter.js';
import { findOne } from '../reads/find-one.js';
import { parseIdOf, readByRef } from '../reads/references.js';
import type { Condition } from '../reads/search-plan.js';
import type { StepContext } from './write.js';

export interface Target {
  /** An id, or a stand-in for an earlier step's. */
  readonly id: string;
  /** Undefined for an earlier step's object. */
  readonly existing: JsonObject | undefined;
}

export function writeConditions(object: ObjectModel, where: Json | undefined): Condition[] {
  const conditions = conditionsOf(object, where);
  for (const [name, filters] of Object.entries(objectOf(where))) {
    const operators = [filters].flat().flatMap((filter) => Object.entries(objectOf(filter)));
    const [blank] = operators.find(isBlankPattern) ?? [];
    if (blank) throw badInput(`"${blank}" of "${name}" is blank, so it would match anything.`);
  }
  if (conditions.length > 0) return conditions;
  throw badInput(`"where" is empty, which would match every ${object.name}.`);
}

function isBlankPattern([operator, operand]: readonly [string, Json | undefined]): boolean {
  const modifiers: Readonly<Record<string, string>> = OPERATORS;
  return modifiers[operator]?.includes('~') === true && textOf(operand)?.trim() === '';
}

/** The one object that a write's `id` or `where` names. By id it is read only for `fields`. */
export async function findTarget(
  context: StepContext,
  object: ObjectModel,
  { id, where }: JsonObject,
  fields: readonly string[] = [],
): Promise<Target> {
  const { operation } = context;
  const idText = textOf(id);
  const isImplied = object.isSingleton && id === undefined && where === undefined;
  if (!isImplied && (idText === undefined) === ((where ?? null) === null)) {
    throw badInput(`Name the ${object.name} by exactly one of "id" and "where".`);
  }
  if (idText !== undefined && context.isStandIn(idText)) return { id: idText, existing: undefined };

  let existing: JsonObject | undefined;
  if (idText === undefined) {
    const conditions = isImplied ? [] : writeConditions(object, where);
    existing = await findOne(operation, object, conditions, fields);
  } else {
    const ref = parseIdOf(object, idText);
    if (fields.length === 0) return { id: ref.id, existing: {} };
    existing = await readByRef(operation, object, ref, fields);
  }
  if (existing) return targetOf(existing);
  const given = idText === undefined ? 'matches "where"' : 'has this id';
  throw new GatewayError('NOT_FOUND', `No ${object.name} ${given}.`);
}

export function targetOf(existing: JsonObject): Target {
  return { id: parseRef(refIn(existing) ?? '').id, existing };
}
