import { textsOf, type JsonObject } from '../json.js';

/** One object. A change makes a new row with the same `order`. */
export interface Row {
  readonly type: string;
  /** The row's place in answers, which it keeps for life. */
  readonly order: number;
  /** The base64 part of the ref. */
  readonly id: string;
  readonly ref: string;
  /** Names that begin with `_` are the simulator's own, and in no schema. */
  readonly data: JsonObject;
  /** The store's generation when the object was created. */
  readonly createdIn: number;
}

/** The keys under which a row can be looked up. The function itself names the index. */
export type Index = (data: JsonObject) => readonly string[];

const fieldIndexes = new Map<string, Index>();

export function fieldIndex(field: string): Index {
  const index = fieldIndexes.get(field) ?? ((data) => textsOf(data[field]));
  fieldIndexes.set(field, index);
  return index;
}

/** Where the first row after `order` stands in a sorted list. */
export function positionAfter(rows: readonly Row[], order: number): number {
  let low = 0;
  let high = rows.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((rows[middle]?.order ?? Infinity) <= order) low = middle + 1;
    else high = middle;
  }
  return low;
}

function insertSorted(rows: Row[], row: Row): void {
  const position = positionAfter(rows, row.order);
  if (rows[position - 1] !== row) rows.splice(position, 0, row);
}

function removeSorted(rows: Row[], row: Row): void {
  const position = positionAfter(rows, row.order) - 1;
  if (rows[position] === row) rows.splice(position, 1);
}

type Buckets = Map<string, Row[]>;

function addTo(buckets: Buckets, index: Index, row: Row): void {
  for (const key of index(row.data)) {
    const bucket = buckets.get(key);
    if (bucket) insertSorted(bucket, row);
    else buckets.set(key, [row]);
  }
}

/**
 * The rows of one type. Every list that it hands out is sorted by `order`, so that a page starts
 * with a binary search, and is live: copy it before writing in a loop. An index is built when it is
 * first used and kept up from then on.
 */
export class Table {
  private readonly sorted: Row[] = [];
  private readonly ids = new Map<string, Row>();
  private readonly indexes = new Map<Index, Buckets>();
  private serial = 0;

  get rows(): readonly Row[] {
    return this.sorted;
  }

  /** Never given twice, not even after a rollback. */
  nextSerial(): number {
    return this.serial++;
  }

  byId(id: string): Row | undefined {
    return this.ids.get(id);
  }

  /** What has become of a row since it was read. */
  latest(row: Row): Row | undefined {
    const found = this.sorted[positionAfter(this.sorted, row.order) - 1];
    return found?.order === row.order ? found : undefined;
  }

  lookup(index: Index, key: string): readonly Row[] {
    return this.bucketsOf(index).get(key) ?? [];
  }

  where(field: string, value: string): readonly Row[] {
    return this.lookup(fieldIndex(field), value);
  }

  keys(index: Index): Iterable<string> {
    return this.bucketsOf(index).keys();
  }

  add(row: Row): void {
    insertSorted(this.sorted, row);
    this.ids.set(row.id, row);
    for (const [index, buckets] of this.indexes) addTo(buckets, index, row);
  }

  remove(row: Row): void {
    removeSorted(this.sorted, row);
    this.ids.delete(row.id);
    for (const [index, buckets] of this.indexes) {
      for (const key of index(row.data)) {
        const bucket = buckets.get(key) ?? [];
        removeSorted(bucket, row);
        if (bucket.length === 0) buckets.delete(key);
      }
    }
  }

  private bucketsOf(index: Index): Buckets {
    let buckets = this.indexes.get(index);
    if (!buckets) {
      buckets = new Map();
      for (const row of this.sorted) addTo(buckets, index, row);
      this.indexes.set(index, buckets);
    }
    return buckets;
  }
}
