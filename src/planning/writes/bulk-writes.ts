import type { ObjectModel } from '../../model/model.js';
import { NESTED_BY } from '../../model/tables/contents.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import { findMatches } from '../reads/matches.js';
import { unionOf } from '../reads/return-fields.js';
import type { RunningOperation } from '../running-operation.js';
import { prepareDelete } from './delete-write.js';
import { createWrite, type PrepareWrite, prepareUpdate } from './object-writes.js';
import { refuseWideFilter, targetOf } from './target.js';
import { upsertWrite } from './upsert-write.js';
import { aboutItem, type Write, type WritePlan } from './write.js';

export const MAX_BULK_SIZE = 1000;

type BulkWrite = Write<WritePlan[]>;

export function bulkCreateWrite(object: ObjectModel): BulkWrite {
  return forEachItem(object, createWrite(object), 'inputs', (input) => ({ input }));
}

export function bulkUpsertWrite(object: ObjectModel): BulkWrite {
  return forEachItem(object, upsertWrite(object), 'items', (item) => item);
}

export function bulkUpdateWrite(object: ObjectModel): BulkWrite {
  return forEachMatch(object, prepareUpdate, undefined);
}

export function bulkDeleteWrite(object: ObjectModel): BulkWrite {
  return forEachMatch(object, prepareDelete, NESTED_BY.get(object.wapiType));
}

function forEachItem(
  object: ObjectModel,
  write: Write<WritePlan>,
  list: string,
  argumentsOf: (item: JsonObject) => JsonObject,
): BulkWrite {
  const itemsOf = (args: JsonObject): [item: string, args: JsonObject][] =>
    listOf(args[list]).map((item, index) => [`${list}[${index}]`, argumentsOf(objectOf(item))]);
  return {
    size(args) {
      const objects = listOf(args[list]).length;
      if (objects <= MAX_BULK_SIZE) return { objects };
      throw new GatewayError(
        'LIMIT_EXCEEDED',
        `"${list}" has ${objects} entries, and one transaction takes ${MAX_BULK_SIZE}; send them in parts.`,
      );
    },
    *identities(args) {
      for (const [item, own] of itemsOf(args)) {
        try {
          for (const identity of write.identities?.(own) ?? []) yield { ...identity, item };
        } catch (error) {
          throw aboutItem(item, error);
        }
      }
    },
    async plan(context, args, selection) {
      context.operation.authorize('write', object.wapiType);
      return planAll(context.operation, itemsOf(args), (own) =>
        write.plan(context, own, selection),
      );
    },
  };
}

function forEachMatch(
  object: ObjectModel,
  prepare: PrepareWrite,
  depthField: string | undefined,
): BulkWrite {
  const limitOf = ({ max }: JsonObject): number => {
    if (typeof max === 'number' && max >= 1) return Math.min(max, MAX_BULK_SIZE);
    throw badInput('"max" must be 1 or more.');
  };
  return {
    size: (args) => ({
      objects: limitOf(args),
      repeated: [args.input ?? null, args.expect ?? null],
    }),
    async plan(context, args, selection) {
      const write = prepare(context, object, args, selection);
      await context.operation.budget.pacer.run(refuseWideFilter(object, args.where, 'where'));
      const limit = limitOf(args);
      const fields = unionOf(write.fields, depthField === undefined ? [] : [depthField]);
      const rows = await findMatches(context.operation, object, args.where, fields, limit + 1);
      if (rows.length > limit) {
        const bound = limit === args.max ? '"max"' : 'the most that one transaction takes';
        throw new GatewayError(
          'LIMIT_EXCEEDED',
          `"where" matches more than ${limit} of type ${object.name}, which is ${bound}; nothing was written.`,
        );
      }
      // What lies inside another match goes first, or it would be gone before its turn.
      const depthOf = (row: JsonObject): number => {
        const [name = '', prefixLength] = (textOf(row[depthField ?? '']) ?? '').split(/\/(?=\d+$)/);
        return prefixLength === undefined ? name.split('.').length : Number(prefixLength);
      };
      const ordered = rows.toSorted((a, b) => depthOf(b) - depthOf(a));
      const items = ordered.map((row) => [refIn(row) ?? '', targetOf(row)] as const);
      return planAll(context.operation, items, (target) => write.planFor(target));
    },
  };
}

/** All at once, so that their reads share a batch. The first in the list that fails is reported. */
async function planAll<Item>(
  operation: RunningOperation,
  items: readonly (readonly [name: string, item: Item])[],
  plan: (item: Item) => Promise<WritePlan>,
): Promise<WritePlan[]> {
  const settled = await Promise.allSettled(
    items.map(([, item]) => operation.inTurn(() => plan(item))),
  );
  return settled.map((result, index) => {
    const item = items[index]?.[0] ?? '';
    if (result.status === 'fulfilled') return { ...result.value, item };
    throw aboutItem(item, result.reason);
  });
}
