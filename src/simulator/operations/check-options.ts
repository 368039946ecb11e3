import { isAtLeast, SINCE } from '../catalog/api.js';
import type { Context } from '../context.js';
import { entriesOf } from '../json.js';
import { checkChoice } from '../objects/attributes.js';
import { isSuperuser } from '../users.js';
import { unknownOption, type Operation } from './operation.js';

const TASK_OPTIONS = [
  '_schedinfo.scheduled_time',
  '_schedinfo.schedule_now',
  '_schedinfo.predecessor_task',
  '_schedinfo.warnlevel',
  '_approvalinfo.comment',
  '_approvalinfo.query_mode',
  '_approvalinfo.ticket_number',
];

function isKnown(
  { api, behaviour, user }: Context,
  { method, form }: Operation,
  name: string,
): boolean {
  const isRead = method === 'GET';
  switch (name) {
    case '_function':
    case '_return_fields':
    case '_return_fields+':
    case '_return_as_object':
      return true;
    case '_return_type':
      return form === 'plain';
    case '_max_results':
      return isRead;
    case '_paging':
    case '_page_id':
      return (
        isRead &&
        isAtLeast(api.version, SINCE.paging) &&
        (form !== 'member' || behaviour.pagingInMembers)
      );
    case '_proxy_search':
      return isRead && isSuperuser(user);
    case '_inheritance':
      return isAtLeast(api.version, SINCE.inheritance);
    case '_schema':
      return isRead && isAtLeast(api.catalog.wapiVersion, SINCE.schema);
    case '_schema_version':
    case '_schema_searchable':
    case '_get_doc':
      return (
        form !== 'member' &&
        !behaviour.onlySchemaVersion1 &&
        isAtLeast(api.catalog.wapiVersion, SINCE.schemaVersion2)
      );
    default:
      return !isRead && form !== 'member' && TASK_OPTIONS.includes(name);
  }
}

export function checkOptions(context: Context, operation: Operation): void {
  for (const [name, value] of entriesOf(operation.options)) {
    if (!isKnown(context, operation, name)) throw unknownOption(name, value);
    if (name === '_proxy_search') checkChoice(name, value, ['GM', 'LOCAL']);
    if (name === '_return_type') checkChoice(name, value, ['json', 'json-pretty']);
  }
}
