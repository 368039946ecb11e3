import type { Pausable } from '../../model/pausable.js';
import type { JsonObject } from '../../wapi/json.js';
import type { RunningOperation } from '../running-operation.js';
import {
  anchorOf,
  foreignCursor,
  locate,
  lostPlace,
  type Place,
  type Position,
  positionIn,
  SEARCH_SLACK,
} from './cursor.js';
import type { KeptScan } from './kept-scan.js';
import type { PageSpan } from './list-arguments.js';
import type { ListPlan } from './list-plan.js';
import { MAX_PAGE_SIZE } from './scan.js';
import { compareKeys, firstPlace, type SortColumn, sortKeyOf } from './sorting.js';
import { scalarIn } from './subject.js';

export interface PageRequest extends PageSpan {
  readonly after: Position | undefined;
  readonly before: Position | undefined;
}

/** A page as rows of a scan. */
export interface ScannedPage {
  readonly rowNumbers: readonly number[];
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  positionAfter(index: number): Position;
}

/** The rows of a scan in the list's order. A place is the number of rows before it. */
interface Sequence {
  rowAt(place: number): number;
  placeOf(position: Position): Promise<Place>;
  positionAfter(place: number): Position;
}

/** Cursors of 0.1.0 have sort keys in some lists without `orderBy` too, which then go by ref. */
export function isSorted(plan: ListPlan, { after, before }: PageRequest): boolean {
  return plan.orderBy.length > 0 || (after ?? before)?.keys !== undefined;
}

/** Reads the scan as far as the page needs, which in the grid's own order need not be to its end. */
export async function pageOfScan(
  operation: RunningOperation,
  plan: ListPlan,
  scan: KeptScan,
  request: PageRequest,
): Promise<ScannedPage> {
  const { after, before, size, offset, isFromEnd } = request;
  const sequence = isSorted(plan, request)
    ? await sortedSequence(operation, plan, scan)
    : gridSequence(operation, plan, scan);
  const from = after ? (await sequence.placeOf(after)).after : 0;
  const until = before && Math.max(from, (await sequence.placeOf(before)).before);
  const wanted = until ?? (isFromEnd ? Infinity : from + offset + size);
  await scan.readUntil(operation, () => scan.length > wanted);

  const to = until ?? scan.length;
  const end = isFromEnd ? Math.max(from, to - offset) : Math.min(to, from + offset + size);
  const start = isFromEnd ? Math.max(from, end - size) : Math.min(end, from + offset);
  const walk = scan.isLong ? ((after ?? before)?.walk ?? scan.beginWalk()) : undefined;
  return {
    rowNumbers: Array.from({ length: end - start }, (_, index) => sequence.rowAt(start + index)),
    hasNextPage: end < scan.length,
    hasPreviousPage: start > 0 || after !== undefined,
    positionAfter: (index) => ({ ...sequence.positionAfter(start + index), walk }),
  };
}

/**
 * The ref settles ties, so every replica sorts alike. A cursor holds sort keys, and so stays put
 * when its own row changes.
 */
async function sortedSequence(
  operation: RunningOperation,
  { orderBy, keyFields }: ListPlan,
  scan: KeptScan,
): Promise<Sequence> {
  await scan.readUntil(operation);
  const columns: SortColumn[] = [
    ...orderBy.map(({ subject, isDescending }) => ({
      keyAt: (row: number) => sortKeyOf(scan.valuesAt(subject, row)[0]),
      isDescending,
    })),
    { keyAt: (row) => scan.refs[row] ?? null, isDescending: false },
    ...keyFields.map((name) => ({
      keyAt: (row: number) => sortKeyOf(scalarIn(scan.rows[row]?.[name])),
      isDescending: false,
    })),
  ];
  const key = JSON.stringify(
    orderBy.map(({ subject, isDescending }) => [subject.key, isDescending]),
  );
  const order = await scan.order(key, columns, operation.budget);
  const rowAt = (place: number): number => order[place] ?? 0;

  return {
    rowAt,
    placeOf({ keys }) {
      if (!keys) throw foreignCursor('before');
      const compare = (place: number): number => {
        for (const [index, { keyAt, isDescending }] of columns.slice(0, keys.length).entries()) {
          const difference = compareKeys(keyAt(rowAt(place)), keys[index] ?? null, isDescending);
          if (difference !== 0) return difference;
        }
        return 0;
      };
      return Promise.resolve({
        before: firstPlace(order.length, (place) => compare(place) >= 0),
        after: firstPlace(order.length, (place) => compare(place) > 0),
      });
    },
    positionAfter: (place) => ({
      branch: 0,
      offset: 0,
      keys: columns.map(({ keyAt }) => keyAt(rowAt(place))),
    }),
  };
}

