import type { ObjectModel } from '../../model/model.js';
import { TASK } from '../../model/tables/write-rules.js';
import type { HttpMethod } from '../../wapi/connection.js';
import { badInput } from '../../wapi/gateway-error.js';
import { isJsonObject, type Json, type JsonObject, objectOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { unionOf } from '../reads/return-fields.js';
import type { Selection } from '../reads/selection.js';
import type { Allocated } from './allocate.js';
import { type FieldChange, fieldChanges } from './field-changes.js';
import { foreseeObject } from './foresee.js';
import { childModel, selectedFields, touchedFields } from './present-state.js';
import type { Target } from './target.js';
import { fieldOutput, type StepContext, type WriteCall, type WritePlan } from './write.js';

export interface ObjectPayload {
  readonly id: string | null;
  readonly previousId: string | null;
  readonly deletedId: string | null;
  readonly created: boolean;
  /** The grid's answer: the object's ref, or the object with `fields`. */
  readonly object: Json | undefined;
  readonly fields: readonly string[];
  readonly task: Json | undefined;
  /** Right only where the payload's `changes` is selected, as only then is the object read first. */
  readonly changes: () => FieldChange[];
}

interface ObjectPlan extends WritePlan {
  toPayload(answers: readonly Json[]): ObjectPayload;
}

interface ObjectWrite extends Partial<Allocated> {
  readonly method: HttpMethod;
  /** Left out for a create. */
  readonly target?: Target;
  readonly data?: JsonObject;
  readonly options?: Readonly<Record<string, string>>;
  /** Calls on the object's children, which go first in the same transaction. */
  readonly callsBefore?: readonly WriteCall[];
  /** For a dry run of a create: what the grid would fill in, as far as that is known. */
  readonly defaults?: JsonObject;
}

/** The WAPI options for a write that is to run later, or that needs approval. */
function deferralOptions({ scheduledAt, approval }: JsonObject): Record<string, string> {
  const { ticket, comment } = objectOf(approval);
  return {
    ...(typeof scheduledAt === 'number' && { '_schedinfo.scheduled_time': String(scheduledAt) }),
    ...(typeof ticket === 'string' && { '_approvalinfo.ticket_number': ticket }),
    ...(typeof comment === 'string' && { '_approvalinfo.comment': comment }),
  };
}

export function deferralObstacle(args: JsonObject): string | undefined {
  return Object.keys(deferralOptions(args)).length > 0
    ? 'a step of a transaction cannot be scheduled or sent for approval'
    : undefined;
}

export function isTask(answer: Json | undefined, wapiType: string): boolean {
  return wapiType !== TASK.wapiType && parseRefIn(answer)?.type === TASK.wapiType;
}

/** The plan for one call on one object, which brings back what the payload selects of it. */
export function objectPlan(
  context: StepContext,
  object: ObjectModel,
  args: JsonObject,
  selection: Selection,
  write: ObjectWrite,
): ObjectPlan {
  const { operation, isDryRun } = context;
  const { method, target, data, callsBefore = [] } = write;
  const { wapiType } = object;
  const onlyLooks = method === 'GET';
  if (callsBefore.length > 0 && deferralObstacle(args) !== undefined) {
    throw badInput(
      'Changing the details of an address takes a transaction, which cannot be scheduled or sent for approval; update the address on its own.',
    );
  }
  const deferral = onlyLooks ? {} : deferralOptions(args);
  const hasObject = method !== 'DELETE' && object.readable;
  // A deferred write answers with a task.
  const returnsFields = hasObject && (isDryRun || Object.keys(deferral).length === 0);
  const fields = returnsFields ? fieldsToReturn(context, object, selection, write) : [];
  const existingId = target?.existing && target.id;
  const calls: WriteCall[] = [
    ...callsBefore,
    {
      method,
      wapiType,
      target: target?.id ?? wapiType,
      ...(data && { data }),
      options: { ...write.options, ...deferral },
      returnFields: fields,
      onlyLooks,
    },
  ];
  const foresee = (filled: readonly WriteCall[]): JsonObject => {
    const before = target ? { _ref: filled.at(-1)?.target, ...target.existing } : write.defaults;
    return foreseeObject(operation.model, object, before ?? {}, filled);
  };

  return {
    calls,
    demands: write.demands ?? [],
    networkView: write.networkView,
    existingId,
    output(name, index) {
      if (!hasObject) return undefined;
      const isId = name === 'id' && index === undefined;
      const output = isId ? { path: '_ref' } : fieldOutput(object.fields, name, index);
      return output && { ...output, call: callsBefore.length };
    },
    foresee: (filled) => [...callsBefore.map((call) => call.target), foresee(filled)],
    toPayload(answers): ObjectPayload {
      const answer = answers.at(-1);
      const isQueued = isTask(answer, wapiType);
      const isDone = !isQueued && !isDryRun;
      const id = (isDone ? parseRefIn(answer)?.id : existingId) ?? null;
      const isWhole = isDone && isJsonObject(answer) && fields.length > 0;
      // Of an earlier step's object, a dry run knows only what this step sets.
      const isKnown = !isQueued && (isDone || !target || existingId !== undefined);
      return {
        id,
        previousId: existingId ?? null,
        deletedId: method === 'DELETE' && isDone ? id : null,
        created: method === 'POST' && !isQueued,
        object: isKnown ? answer : undefined,
        fields: isJsonObject(answer) ? fields : [],
        task: isQueued ? answer : undefined,
        changes: () =>
          fieldChanges(operation, {
            object,
            calls,
            before: target?.existing,
            foreseen: isDryRun ? objectOf(answer) : foresee(calls),
            answer: isWhole ? answer : undefined,
          }),
      };
    },
  };
}

function fieldsToReturn(
  { operation: { model } }: StepContext,
  object: ObjectModel,
  selection: Selection,
  { data = {}, callsBefore = [] }: ObjectWrite,
): readonly string[] {
  const selected = selectedFields(model, object, selection);
  if (!selection.has('changes')) return selected;
  const editedLists = object.fields.filter((field) => {
    const child = callsBefore.length > 0 ? childModel(model, field) : undefined;
    return child && callsBefore.some((call) => call.wapiType === child.wapiType);
  });
  const touched = touchedFields({ object, data, allocations: [] });
  return unionOf(
    selected,
    touched,
    editedLists.map((field) => field.wapiName),
  );
}
