import type { Json } from '../../wapi/json.js';
import type { ValueTest } from './value-test.js';

export type Filter =
  | ValueTest
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Filter[] }
  | { readonly kind: 'not'; readonly part: Filter };

export const ALWAYS: Filter = { kind: 'and', parts: [] };
export const NEVER: Filter = { kind: 'or', parts: [] };

/** Whether a filter has come out empty, so that every object matches it. */
export function isAlways(filter: Filter): boolean {
  return filter.kind === 'and' && filter.parts.length === 0;
}

export function isNever(filter: Filter): boolean {
  return filter.kind === 'or' && filter.parts.length === 0;
}

/** Folds what is constant, so that `isAlways` and `isNever` need only look at the top. */
export function combine(kind: 'and' | 'or', filters: readonly Filter[]): Filter {
  const deciding = filters.find(kind === 'and' ? isNever : isAlways);
  const parts = filters.flatMap((filter) => (filter.kind === kind ? filter.parts : filter));
  return deciding ?? (parts.length === 1 ? parts[0] : undefined) ?? { kind, parts };
}

export function negate(filter: Filter): Filter {
  if (filter.kind === 'not') return filter.part;
  if (isAlways(filter)) return NEVER;
  return isNever(filter) ? ALWAYS : { kind: 'not', part: filter };
}

export function testsIn(filter: Filter): ValueTest[] {
  if (filter.kind === 'test') return [filter];
  return filter.kind === 'not' ? testsIn(filter.part) : filter.parts.flatMap(testsIn);
}

/** Equal for filters that test the same. */
export function filterKey(filter: Filter): Json {
  if (filter.kind === 'test') return filter.key;
  return {
    [filter.kind]: filter.kind === 'not' ? filterKey(filter.part) : filter.parts.map(filterKey),
  };
}
