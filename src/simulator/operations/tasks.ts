import { breaks, type Context } from '../context.js';
import {
  epochSeconds,
  numberOf,
  objectOf,
  objectsOf,
  show,
  textOf,
  type JsonObject,
} from '../json.js';
import { rewriteRow } from '../objects/put-row.js';
import { createRow, resolveRef } from '../objects/rows.js';
import { renderStandard } from '../objects/selection.js';
import { conflictError, invalidValue, protoError, Refusal } from '../refusal.js';
import type { Row } from '../store/table.js';
import {
  answer,
  asksForFields,
  changesTheGrid,
  flagOption,
  integerOption,
  typeOf,
  type Answer,
  type Operation,
} from './operation.js';
import { applyWrite, writeOrInvoke } from './write.js';

const ACTIONS: Readonly<Record<string, string>> = { POST: 'Add', PUT: 'Modify', DELETE: 'Delete' };

function isScheduled(operation: Operation): boolean {
  const { options } = operation;
  return (
    options['_schedinfo.scheduled_time'] !== undefined ||
    options['_schedinfo.predecessor_task'] !== undefined ||
    flagOption(operation, '_schedinfo.schedule_now')
  );
}

function needsApproval(context: Context, operation: Operation): boolean {
  const isPlainWrite = operation.options._function === undefined && operation.method !== 'GET';
  return (
    context.user.needsApproval === true && isPlainWrite && typeOf(operation) !== 'scheduledtask'
  );
}

export function becomesTask(context: Context, operation: Operation): boolean {
  return isScheduled(operation) || needsApproval(context, operation);
}

/** A write is tried when it is submitted, so that a bad one is refused at once. */
function changedObjects(context: Context, operation: Operation): JsonObject[] {
  if (operation.options._function !== undefined) return [];
  const { type, data } = context.store.tryAndUndo(() => applyWrite(context, operation));
  const name = show(data.name ?? data.fqdn ?? data.network ?? data.ipv4addr);
  const properties = Object.keys(operation.data);
  return [{ action: ACTIONS[operation.method], name, object_type: type, type, properties }];
}

export function submitTask(context: Context, operation: Operation): Answer {
  const { method, object, options, data } = operation;
  const type = typeOf(operation);
  const isRestricted = context.api.schema(type).restrictions.includes('scheduling');
  const isRead = !changesTheGrid(context, operation) && type !== 'fileop';
  if (isRestricted || isRead || context.rules(type).unschedulable) {
    throw conflictError(`${type} does not support scheduling.`);
  }
  if (operation.form === 'member') {
    throw protoError('A change that needs approval cannot be part of a multiple object request');
  }
  const time = integerOption(operation, '_schedinfo.scheduled_time');
  if (time !== undefined && time < epochSeconds()) {
    throw invalidValue('_schedinfo.scheduled_time', time, 'Must be in the future');
  }
  const predecessor = options['_schedinfo.predecessor_task'];
  const waits = needsApproval(context, operation);
  const task = createRow(context, 'scheduledtask', {
    approval_status: waits ? 'PENDING' : 'NONE',
    changed_objects: changedObjects(context, operation),
    predecessor_task:
      predecessor === undefined ? undefined : resolveRef(context, show(predecessor)).ref,
    scheduled_time: time,
    submit_time: epochSeconds(),
    submitter: context.user.name,
    submitter_comment: options['_approvalinfo.comment'],
    ticket_number: options['_approvalinfo.ticket_number'],
    _operation: {
      method,
      object,
      data,
      options: { _function: options._function },
      arguments: operation.arguments.map(([name, text]) => ({ name, text })),
    },
  });
  const asObject =
    waits && context.behaviour.approvalAnswer === 'object' && asksForFields(operation);
  const ref =
    waits && breaks(context, 'approvalGivesTask')
      ? context.store.tryAndUndo(() => applyWrite(context, operation)).ref
      : task.ref;
  const text = JSON.stringify(asObject && ref === task.ref ? renderStandard(context, task) : ref);
  return answer(operation, text, method === 'POST' ? 201 : 200);
}

function isDue(context: Context, { data }: Row): boolean {
  if (data.execute_now === true) return true;
  const predecessor = context.store
    .table('scheduledtask')
    .rows.find((task) => textOf(data.predecessor_task).startsWith(`scheduledtask/${task.id}:`));
  const isNext = !predecessor || predecessor.data.execution_status === 'COMPLETED';
  return isNext && numberOf(data.scheduled_time) <= epochSeconds();
}

function runTask(context: Context, task: Row): JsonObject {
  const stored = objectOf(task.data._operation);
  const user = context.users.get(textOf(task.data.submitter)) ?? context.user;
  try {
    context.store.transaction(() =>
      writeOrInvoke(
        { ...context, user },
        {
          method: textOf(stored.method),
          object: textOf(stored.object),
          options: objectOf(stored.options),
          arguments: objectsOf(stored.arguments).map(({ name, text }) => [show(name), show(text)]),
          data: objectOf(stored.data),
          form: 'plain',
        },
      ),
    );
    return { execution_status: 'COMPLETED' };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { execution_status: 'FAILED', execution_details: [error.message] };
  }
}

export function runDueTasks(context: Context): void {
  const waiting = context.store
    .table('scheduledtask')
    .where('execution_status', 'WAITING_EXECUTION');
  for (const task of waiting.toSorted(
    (a, b) => numberOf(a.data.task_id) - numberOf(b.data.task_id),
  )) {
    if (!isDue(context, task)) continue;
    rewriteRow(context, task, { ...runTask(context, task), execution_time: epochSeconds() });
  }
}
