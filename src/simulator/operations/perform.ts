import type { Context } from '../context.js';
import { checkChoice } from '../objects/attributes.js';
import { checkOptions } from './check-options.js';
import { describe } from './describe.js';
import type { Answer, Operation } from './operation.js';
import { checkPermission } from './permissions.js';
import { read } from './read.js';
import { becomesTask, submitTask } from './tasks.js';
import { invoke, write } from './write.js';

/** Does an operation here and now. */
export function execute(context: Context, operation: Operation): Answer {
  if (operation.options._function !== undefined) return invoke(context, operation);
  return operation.method === 'GET' ? read(context, operation) : write(context, operation);
}

/** Answers a caller's operation. The transaction around it is the caller's to open. */
export function perform(context: Context, operation: Operation): Answer {
  checkChoice('method', operation.method, ['GET', 'POST', 'PUT', 'DELETE']);
  checkOptions(context, operation);
  if (operation.options._schema !== undefined) return describe(context, operation);
  checkPermission(context, operation);
  return becomesTask(context, operation)
    ? submitTask(context, operation)
    : execute(context, operation);
}
