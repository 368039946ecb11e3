import type { Context } from '../context.js';
import { show } from '../json.js';
import { forbiddenObject, writeRefusal } from '../objects/access.js';
import { checkChoice } from '../objects/attributes.js';
import { conflictError } from '../refusal.js';
import { isSuperuser } from '../users.js';
import { checkOptions } from './check-options.js';
import { describe } from './describe.js';
import { changesTheGrid, typeOf, type Answer, type Operation } from './operation.js';
import { read } from './read.js';
import { becomesTask, submitTask } from './tasks.js';
import { writeOrInvoke } from './write.js';

const VERBS: Readonly<Record<string, string>> = { POST: 'create', PUT: 'modify', DELETE: 'delete' };

function checkPermission(context: Context, operation: Operation): void {
  const { user } = context;
  const type = typeOf(operation);
  if (user.deniedTypes?.includes(type)) throw forbiddenObject(context, operation.object);
  if (!changesTheGrid(context, operation)) return;
  if (user.readOnly) throw writeRefusal(context, operation.object, type);
  const noun = context.rules(type).superuserOnly;
  if (noun !== undefined && !isSuperuser(user)) {
    const attempt = `${VERBS[operation.method] ?? ''} ${noun} '${show(operation.data.name)}'`;
    throw conflictError(`Cannot ${attempt}. Only superusers can manage ${noun}`);
  }
}

/** Answers a caller's operation, of which nothing stays if it is refused. */
export function perform(context: Context, operation: Operation): Answer {
  checkChoice('method', operation.method, ['GET', 'POST', 'PUT', 'DELETE']);
  checkOptions(context, operation);
  if (operation.options._schema !== undefined) return describe(context, operation);
  checkPermission(context, operation);
  return context.store.transaction(() => {
    if (becomesTask(context, operation)) return submitTask(context, operation);
    const isRead = operation.method === 'GET' && operation.options._function === undefined;
    return isRead ? read(context, operation) : writeOrInvoke(context, operation);
  });
}
