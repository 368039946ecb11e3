import type { FieldModel, ObjectModel } from '../../model/model.js';
import { IN_DNS_FLAG, PLACE } from '../../model/tables/identity.js';
import { TASK } from '../../model/tables/write-rules.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { findMatches, readAll } from '../reads/matches.js';
import { unionOf } from '../reads/return-fields.js';
import type { Selection } from '../reads/selection.js';
import { says } from '../text/same-value.js';
import { allocate } from './allocate.js';
import { differencesFrom } from './differences.js';
import { clearingOf, type EncodedInput, encodeObjectInput } from './encode-input.js';
import { nameParts } from './key-fields.js';
import { deferralObstacle, objectPlan } from './object-plan.js';
import { createWrite } from './object-writes.js';
import { dnsViews, isInDns, placementFields } from './placement.js';
import { fieldsForDryRun, touchedFields, withChildDetails } from './present-state.js';
import { targetLocks, targetOf } from './target.js';
import { identityOf, identityRule, type UpsertKey, upsertKey } from './upsert-key.js';
import { findUpserted } from './upsert-match.js';
import type { Data, EarlierEffects, StepContext, Write, WritePlan } from './write.js';

export function upsertWrite(object: ObjectModel): Write<WritePlan> {
  const create = createWrite(object);
  return {
    obstacleToAtomic: deferralObstacle,
    identities: (args) => [identityOf(object, args)],
    async plan(context, args, selection) {
      const key = upsertKey(object, args);
      const asUpdate = encodeObjectInput(context, object, clearable(object, key.input), true);
      const fields = unionOf(
        touchedFields(asUpdate),
        keptFields(object)
          .slice(0, 1)
          .map((field) => field.wapiName),
        fieldsForDryRun(context, object, selection),
      );
      const needsViews = asUpdate.allocations.length > 0 && object.fieldsByWapiName.has(PLACE.view);
      const [found] = await Promise.all([
        findUpserted(context, object, key, asUpdate.data, fields),
        // Read beside the search, they cost the allocation no call of their own.
        needsViews ? dnsViews(context) : undefined,
      ]);
      if (!found) await refuseMove(context, object, key, asUpdate.data);
      const plan = found
        ? await planUpdate(context, asUpdate, found, args, selection)
        : await create.plan(context, { ...args, input: key.input }, selection);
      if (plan.demands?.length) await refuseSecondTask(context, asUpdate, args);
      return { ...plan, createsIfMissing: !found };
    },
  };
}

async function planUpdate(
  context: StepContext,
  encoded: EncodedInput,
  found: JsonObject,
  args: JsonObject,
  selection: Selection,
): Promise<WritePlan> {
  const { object, data: wanted } = encoded;
  const existing = await withChildDetails(context, encoded, found, selection);
  // The views have chosen the object. Sent again, they could only move it.
  const entersDns = wanted[IN_DNS_FLAG] === true && !textOf(existing[PLACE.view])?.trim();
  if (!entersDns || !isInDns(object, wanted)) wanted[PLACE.view] = undefined;
  wanted[PLACE.networkView] = undefined;
  const allocated = await allocate(context, { ...encoded, existing, keepsExisting: true });
  refuseRenumbering(object, existing, wanted);
  const { data, childCalls } = differencesFrom(context.operation.model, object, existing, wanted);
  const target = targetOf(existing);
  const update = { target, callsBefore: childCalls, ...allocated };
  const write = data
    ? ({ ...update, method: 'PUT', data } as const)
    : ({ ...update, method: 'GET' } as const);
  const plan = objectPlan(context, object, args, selection, write);
  return {
    ...plan,
    locks: targetLocks(object, target, false),
    check: (earlier) => {
      refuseStaleComparison(object, target.id, wanted, earlier);
    },
  };
}

