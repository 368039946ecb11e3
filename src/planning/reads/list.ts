import type { ObjectModel } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { decodeCursor, digest, encodeCursor, locate, lostPlace, type Position } from './cursor.js';
import { conditionsOf } from './filter.js';
import { type Resolved, resolveObject } from './references.js';
import { askFor, neededFields, unionOf } from './return-fields.js';
import { decodeObject } from './row.js';
import { type ListRead, MAX_PAGE_SIZE, plainSearches, scan } from './scan.js';
import { type Condition, planSearch } from './search-plan.js';
import type { Selection } from './selection.js';
import { type Ordering, sortRows } from './sort-rows.js';
import { type Page, positionIn, streamPage } from './stream-page.js';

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
  const typeField = object.rowTypeField === undefined ? [] : [object.rowTypeField];
  const extraFields = [...typeField, ...orderBy.map(({ field }) => field.wapiName)];
  const needed = isGlobalSearch ? [] : neededFields(operation.model, object, rowSelection);
  const fields = askFor(object, extraFields.length > 0 ? unionOf(needed, extraFields) : needed);
  const wantsPage = ['nodes', 'edges', 'pageInfo'].some((name) => selection.has(name));
  const { page, all } = wantsPage
    ? await readPage(operation, { wapiType, plan, fields }, orderBy, Math.max(first, 1), after)
    : { page: undefined, all: undefined };

  // A listing of other objects leaves out those that the caller may not read.
  const visible = (rows: readonly JsonObject[]): readonly JsonObject[] => {
    if (!isGlobalSearch && typeField.length === 0) return rows;
    return rows.filter((row) => {
      const type = isGlobalSearch ? parseRefIn(row)?.type : textOf(row[typeField.join()]);
      return type !== undefined && operation.may('read', type.toLowerCase());
    });
  };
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
      const counted = { wapiType, plan, fields: askFor(object, typeField) };
      return visible(all ?? (await scan(operation, counted))).length;
    }),
  };
}

/** `all` is the whole list, where reading the page happened to bring it. */
async function readPage(
  operation: RunningOperation,
  list: ListRead,
  orderBy: readonly Ordering[],
  first: number,
  after: Position | undefined,
): Promise<{ page: Page; all: readonly JsonObject[] | undefined }> {
  const searches = orderBy.length === 0 ? plainSearches(list.plan) : undefined;
  if (searches) {
    const page = await streamPage(operation, list, searches, first, after);
    return { page, all: after || page.hasNextPage ? undefined : page.rows };
  }
  const scanned = await scan(operation, list);
  const all = orderBy.length > 0 ? sortRows(scanned, orderBy) : scanned;
  const from = after?.branch ? all.length : locate(all, 0, after ?? { branch: 0, offset: 0 });
  if (from === undefined) throw lostPlace();
  const page: Page = {
    rows: all.slice(from, from + first),
    hasNextPage: from + first < all.length,
    positionAfter: (index) => positionIn(all, from + index, 0, 0),
  };
  return { page, all };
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
