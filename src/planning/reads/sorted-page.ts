import type { FieldModel } from '../../model/model.js';
import type { Json, JsonObject } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import { addressSortKey } from '../text/addresses.js';
import type { Position } from './cursor.js';
import type { Page } from './stream-page.js';

export interface Ordering {
  readonly field: FieldModel;
  readonly descending: boolean;
}

type SortKey = string | number | null;

/**
 * One page of a list that has been read whole. Unset values come last and the ref settles ties, so
 * every replica sorts alike. A cursor holds sort keys, and so stays put when its own row changes.
 */
export function sortedPage(
  rows: readonly JsonObject[],
  orderBy: readonly Ordering[],
  first: number,
  after: Position | undefined,
): Page {
  const compare = (a: readonly SortKey[], b: readonly SortKey[]): number => {
    const index = a.findIndex((key, at) => key !== b[at]);
    const [left = null, right = null] = [a[index], b[index]];
    if (left === null || right === null) return Number(left === null) - Number(right === null);
    return left < right === (orderBy[index]?.descending ?? false) ? 1 : -1;
  };
  const ahead = rows
    .map((row) => ({
      row,
      keys: [...orderBy.map(({ field }) => sortKey(row[field.wapiName])), refIn(row) ?? null],
    }))
    .filter(({ keys }) => !after?.keys || compare(keys, after.keys) > 0)
    .sort((a, b) => compare(a.keys, b.keys));
  return {
    rows: ahead.slice(0, first).map(({ row }) => row),
    hasNextPage: ahead.length > first,
    positionAfter: (index) => ({ branch: 0, offset: 0, keys: ahead[index]?.keys }),
  };
}

/** Addresses sort as numbers and ahead of other text, which sorts without regard to case. */
function sortKey(value: Json | undefined): SortKey {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  if (typeof value !== 'string') return null;
  const address = /^\d+\.\d|:/.test(value) ? addressSortKey(value) : undefined;
  return address ?? `text ${value.toLowerCase()}`;
}
