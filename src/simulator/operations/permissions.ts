import type { Context } from '../context.js';
import { own, show } from '../json.js';
import { forbiddenObject, writeRefusal } from '../objects/access.js';
import { conflictError } from '../refusal.js';
import { isSuperuser } from '../users.js';
import { typeOf, type Operation } from './operation.js';

const VERBS: Readonly<Record<string, string>> = { POST: 'create', PUT: 'modify', DELETE: 'delete' };

export function changesTheGrid(context: Context, operation: Operation): boolean {
  if (operation.method === 'GET') return false;
  const { functions } = context.rules(typeOf(operation));
  return !own(functions, show(operation.options._function))?.readsOnly;
}

export function checkPermission(context: Context, operation: Operation): void {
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
