import { isRefusal, type Read, type Search } from '../../wapi/batching/read.js';
import type { JsonObject } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import {
  anchorOf,
  digest,
  foreignCursor,
  locate,
  lostPlace,
  type Page,
  type Position,
  positionIn,
  SEARCH_SLACK,
} from './cursor.js';
import { MAX_PAGE_SIZE } from './scan.js';

/** What is read of each row. */
export interface StreamedRows {
  readonly wapiType: string;
  readonly fields: readonly string[];
  readonly keyFields: readonly string[];
  /** Set where the rows are objects of other types. */
  readonly isMixed: boolean;
}

type StreamRead = Read & StreamedRows;

/** A grid page keeps its size, so one this many times too small is dropped for a fresh start. */
const MAX_PAGES_A_PAGE = 4;

/**
 * One page of some searches that share no object, in the grid's own order.
 *
 * The start of a search is an unpaged read of one row more than is needed, which can go in a batch.
 * Further on, the grid's paging takes over, and the cursor carries its page id. When that id is of
 * no use (other fields, a much larger page, expired), the search is paged again from its start.
 */
export async function streamPage(
  operation: RunningOperation,
  list: StreamedRows,
  searches: readonly Search[],
  first: number,
  after: Position = { branch: 0, offset: 0 },
): Promise<Page> {
  const { wapiType, fields, keyFields } = list;
  const parts: Page[] = [];
  let { branch } = after;
  const search = searches[branch];
  if (search && after.offset > 0) {
    const part = await continueSearch(operation, { ...list, search }, first, after);
    if (part.hasNextPage) return part;
    parts.push(part);
    branch++;
  }

  const maxRows = first - (parts[0]?.rows.length ?? 0) + 1;
  const starts = searches.slice(branch).map(async (each, index): Promise<Page> => {
    const rows = await operation.read({ wapiType, search: each, fields, maxRows });
    return {
      rows,
      hasNextPage: false,
      positionAfter: (at) =>
        positionIn((row) => anchorOf(rows[row], keyFields), at, branch + index, 0),
    };
  });
  return joinParts([...parts, ...(await Promise.all(starts))], first);
}

function joinParts(parts: readonly Page[], first: number): Page {
  const rows = parts.length === 1 && parts[0] ? parts[0].rows : parts.flatMap((part) => part.rows);
  return {
    rows: rows.slice(0, first),
    hasNextPage: rows.length > first || parts.some((part) => part.hasNextPage),
    positionAfter(index) {
      let rest = index;
      for (const part of parts) {
        if (rest < part.rows.length) return part.positionAfter(rest);
        rest -= part.rows.length;
      }
      throw new RangeError(`The page has no row ${index}.`);
    },
  };
}

async function continueSearch(
  operation: RunningOperation,
  read: StreamRead,
  first: number,
  after: Position,
): Promise<Page> {
  const { page } = after;
  if (page?.fields === digest(read.fields) && page.size * MAX_PAGES_A_PAGE >= first) {
    try {
      const resumed = await walkPages(
        operation,
        { ...read, maxRows: page.size },
        first,
        after,
        page,
      );
      if (resumed) return resumed;
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
  }
  const maxRows = Math.min(MAX_PAGE_SIZE, Math.max(first, Math.ceil(after.offset / 2)));
  const restarted = await walkPages(operation, { ...read, maxRows }, first, after, undefined);
  if (restarted) return restarted;
  throw lostPlace();
}

/** Undefined when the pages from `start` on do not hold the cursor's place. */
async function walkPages(
  operation: RunningOperation,
  read: StreamRead & { readonly maxRows: number },
  first: number,
  after: Position,
  start: Position['page'],
): Promise<Page | undefined> {
  const parts: Page[] = [];
  const { branch } = after;
  const fields = digest(read.fields);
  let page = start;
  let isLocated = start?.offset === after.offset;
  let taken = 0;
  let rowBefore: JsonObject | undefined;
  do {
    const here = page;
    const base = here?.offset ?? 0;
    const { rows, nextPageId: id } = await operation.readPage(read, here?.id);
    // A page id brings its own type, and the one in a cursor comes from the caller.
    if (start && rows.some((row) => isOfOtherType(row, read))) throw foreignCursor('after');
    const offset = base + rows.length;
    const following = id === undefined ? undefined : { id, offset, size: read.maxRows, fields };
    page = following;

    const previous = rowBefore;
    rowBefore = rows.at(-1);
    const anchorAt = (index: number): string | undefined =>
      anchorOf(index < 0 ? previous : rows[index], read.keyFields);
    const stretch = { length: rows.length, base, hasMore: following !== undefined, anchorAt };
    const from: number | undefined = isLocated ? 0 : locate(stretch, after)?.after;
    if (from === undefined) {
      if (start || offset > after.offset + SEARCH_SLACK) return undefined;
      continue;
    }
    isLocated = true;
    taken += rows.length - from;
    parts.push({
      rows: rows.slice(from),
      hasNextPage: following !== undefined && taken >= first,
      positionAfter: (at) =>
        following && from + at === rows.length - 1
          ? {
              branch,
              offset,
              last: anchorAt(from + at),
              previous: anchorAt(from + at - 1),
              page: following,
            }
          : withPage(positionIn(anchorAt, from + at, branch, base), here),
    });
  } while (page && taken < first);
  operation.budget.spendRows(Math.min(taken, first));
  return isLocated ? joinParts(parts, first) : undefined;
}

function withPage(position: Position, page: Position['page']): Position {
  return position.offset > 0 ? { ...position, page } : position;
}

function isOfOtherType(row: JsonObject, { wapiType, isMixed }: StreamedRows): boolean {
  return !isMixed && (parseRefIn(row)?.type ?? wapiType) !== wapiType;
}
