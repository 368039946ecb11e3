import type { ObjectModel } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { decodeCursor, digest, encodeCursor } from './cursor.js';
import { conditionsOf } from './filter.js';
import { type Resolved, resolveObject } from './references.js';
import { askFor, neededFields, unionOf } from './return-fields.js';
import { decodeObject } from './row.js';
import { MAX_PAGE_SIZE, plainSearches, scan } from './scan.js';
import { type Condition, planSearch } from './search-plan.js';
import type { Selection } from './selection.js';
import { sieveFor } from './sieve.js';
import { type Ordering, sortedPage } from './sorted-page.js';
import { type Page, streamPage } from './stream-page.js';

export const DEFAULT_PAGE_SIZE = 100;

/** One page of a connection. Each part is worked out only if it is selected. */
export interface List {
  nodes(): Resolved[];
  cursor(index: number): string | null;
  endCursor(): string | null;
  totalCount(): number | Promise<number>;
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
}

/** Resolves a connection. `within` holds the keys of the relation that leads to it, if any. */
export async function readList(
  operation: RunningOperation,
  object: ObjectModel,
  args: JsonObject,
  selection: Selection,
  within: readonly Condition[] = [],
): Promise<List> {
  const { wapiType } = object;
  const isGlobalSearch = object === operation.model.search;
  if (!isGlobalSearch) operation.authorize('read', wapiType);
  const first = pageSizeOf(args);
  const orderBy = orderingOf(object, args);
  const conditions = [...within, ...conditionsOf(object, args.where)];
  const plan = planSearch(conditions, operation.options.limits.maxInValues);
  const listDigest = lazy(() =>
    digest([wapiType, plan.branches, orderBy.map((each) => [each.field.name, each.descending])]),
  );
  const after = typeof args.after === 'string' ? decodeCursor(listDigest(), args.after) : undefined;

  const rowSelection = selection.connectionNodes();
  const sieve = sieveFor(operation, object, within);
  const visible = (rows: readonly JsonObject[]): readonly JsonObject[] =>
    sieve ? rows.filter((row) => sieve.keeps(row)) : rows;
  const extraFields = [...(sieve?.fields ?? []), ...orderBy.map(({ field }) => field.wapiName)];
  const needed = isGlobalSearch ? [] : neededFields(operation.model, object, rowSelection);
  const fields = askFor(object, extraFields.length > 0 ? unionOf(needed, extraFields) : needed);

  let page: Page | undefined;
  /** The whole list, where reading the page happens to bring it. */
  let all: readonly JsonObject[] | undefined;
  if (['nodes', 'edges', 'pageInfo'].some((name) => selection.has(name))) {
    const list = { wapiType, plan, fields };
    // A page of none still has to tell whether there is a next.
    const size = Math.max(first, 1);
    const searches = orderBy.length === 0 ? plainSearches(plan) : undefined;
    if (searches) {
      page = await streamPage(operation, list, searches, size, after);
      all = after || page.hasNextPage ? undefined : page.rows;
    } else {
      all = visible(await scan(operation, list));
      page = sortedPage(all, orderBy, size, after);
    }
  }
  const pageRows = page?.rows.slice(0, first) ?? [];
  const rows = visible(pageRows);
  const cursorAt = (index: number): string | null =>
    page && index >= 0 ? encodeCursor(listDigest(), page.positionAfter(index)) : null;

  return {
    nodes: lazy(() =>
      rows.map((row) => {
        const ref = isGlobalSearch ? parseRefIn(row) : undefined;
        return ref
          ? resolveObject(operation, ref, row, rowSelection)
          : decodeObject(object, row, fields);
      }),
    ),
    cursor: (index) => cursorAt(pageRows.findIndex((row) => row === rows[index])),
    endCursor: () => cursorAt(pageRows.length - 1),
    hasNextPage: page !== undefined && (page.hasNextPage || page.rows.length > first),
    hasPreviousPage: after !== undefined,
    totalCount: lazy(async () => {
      const counted = { wapiType, plan, fields: askFor(object, sieve?.fields ?? []) };
      return visible(all ?? (await scan(operation, counted))).length;
    }),
  };
}

function pageSizeOf({ first }: JsonObject): number {
  if (typeof first !== 'number') return DEFAULT_PAGE_SIZE;
  if (first >= 0 && first <= MAX_PAGE_SIZE) return first;
  throw badInput(
    `"first" is ${first}, but must be from 0 to ${MAX_PAGE_SIZE}; follow "endCursor" for more.`,
  );
}

function orderingOf(object: ObjectModel, { orderBy }: JsonObject): Ordering[] {
  return listOf(orderBy).flatMap((entry) => {
    const { field: wapiName, direction } = objectOf(entry);
    const field = object.fieldsByWapiName.get(textOf(wapiName) ?? '');
    return field ? [{ field, descending: direction === 'DESC' }] : [];
  });
}

function lazy<Value extends object | string>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
