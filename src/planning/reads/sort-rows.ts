import type { FieldModel } from '../../model/model.js';
import type { Json, JsonObject } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import { addressSortKey } from '../text/addresses.js';

export interface Ordering {
  readonly field: FieldModel;
  readonly descending: boolean;
}

type SortKey = string | number | undefined;

/** Unset values come last, and the ref settles ties, so that every replica sorts alike. */
export function sortRows(rows: readonly JsonObject[], orderBy: readonly Ordering[]): JsonObject[] {
  return rows
    .map((row) => ({ row, keys: orderBy.map(({ field }) => sortKey(row[field.wapiName])) }))
    .sort((a, b) => {
      for (const [index, { descending }] of orderBy.entries()) {
        const order = compare(a.keys[index], b.keys[index], descending);
        if (order !== 0) return order;
      }
      return compare(refIn(a.row), refIn(b.row), false);
    })
    .map(({ row }) => row);
}

/** Addresses sort as numbers and ahead of other text, which sorts without regard to case. */
function sortKey(value: Json | undefined): SortKey {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  if (typeof value !== 'string') return undefined;
  const address = /^\d+\.\d|:/.test(value) ? addressSortKey(value) : undefined;
  return address ?? `text ${value.toLowerCase()}`;
}

function compare(a: SortKey, b: SortKey, descending: boolean): number {
  if (a === b) return 0;
  if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
  return a < b === descending ? 1 : -1;
}
