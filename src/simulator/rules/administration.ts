import type { Context, RulesByType, TypeRules } from '../context.js';
import {
  epochSeconds,
  numberOf,
  objectsOf,
  show,
  textOf,
  type Json,
  type JsonObject,
} from '../json.js';
import { rewriteRow } from '../objects/put-row.js';
import { resolveRef } from '../objects/rows.js';
import { conflictError, missingField, notFoundError } from '../refusal.js';
import { parseRef, refName } from '../store/ref.js';
import type { Row } from '../store/table.js';
import { isSuperuser } from '../users.js';
import { requireMember } from './structs.js';

function superuserOnly(noun: string, required: string[]): TypeRules {
  return { superuserOnly: noun, unschedulable: true, required };
}

function taskStatus({ execution_status: status, approval_status: approval }: JsonObject): string {
  if (status === 'COMPLETED' || status === 'FAILED') return status;
  return approval === 'PENDING' || approval === 'REJECTED' ? 'PENDING' : 'WAITING_EXECUTION';
}

/** A named ACL's entries, with those of the ACLs that it names in their place. */
function explodeAcl(context: Context, acl: Row, outer: readonly Row[] = []): Json[] {
  if (outer.includes(acl)) return [];
  return objectsOf(acl.data.access_list).flatMap((entry) => {
    const named = typeof entry._ref === 'string' ? context.store.find(entry._ref) : undefined;
    return named ? explodeAcl(context, named, [...outer, acl]) : [entry];
  });
}

export const ADMINISTRATION_RULES: RulesByType = {
  adminuser: superuserOnly('admin', ['name', 'admin_groups']),
  admingroup: superuserOnly('admin group', ['name']),
  adminrole: superuserOnly('admin role', ['name']),
  permission: {
    ...superuserOnly('permission', ['permission']),
    prepare(context, data) {
      if (data.object === undefined && data.resource_type === undefined)
        throw missingField('resource_type');
      const holder = data.role === undefined ? 'group' : 'role';
      if (data[holder] === undefined) throw missingField(holder);
      if (context.store.table(`admin${holder}`).where('name', textOf(data[holder])).length === 0) {
        throw notFoundError(`Admin ${holder} ${show(data[holder])} not found`);
      }
      // `object` is declared a string, but holds a ref, whose name part is optional.
      return { ...data, object: data.object && resolveRef(context, show(data.object)).ref };
    },
    matchers: {
      object({ data }, operand) {
        const { type, id } = parseRef(show(operand));
        return `${show(data.object)}:`.startsWith(`${type}/${id}:`);
      },
    },
    identify: (_context, { role, group, object, resource_type, permission }) => ({
      key: `one.hier_rule$${[object, resource_type, role, group].map(show).join('.')}`,
      name: refName(show(role ?? group), show(permission)),
    }),
    duplicate: () => 'The permission already exists.',
  },
  namedacl: { required: ['name'], computed: { exploded_access_list: explodeAcl } },
  scheduledtask: {
    defaults: { task_type: 'OBJECT_CHANGE', execution_details_type: 'NONE' },
    unschedulable: true,
    prepare({ user }, data, before) {
      const isDecision =
        before !== undefined && before.data.approval_status !== data.approval_status;
      if (isDecision && (!isSuperuser(user) || before.data.approval_status !== 'PENDING')) {
        throw conflictError('Only an approver can decide on a task, and only while it is pending.');
      }
      const approver = isDecision ? user.name : data.approver;
      return {
        ...data,
        approver,
        task_id: numberOf(data._serial) + 1,
        execution_status: taskStatus(data),
      };
    },
    identify: (_context, { task_id, execution_status }) => ({
      key: `one.queued_task$${show(task_id)}`,
      name: refName(show(task_id), show(execution_status)),
    }),
  },
  vdiscoverytask: {
    defaults: { state: 'IDLE', enabled: true },
    required: ['name', 'driver_type', 'member'],
    unschedulable: true,
    prepare(context, data) {
      requireMember(context, textOf(data.member));
      return data;
    },
    identify: (_context, { name }) => ({
      key: `dns.cdiscovery_task$${show(name)}`,
      name: refName(show(name)),
    }),
    functions: {
      vdiscovery_control: {
        required: ['action'],
        onObject(context, { action }, task) {
          const started = { state: 'RUNNING', last_run: epochSeconds() };
          rewriteRow(context, task, action === 'START' ? started : { state: 'CANCEL_COMPLETE' });
          return {};
        },
      },
    },
  },
};
