import type { Pausable } from '../../model/pausable.js';
import { addressSortKey } from '../text/addresses.js';
import type { Scalar } from './subject.js';

export type SortKey = string | number | null;

/** Short enough for the built-in sort to take a few milliseconds. */
const RUN_LENGTH = 4096;

/** Addresses sort as numbers and ahead of other text, which sorts without regard to case. */
export function sortKeyOf(value: Scalar | undefined): SortKey {
  if (typeof value !== 'string') return value === undefined ? null : Number(value);
  const address = /^\d+\.\d|:/.test(value) ? addressSortKey(value) : undefined;
  return address ?? `text ${value.toLowerCase()}`;
}

/** What is not set comes last, in either direction. */
export function compareKeys(left: SortKey, right: SortKey, isDescending: boolean): number {
  if (left === right) return 0;
  if (left === null || right === null) return left === null ? 1 : -1;
  const isLess = typeof left === typeof right ? left < right : typeof left === 'number';
  return isLess === isDescending ? 1 : -1;
}

/** One thing to sort by: the key of each row, and the direction. */
export interface SortColumn {
  readonly keyAt: (row: number) => SortKey;
  readonly isDescending: boolean;
}

/** The row numbers in order. It is a merge sort of our own because the built-in one cannot pause. */
export function* sortRows(length: number, columns: readonly SortColumn[]): Pausable<Uint32Array> {
  const keyed: { readonly keys: SortKey[]; readonly isDescending: boolean }[] = [];
  for (const { keyAt, isDescending } of columns) {
    const keys: SortKey[] = [];
    for (let row = 0; row < length; row++) {
      keys.push(keyAt(row));
      if (row % 256 === 255) yield;
    }
    keyed.push({ keys, isDescending });
  }
  const compare = (a: number, b: number): number => {
    for (const { keys, isDescending } of keyed) {
      const order = compareKeys(keys[a] ?? null, keys[b] ?? null, isDescending);
      if (order !== 0) return order;
    }
    return a - b;
  };

  let order = new Uint32Array(length).map((_, row) => row);
  for (let start = 0; start < length; start += RUN_LENGTH) {
    order.subarray(start, start + RUN_LENGTH).sort(compare);
    yield;
  }
  for (let width = RUN_LENGTH; width < length; width *= 2) {
    const merged = new Uint32Array(length);
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      for (let left = start, right = middle, at = start; at < end; at++) {
        const takesLeft =
          right >= end || (left < middle && compare(order[left] ?? 0, order[right] ?? 0) < 0);
        merged[at] = order[takesLeft ? left++ : right++] ?? 0;
        if (at % RUN_LENGTH === 0) yield;
      }
    }
    order = merged;
  }
  return order;
}

/** The first of `length` places at which `isReached`, which once true stays true; or `length`. */
export function firstPlace(length: number, isReached: (place: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isReached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
