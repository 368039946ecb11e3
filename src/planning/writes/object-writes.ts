import type { FieldModel, ObjectModel } from '../../model/model.js';
import { ZONE_FIELD } from '../../model/tables/identity.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { unionOf } from '../reads/return-fields.js';
import type { Selection } from '../reads/selection.js';
import { comparableText } from '../text/same-value.js';
import { allocate } from './allocate.js';
import { encodeObjectInput, listEditsOf } from './encode-input.js';
import { deferralObstacle, objectPlan } from './object-plan.js';
import { foreseenPlace, placementFields } from './placement.js';
import { fieldsForDryRun, touchedFields, withChildDetails } from './present-state.js';
import { checkExpectation, expectationOf, findTarget, type Target, targetLocks } from './target.js';
import type { Data, StepContext, Write, WritePlan } from './write.js';

/** A write to objects that are there, checked as far as it can be before they are found. */
export interface TargetedWrite {
  /** What must be read of each. */
  readonly fields: readonly string[];
  planFor(target: Target): Promise<WritePlan>;
}

export type PrepareWrite = (
  context: StepContext,
  object: ObjectModel,
  args: JsonObject,
  selection: Selection,
) => TargetedWrite;

export function createWrite(object: ObjectModel): Write<WritePlan> {
  return {
    obstacleToAtomic: deferralObstacle,
    async plan(context, args, selection) {
      const encoded = encodeObjectInput(context, object, objectOf(args.input), false);
      const { data } = encoded;
      const allocated = await allocate(context, encoded);
      const defaults = context.isDryRun ? await foreseenPlace(context, object, data) : {};
      const write = { method: 'POST', data, defaults, ...allocated } as const;
      return objectPlan(context, object, args, selection, write);
    },
  };
}

export function updateWrite(object: ObjectModel): Write<WritePlan> {
  return { ...singleWrite(object, prepareUpdate), obstacleToAtomic: deferralObstacle };
}

export function singleWrite(object: ObjectModel, prepare: PrepareWrite): Write<WritePlan> {
  return {
    wapiType: object.wapiType,
    async plan(context, args, selection) {
      const write = prepare(context, object, args, selection);
      return write.planFor(await findTarget(context, object, args, write.fields));
    },
  };
}

export const prepareUpdate: PrepareWrite = (context, object, args, selection) => {
  const input = objectOf(args.input);
  const first = encodeObjectInput(context, object, input, true);
  if (Object.keys(first.data).length + first.allocations.length === 0) {
    throw badInput('"input" changes nothing; was a variable not supplied?');
  }
  const expect = expectationOf(object, args);
  const rewritten = rewrittenLists(object, first.data, args);
  const needsLockedRead = expect !== undefined || rewritten.length > 0;
  const compares = context.isDryRun || selection.has('changes');
  // Until the locks are held, such a plan serves only to name them.
  const isFinal = context.isLocked || !needsLockedRead;
  const fields = unionOf(
    first.allocations.length > 0 ? placementFields(object) : [],
    isFinal && (compares || rewritten.length > 0) ? touchedFields(first) : [],
    fieldsForDryRun(context, object, selection),
  );

  const planFor = async (found: Target): Promise<WritePlan> => {
    // An allocation is filled into the data, so each object needs data of its own.
    const allocates = first.allocations.length > 0;
    const encoded = allocates ? encodeObjectInput(context, object, input, true) : first;
    const [existing] = await Promise.all([
      found.existing && compares
        ? withChildDetails(context, encoded, found.existing, selection)
        : found.existing,
      checkExpectation(context, object, found, expect),
    ]);
    const target = { ...found, existing };
    const place = existing ?? { network_view: context.networkView };
    const allocated = await allocate(context, { ...encoded, existing: place });
    const data = isFinal
      ? withListsRewritten(object, rewritten, encoded.data, existing)
      : encoded.data;
    const isNeeded = Object.keys(data).length > 0;
    const write = isNeeded ? ({ method: 'PUT', data } as const) : ({ method: 'GET' } as const);
    return {
      ...objectPlan(context, object, args, selection, { ...write, target, ...allocated }),
      locks: targetLocks(object, target, needsLockedRead, expect),
      needsLockedRead,
      check({ written }) {
        const twice = rewritten.find(({ wapiName }) => written.has(`${target.id} ${wapiName}`));
        if (!twice) return;
        throw badInput(
          `An earlier step also changes its "${twice.name}"; make all edits in one step.`,
        );
      },
    };
  };
  return { fields, planFor };
};

/** The lists that the input edits, and that the grid can only be given whole. */
function rewrittenLists(object: ObjectModel, data: Data, args: JsonObject): FieldModel[] {
  const lists = object.fields.filter(
    (field) =>
      (`${field.wapiName}+` in data || `${field.wapiName}-` in data) &&
      listEditsOf(object, field)?.key === undefined &&
      field.isList,
  );
  const [list] = lists;
  if (list && typeof args.scheduledAt === 'number') {
    throw badInput(
      `An edit of "${list.name}" writes the whole list, so scheduling it would undo what changes until then; give "${list.name}" itself.`,
    );
  }
  return lists;
}

function withListsRewritten(
  object: ObjectModel,
  lists: readonly FieldModel[],
  data: Data,
  existing: JsonObject | undefined,
): Data {
  const result = new Map(Object.entries(data));
  for (const field of lists) {
    const { name, wapiName } = field;
    if (!existing) throw badInput(`Give an earlier step's object its "${name}" whole.`);
    const zone = textOf(existing[ZONE_FIELD]);
    const byForm = (entries: Json | undefined): Map<string, Json> =>
      new Map(
        listOf(entries).map((it) => [comparableText(object, field, textOf(it) ?? '', zone), it]),
      );
    const [present, removed] = [byForm(existing[wapiName]), byForm(data[`${wapiName}-`])];
    const added = [...byForm(data[`${wapiName}+`])];
    const [both] = added.find(([form]) => removed.has(form)) ?? [];
    if (both !== undefined) throw badInput(`"${both}" is both added to "${name}" and removed.`);
    const kept = [...present].filter(([form]) => !removed.has(form));
    const missing = added.filter(([form]) => !present.has(form));
    result.delete(`${wapiName}+`);
    result.delete(`${wapiName}-`);
    if (missing.length > 0 || kept.length < present.size) {
      result.set(
        wapiName,
        [...kept, ...missing].map(([, entry]) => entry),
      );
    }
  }
  return lists.length > 0 ? Object.fromEntries(result) : data;
}
