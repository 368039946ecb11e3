import type { ObjectModel } from '../../model/model.js';
import type { HttpMethod } from '../../wapi/connection.js';
import { badInput } from '../../wapi/gateway-error.js';
import { isJsonObject, type Json, type JsonObject, objectOf } from '../../wapi/json.js';
import { parseRefIn, tryParseRef } from '../../wapi/ref.js';
import { neededFields, unionOf } from '../reads/return-fields.js';
import type { Selection } from '../reads/selection.js';
import type { Allocated } from './allocate.js';
import type { Target } from './target.js';
import { fieldOutput, type StepContext, type WriteCall, type WritePlan } from './write.js';

export const TASK_TYPE = 'scheduledtask';

export interface ObjectPayload {
  readonly id: string | null;
  readonly previousId: string | null;
  readonly deletedId: string | null;
  readonly created: boolean;
  /** The grid's answer: the object's ref, or the object with `fields`. */
  readonly object: Json | undefined;
  readonly fields: readonly string[];
  readonly task: Json | undefined;
}

interface ObjectWrite extends Partial<Allocated> {
  readonly method: HttpMethod;
  /** Left out for a create. */
  readonly target?: Target;
  readonly data?: JsonObject;
  readonly options?: Readonly<Record<string, string>>;
  /** Calls on the object's children, which go first in the same transaction. */
  readonly callsBefore?: readonly WriteCall[];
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
  return wapiType !== TASK_TYPE && parseRefIn(answer)?.type === TASK_TYPE;
}

/** The plan for one call on one object, which brings back what the payload selects of it. */
export function objectPlan(
  { operation }: StepContext,
  object: ObjectModel,
  args: JsonObject,
  selection: Selection,
  { method, target, data, options, callsBefore = [], lockKeys = [], networkView }: ObjectWrite,
): WritePlan {
  const { wapiType } = object;
  const onlyLooks = method === 'GET';
  if (callsBefore.length > 0 && deferralObstacle(args) !== undefined) {
    throw badInput(
      'Changing the details of an address takes a transaction, which cannot be scheduled or sent for approval; update the address on its own.',
    );
  }
  const deferral = onlyLooks ? {} : deferralOptions(args);
  const hasObject = method !== 'DELETE' && object.readable;
  // A deferred write answers with a task, and dotted fields are known to work in reads alone.
  const needed =
    hasObject && Object.keys(deferral).length === 0
      ? neededFields(operation.model, object, selection.child(object.singularField))
      : [];
  const fields = unionOf(needed.map((name) => name.replace(/\..*/, '')));
  const existingId = target?.existing && target.id;

  return {
    calls: [
      ...callsBefore,
      {
        method,
        wapiType,
        target: target?.id ?? wapiType,
        ...(data && { data }),
        options: { ...options, ...deferral },
        returnFields: fields,
        onlyLooks,
      },
    ],
    lockKeys,
    networkView,
    existingId,
    output(name, index) {
      if (!hasObject) return undefined;
      const isId = name === 'id' && index === undefined;
      const output = isId ? { path: '_ref' } : fieldOutput(object.fields, name, index);
      return output && { ...output, call: callsBefore.length };
    },
    toPayload(answers): ObjectPayload {
      const answer = answers.at(-1);
      const isQueued = isTask(answer, wapiType);
      const ref = isQueued ? tryParseRef(existingId ?? '') : parseRefIn(answer);
      return {
        id: ref?.id ?? null,
        previousId: existingId ?? null,
        deletedId: method === 'DELETE' && !isQueued ? (ref?.id ?? null) : null,
        created: method === 'POST' && !isQueued,
        object: isQueued ? undefined : answer,
        fields: isJsonObject(answer) ? fields : [],
        task: isQueued ? answer : undefined,
      };
    },
  };
}
