import type { ObjectModel } from '../../model/model.js';
import { DELETED_BY_OPTION, DELETED_WITH } from '../../model/tables/quirks.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { unionOf } from '../reads/return-fields.js';
import type { RunningOperation } from '../running-operation.js';
import { type Content, contentFields, findContents } from './contents.js';
import { deferralObstacle, type ObjectPayload, objectPlan } from './object-plan.js';
import { type PrepareWrite, singleWrite } from './object-writes.js';
import { checkExpectation, expectationOf, objectLock, type Target, targetLocks } from './target.js';
import type { Write, WritePlan } from './write.js';

export interface DeletedCount {
  readonly type: string;
  readonly count: number;
}

export interface DeletePayload extends ObjectPayload {
  /** Right only where it is selected, as only then is it counted. */
  readonly alsoDeletes: readonly DeletedCount[];
}

function optionsOf(object: ObjectModel, args: JsonObject): Record<string, string> {
  const options = object.fields.flatMap(({ name, wapiName, isDeleteOption }) => {
    const value = isDeleteOption ? args[name] : undefined;
    return value === undefined || typeof value === 'object'
      ? []
      : [[wapiName, String(value)] as const];
  });
  return Object.fromEntries(options);
}

export function deleteWrite(object: ObjectModel): Write<WritePlan> {
  return {
    ...singleWrite(object, prepareDelete),
    obstacleToAtomic: (args) =>
      Object.keys(optionsOf(object, args)).length > 0
        ? 'the grid is not known to honour delete options inside a transaction'
        : deferralObstacle(args),
  };
}

export const prepareDelete: PrepareWrite = (context, object, args, selection) => {
  const { operation } = context;
  const { wapiType } = object;
  operation.authorize('write', wapiType);
  const options = optionsOf(object, args);
  for (const [option, type] of DELETED_BY_OPTION) {
    if (options[option] === 'true') operation.authorize('write', type);
  }
  const expect = expectationOf(object, args);
  const needsLockedRead = expect !== undefined;
  const cascades = (args.cascade ?? operation.options.deleteCascades) !== false;
  const isFinal = context.isLocked || !needsLockedRead;
  const counts = isFinal && (!cascades || selection.has('alsoDeletes'));
  const linkField = DELETED_WITH.get(wapiType);

  const planFor = async (target: Target): Promise<WritePlan> => {
    const { id, existing } = target;
    const linked = listOf(existing?.[linkField ?? '']).flatMap((each) => parseRefIn(each) ?? []);
    for (const ref of linked) operation.authorize('write', ref.type);
    await checkExpectation(context, object, target, expect);
    const owner = { wapiType, id: existing ? id : await context.presentValue(id), row: existing };
    const found = counts ? await findContents(operation, owner, options) : undefined;
    if (found?.failure && (cascades || found.contents.length === 0)) throw found.failure;
    let contents: readonly Content[] = counts
      ? [...(found?.contents ?? []), ...linked.map((ref) => ({ wapiType: ref.type, id: ref.id }))]
      : [];

    const plan = objectPlan(context, object, args, selection, {
      method: 'DELETE',
      target,
      options,
    });
    const { exclusive, shared } = targetLocks(object, target, needsLockedRead, expect);
    return {
      ...plan,
      locks: { exclusive, shared: [...shared, ...linked.map((ref) => objectLock(ref.id))] },
      needsLockedRead,
      check({ deleted }) {
        contents = contents.filter((content) => !isGone(content, deleted));
        if (!cascades && (found?.failure || contents.some((content) => !content.isGridsOwn))) {
          throw wouldCascade(
            object,
            countByType(operation, contents),
            found?.failure !== undefined,
          );
        }
        for (const content of contents) if (content.id !== undefined) deleted.add(content.id);
      },
      toPayload: (answers): DeletePayload => ({
        ...plan.toPayload(answers),
        alsoDeletes: countByType(operation, contents),
      }),
    };
  };
  const fields = unionOf(
    linkField === undefined ? [] : [linkField],
    counts ? contentFields(wapiType) : [],
  );
  return { fields, planFor };
};

function isGone(content: Content | undefined, deleted: ReadonlySet<string>): boolean {
  return content !== undefined && (deleted.has(content.id ?? '') || isGone(content.owner, deleted));
}

/** What the caller may not see still counts, but has no name. */
function countByType(operation: RunningOperation, contents: readonly Content[]): DeletedCount[] {
  const byType = new Map<string, number>();
  for (const { wapiType } of contents) byType.set(wapiType, (byType.get(wapiType) ?? 0) + 1);
  const byName = new Map<string, number>();
  for (const [wapiType, count] of byType) {
    const object = operation.model.objects.get(wapiType);
    const name = object && operation.may('read', wapiType) ? object.name : 'UnknownObject';
    byName.set(name, (byName.get(name) ?? 0) + count);
  }
  return [...byName].sort(([a], [b]) => (a < b ? -1 : 1)).map(([type, count]) => ({ type, count }));
}

function wouldCascade(
  object: ObjectModel,
  counts: readonly DeletedCount[],
  isPartial: boolean,
): GatewayError {
  const listed = counts.map(({ type, count }) => `${count} ${type}`).join(', ');
  return new GatewayError(
    'CONFLICT',
    `Deleting this ${object.name} would also delete ${isPartial ? 'at least ' : ''}${listed}. Nothing was deleted; give "cascade: true" to delete them all.`,
  );
}
