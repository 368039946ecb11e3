import type { Search, Term } from '../../wapi/batching/read.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { Json } from '../../wapi/json.js';

/** A search key that must match one of some values. */
export interface Condition {
  readonly key: string;
  readonly values: readonly Json[];
  /** Whether one object can match several of the values. */
  readonly mayOverlap: boolean;
}

/** The objects that all of these searches find. Nearly always there is just one search. */
export type Branch = readonly Search[];

/** WAPI has no OR, so a filter becomes branches, and the answer is their union. */
export interface SearchPlan {
  readonly branches: readonly Branch[];
  readonly mayOverlap: boolean;
}

export function exactly(key: string, value: Json): Condition {
  return { key, values: [value], mayOverlap: false };
}

export function planSearch(conditions: readonly Condition[], maxBranches: number): SearchPlan {
  if (conditions.some(({ values }) => values.length === 0)) {
    return { branches: [], mayOverlap: false };
  }
  let termLists: Term[][] = [[]];
  let mayOverlap = false;
  for (const condition of conditions) {
    const values = distinct(condition.values);
    if (termLists.length * values.length > maxBranches) {
      throw new GatewayError(
        'LIMIT_EXCEEDED',
        `The "in" lists of one filter make more than ${maxBranches} combinations (MAX_IN_VALUES).`,
      );
    }
    mayOverlap ||= condition.mayOverlap && values.length > 1;
    termLists = termLists.flatMap((terms) =>
      values.map((value): Term[] => [...terms, [condition.key, value]]),
    );
  }
  return { branches: termLists.map(toBranch), mayOverlap };
}

/** Whether a grid ANDs or ORs a repeated argument is unknown, so each goes in a search of its own. */
function toBranch(terms: readonly Term[]): Branch {
  const first = new Map<string, Json>();
  const repeats: Term[] = [];
  for (const [key, value] of terms) {
    if (!first.has(key)) first.set(key, value);
    else if (first.get(key) !== value) repeats.push([key, value]);
  }
  return [[...first], ...repeats.map((repeat) => [...new Map([...first, repeat])])];
}

function distinct(values: readonly Json[]): readonly Json[] {
  if (values.length === 1) return values;
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}
