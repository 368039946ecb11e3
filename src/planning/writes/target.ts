import type { ObjectModel } from '../../model/model.js';
import { type Pausable, runAtOnce } from '../../model/pausable.js';
import { OWNER_OF_PART } from '../../model/tables/quirks.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRef, refIn } from '../../wapi/ref.js';
import { isAlways } from '../reads/filter.js';
import { findOne } from '../reads/find-one.js';
import { objectMatches } from '../reads/matches.js';
import { parsingFilter } from '../reads/parse-filter.js';
import { parseIdOf, readByRef } from '../reads/references.js';
import type { LockKeys, Planning, StepContext } from './write.js';

const PATTERN_OPERATORS = ['regex', 'iRegex', 'contains', 'iContains', 'startsWith', 'endsWith'];
const OWNERS_OF_PARTS = new Set(OWNER_OF_PART.values());

export interface Target {
  /** An id, or a placeholder for an earlier step's. */
  readonly id: string;
  /** Undefined for an earlier step's object. */
  readonly existing: JsonObject | undefined;
}

/** Refuses a filter that, by a slip, would match more than its author meant. */
export function* refuseWideFilter(
  object: ObjectModel,
  where: Json | undefined,
  name: string,
): Pausable<void> {
  if (isAlways(yield* parsingFilter(object, where))) {
    throw badInput(`"${name}" is empty, which would match every ${object.name}.`);
  }
  yield* refuseWideParts(object, where, name);
}

function* refuseWideParts(
  object: ObjectModel,
  filter: Json | undefined,
  name: string,
): Pausable<void> {
  for (const [key, value] of Object.entries(objectOf(filter))) {
    const parts = value === undefined ? [] : Array.isArray(value) ? listOf(value) : [value];
    if (key !== 'and' && key !== 'or' && key !== 'not') {
      for (const operators of parts) refuseBlankPattern(key, objectOf(operators));
      continue;
    }
    for (const part of parts) {
      if (key === 'or' && isAlways(yield* parsingFilter(object, part))) {
        throw badInput(`A branch of "or" in "${name}" is empty, so it would match anything.`);
      }
      yield* refuseWideParts(object, part, name);
    }
  }
}

function refuseBlankPattern(name: string, operators: JsonObject): void {
  const blank = PATTERN_OPERATORS.find((operator) => textOf(operators[operator])?.trim() === '');
  if (blank) throw badInput(`"${blank}" of "${name}" is blank, so it would match anything.`);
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
  if (idText !== undefined && context.isPlaceholder(idText)) {
    return { id: idText, existing: undefined };
  }

  let existing: JsonObject | undefined;
  if (idText === undefined) {
    existing = await (isImplied
      ? findOne(operation, object, [], fields)
      : findOnce(context, object, objectOf(where), fields));
  } else {
    const ref = parseIdOf(object, idText);
    const needsRead = fields.length > 0 || (context.isDryRun && object.readable);
    if (!needsRead) return { id: ref.id, existing: {} };
    existing = await readByRef(operation, object, ref, fields);
  }
  if (existing) return targetOf(existing);
  throw notFound(object, idText === undefined ? 'matches "where"' : 'has this id');
}

type Found = Promise<JsonObject | undefined>;

const searches = new WeakMap<Planning, Map<JsonObject, Map<string, Found>>>();

/** Steps whose `where` is one variable share its search, which may scan a long list. */
function findOnce(
  { planning, operation }: StepContext,
  object: ObjectModel,
  where: JsonObject,
  fields: readonly string[],
): Found {
  const byFilter = searches.get(planning) ?? new Map<JsonObject, Map<string, Found>>();
  const known = byFilter.get(where) ?? new Map<string, Found>();
  const { pacer } = operation.budget;
  const key = [object.wapiType, ...fields].join();
  const found =
    known.get(key) ??
    pacer
      .run(refuseWideFilter(object, where, 'where'))
      .then(() => findOne(operation, object, [], fields, where));
  searches.set(planning, byFilter.set(where, known.set(key, found)));
  return pacer.after(found);
}

function notFound(object: ObjectModel, given: string): GatewayError {
  return new GatewayError('NOT_FOUND', `No ${object.name} ${given}.`);
}

export function targetOf(existing: JsonObject): Target {
  return { id: parseRef(refIn(existing) ?? '').id, existing };
}

/** The `expect` of a write, if it has one. */
export function expectationOf(object: ObjectModel, { expect }: JsonObject): Json | undefined {
  if (expect === undefined || expect === null) return undefined;
  runAtOnce(refuseWideFilter(object, expect, 'expect'));
  return expect;
}

/** Throws unless the object matches. Only a test under the object's lock counts, so none is made before. */
export async function checkExpectation(
  { operation, isLocked }: StepContext,
  object: ObjectModel,
  { id, existing }: Target,
  expect: Json | undefined,
): Promise<void> {
  if (expect === undefined) return;
  if (!existing) {
    throw badInput(
      '"expect" is tested before the transaction, so not on an earlier step\'s object.',
    );
  }
  if (!isLocked || (await objectMatches(operation, object, expect, id))) return;
  if (!(await readByRef(operation, object, parseRef(id), [])))
    throw notFound(object, 'has this id');
  throw new GatewayError(
    'CONFLICT',
    `The ${object.name} does not match "expect"; nothing was written.`,
  );
}

export function objectLock(id: string): string {
  return `object ${id.replace(/=+$/, '')}`;
}

/**
 * Writes to one object share its lock, and one that rests on a read holds it alone. A host and its
 * addresses can each be changed through the other, whose id is not known here, so there is also one
 * lock for all writes to hosts and one for all writes to addresses.
 */
export function targetLocks(
  object: ObjectModel,
  { id, existing }: Target,
  needsLockedRead: boolean,
  expect?: Json,
): LockKeys {
  const owner = OWNER_OF_PART.get(object.wapiType);
  const isOwner = OWNERS_OF_PARTS.has(object.wapiType);
  const [ofOwners, ofParts] = ['writes to', 'writes to parts of'].map(
    (kind) => `${kind} ${owner ?? object.wapiType}`,
  );
  const [own, other] = owner === undefined ? [ofOwners, ofParts] : [ofParts, ofOwners];
  const restsOnOther =
    expect !== undefined && (owner !== undefined || (isOwner && namesParts(object, expect)));
  const keys = existing ? [objectLock(id)] : [];
  return {
    exclusive: [...(needsLockedRead ? keys : []), ...(restsOnOther && other ? [other] : [])],
    shared: [...keys, ...((isOwner || owner !== undefined) && own ? [own] : [])],
  };
}

/** Whether a filter has a term that the object's own fields do not answer, such as a host's MAC. */
function namesParts(object: ObjectModel, filter: Json | undefined): boolean {
  return Object.entries(objectOf(filter)).some(([name, value]) => {
    const field = object.fieldsByName.get(name);
    if (field) return !field.readable || field.value.kind === 'reference';
    return [value ?? null, ...listOf(value)].some((part) => namesParts(object, part));
  });
}