/** Its cursors are those of `streamPage`, so that either can go on from the other's. */
function gridSequence(operation: RunningOperation, plan: ListPlan, scan: KeptScan): Sequence {
  const { branchStarts } = scan;
  const startOf = (branch: number): number => branchStarts[branch] ?? scan.length;
  const anchorAt = (row: number): string | undefined => {
    const known: JsonObject = scan.rows[row] ?? { _ref: scan.refs[row] };
    return anchorOf(known, plan.keyFields);
  };
  const readBranch = (branch: number, rows: number): Promise<void> =>
    scan.readUntil(
      operation,
      () => branchStarts.length > branch + 1 || scan.length - startOf(branch) > rows,
    );

  /** Looks through the rows of a branch that have been read, from `skipped` on. */
  function* search(position: Position, skipped: number): Pausable<Place | undefined> {
    const [start, end] = [startOf(position.branch), startOf(position.branch + 1)];
    const hasEnded = scan.isComplete || branchStarts.length > position.branch + 1;
    for (let first = start + skipped; first < end; first += MAX_PAGE_SIZE) {
      const length = Math.min(MAX_PAGE_SIZE, end - first);
      const place = locate(
        {
          ...{ length, base: first - start, hasMore: first + length < end || !hasEnded },
          anchorAt: (index) => (first + index < start ? undefined : anchorAt(first + index)),
        },
        position,
      );
      if (place) return { before: first + place.before, after: first + place.after };
      yield;
    }
    return undefined;
  }

  /** A position at the start of a branch stands for the last row of the one before. */
  const placeBetweenBranches = ({ branch, last }: Position): Place => {
    const after = startOf(branch);
    if (last === undefined) return { before: Math.max(0, after - 1), after };
    const lowest = Math.max(startOf(branch - 1), after - MAX_PAGE_SIZE);
    for (let row = after - 1; row >= lowest; row--) {
      if (anchorAt(row)?.startsWith(last)) return { before: row, after };
    }
    return { before: after, after };
  };

  return {
    rowAt: (place) => place,
    async placeOf(position) {
      const { branch, offset, last, next } = position;
      if (offset === 0) {
        await scan.readUntil(operation, () => branchStarts.length > branch);
        return placeBetweenBranches(position);
      }
      await readBranch(branch, offset);
      const after = startOf(branch) + offset;
      const is = (row: number, wanted = ''): boolean => anchorAt(row)?.startsWith(wanted) === true;
      if (after < startOf(branch + 1) && is(after - 1, last) && is(after, next)) {
        return { before: after - 1, after };
      }
      const { pacer } = operation.budget;
      const near = await pacer.run(search(position, 0));
      if (near) return near;
      const searched = startOf(branch + 1) - startOf(branch);
      await readBranch(branch, offset + SEARCH_SLACK);
      const far = await pacer.run(search(position, searched));
      if (far) return far;
      throw lostPlace();
    },
    positionAfter(place) {
      const branch = firstPlace(branchStarts.length, (each) => startOf(each) > place) - 1;
      const [start, end] = [startOf(branch), startOf(branch + 1)];
      const inBranch = (index: number): string | undefined =>
        index >= 0 && start + index < end ? anchorAt(start + index) : undefined;
      return positionIn(inBranch, place - start, branch, 0);
    },
  };
}