/** The object was compared as it is before the transaction, so what looked right may not stay so. */
function refuseStaleComparison(
  object: ObjectModel,
  id: string,
  wanted: Data,
  { deleted, written }: EarlierEffects,
): void {
  if (deleted.has(id)) {
    throw badInput(
      `An earlier step deletes this ${object.name}; use create${object.name} to make it anew.`,
    );
  }
  const twice = object.fields.find(
    ({ wapiName }) => wanted[wapiName] !== undefined && written.has(`${id} ${wapiName}`),
  );
  if (twice) {
    throw badInput(`An earlier step also changes its "${twice.name}"; make all edits in one step.`);
  }
}

/** A name that no upsert may change, and then the fields that hold parts of it. */
function keptFields(object: ObjectModel): FieldModel[] {
  const rule = identityRule(object);
  const name = rule?.keepsName ? object.fieldsByWapiName.get(rule.namedBy) : undefined;
  return name ? [name, ...nameParts(object)] : [];
}

function refuseRenumbering(object: ObjectModel, existing: JsonObject, wanted: Data): void {
  const [name, ...parts] = keptFields(object);
  const differs = (field: FieldModel): boolean => {
    const value = wanted[field.wapiName];
    // An object in its place is an allocation that the present network did not satisfy.
    if (typeof value === 'object') return true;
    return value !== undefined && !says(object, field, existing[field.wapiName], value);
  };
  if (!name || ![name, ...parts].some(differs)) return;
  const present = existing[name.wapiName];
  throw new GatewayError(
    'CONFLICT',
    `The ${object.name} exists as ${textOf(present) ?? 'another'}, which is not what the input asks for. An upsert does not renumber it: delete it, or use update${object.name}.`,
  );
}

/** An input that could not make an object was meant for one that is in another view. */
async function refuseMove(
  { operation }: StepContext,
  object: ObjectModel,
  { terms, view, networkView }: UpsertKey,
  data: Data,
): Promise<void> {
  const needed = identityRule(object)?.needsOneOf ?? [];
  const canCreate = needed.length === 0 || needed.some((name) => data[name] !== undefined);
  if (canCreate || (view ?? networkView) === undefined || Object.keys(terms).length === 0) return;
  const [other] = await findMatches(operation, object, terms, placementFields(object), 2);
  if (!other) return;
  const names = needed.flatMap((name) => object.fieldsByWapiName.get(name)?.name ?? []);
  throw new GatewayError(
    'CONFLICT',
    `The ${object.name} exists only in another view, and an upsert does not move it. To make a second one, give "${names.join('" or "')}".`,
  );
}

/** A write that waits as a task is not found by a repeat, which would allocate once more. */
async function refuseSecondTask(
  { operation }: StepContext,
  { object, data }: EncodedInput,
  args: JsonObject,
): Promise<void> {
  if (typeof args.scheduledAt === 'number') {
    throw badInput(
      `An upsert that allocates cannot be scheduled, since each repeat until then would allocate again. Reserve the address first and give it, or use create${object.name}.`,
    );
  }
  if (deferralObstacle(args) === undefined) return;
  const read = { wapiType: TASK.wapiType, search: TASK.waitsForApproval, fields: TASK.fields };
  const tasks = await readAll(operation, read).catch((error: unknown) => {
    if (isRefusal(error)) return [];
    throw error;
  });
  const name = textOf(data[identityRule(object)?.namedBy ?? '']);
  const { ticket } = objectOf(args.approval);
  const isRepeat = (task: JsonObject): boolean =>
    (task.ticket_number ?? null) === (ticket ?? null) &&
    listOf(task.changed_objects)
      .map(objectOf)
      .some((each) => each.object_type === object.wapiType && each.name === (name ?? each.name));
  const task = tasks.find(isRepeat);
  if (!task) return;
  throw new GatewayError(
    'CONFLICT',
    `Task ${JSON.stringify(task.task_id ?? '')} waits for approval to write such a ${object.name} under this ticket, and a second task would allocate again.`,
  );
}

/** Null on a create means "not set". As an update it is kept only where it can mean the same. */
function clearable(object: ObjectModel, input: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(input).filter(([name, value]) => {
      const field = object.fieldsByName.get(name);
      if (value !== null || !field) return true;
      return field.updatable && (field.useFlag !== undefined || clearingOf(object, field));
    }),
  );
}
