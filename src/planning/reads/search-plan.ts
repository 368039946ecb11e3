import { EXCLUSIVE_TERMS } from '../../model/tables/searches.js';
import type { Search, Term } from '../../wapi/batching/read.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { Json } from '../../wapi/json.js';
import { ALWAYS, combine, type Filter, isAlways, isNever, NEVER, testsIn } from './filter.js';
import type { Condition, ValueTest } from './value-test.js';

export type { Condition };

/** More would make a URL too long, so the gateway tests the others. */
const MAX_TERMS = 50;
/** An `or` becomes searches only while the searches times its operators stay under this. */
const MAX_EXPANSION = 20_000;

/** One search, and what the gateway still has to test of the rows that it finds. */
export interface Branch {
  readonly search: Search;
  readonly rest: Filter;
}

/** WAPI has no OR, so a filter becomes branches, and the answer is their union. */
export interface SearchPlan {
  readonly branches: readonly Branch[];
  /** Whether one object can be found by several branches. */
  readonly mayOverlap: boolean;
  /** Every test that is in some branch's `rest`. */
  readonly tested: readonly ValueTest[];
}

/** One way to match a filter. Its conditions may still hold several values each. */
interface Alternative {
  readonly conditions: ReadonlyMap<string, Condition>;
  readonly rest: Filter;
}

export function exactly(key: string, value: Json): Condition {
  return { key, values: [value], mayOverlap: false };
}

/** A filter with conditions before it that are in the grid's terms, such as a relation's keys. */
export function withConditions(conditions: readonly Condition[], filter: Filter): Filter {
  if (conditions.length === 0) return filter;
  const tests = conditions.map((condition): Filter => {
    const { key, values } = condition;
    if (values.length === 0) return NEVER;
    const subject = { key, label: key, field: undefined, rule: {}, isList: true };
    return {
      kind: 'test',
      subject: { ...subject, heldIn: undefined, valuesIn: () => [] },
      key: [key, values],
      conditions: [condition],
      isExact: true,
      cost: 1,
      matcher: () => () => false,
    };
  });
  return combine('and', [...tests, filter]);
}

/**
 * Gives the grid all of a filter that it can serve, and leaves the rest to the gateway.
 *
 * `not` always stays here: whether a grid's "!" matches a field that is not set is unknown.
 */
export function planFilter(filter: Filter, maxSearches: number): SearchPlan {
  const tested = new Set<Filter>();

  const alternativesOf = (whole: Filter, outer: Alternative, room: number): Alternative[] => {
    const parts = whole.kind === 'and' ? whole.parts : [whole];
    const conditions = new Map(outer.conditions);
    const rest: Filter[] = [];
    for (const part of parts.toSorted((a, b) => Number(isExclusive(b)) - Number(isExclusive(a)))) {
      if (part.kind === 'or') continue;
      if (part.kind !== 'test' || !addConditions(conditions, part)) rest.push(part);
    }

    const choices: (readonly Filter[])[] = [];
    let searches = combinationsOf([...conditions.values()]);
    for (const part of parts) {
      if (part.kind !== 'or') continue;
      const fits = searches * searchesFor(part) <= room;
      if (fits && narrows(part) && searches * testsIn(part).length <= MAX_EXPANSION) {
        searches *= searchesFor(part);
        choices.push(part.parts);
      } else {
        rest.push(part);
      }
    }

    for (const part of rest) tested.add(part);
    const all: Filter =
      rest.length > 0 ? { kind: 'and', parts: [outer.rest, ...rest] } : outer.rest;
    let alternatives: Alternative[] = [{ conditions, rest: all }];
    for (const choice of choices) {
      alternatives = alternatives.flatMap((each) =>
        choice.flatMap((part) => alternativesOf(part, each, room)),
      );
    }
    return alternatives;
  };

  const alternatives = isNever(filter)
    ? []
    : alternativesOf(filter, { conditions: new Map(), rest: ALWAYS }, maxSearches);
  return {
    branches: alternatives.flatMap(({ conditions, rest }) =>
      searchesOf([...conditions.values()], maxSearches).map((search) => ({ search, rest })),
    ),
    mayOverlap:
      alternatives.length > 1 ||
      alternatives.some(({ conditions }) =>
        [...conditions.values()].some(
          (each) => each.mayOverlap && distinct(each.values).length > 1,
        ),
      ),
    tested: [...tested].flatMap(testsIn),
  };
}

/** Whether the grid's answers, one after another, are the list. */
export function isPlain({ branches, mayOverlap }: SearchPlan): boolean {
  return !mayOverlap && branches.every(({ rest }) => isAlways(rest));
}

/**
 * Adds what it can of a test to a search, and tells whether that settles the test. Whether a grid
 * ANDs or ORs a repeated argument is unknown, so each key is used once.
 */
function addConditions(conditions: Map<string, Condition>, test: ValueTest): boolean {
  let isSettled = test.isExact;
  for (const condition of test.conditions) {
    const held = conditions.get(condition.key);
    if (held) {
      isSettled &&= held.values.length === 1 && condition.values.includes(held.values[0] ?? null);
    } else if (
      conditions.size < MAX_TERMS &&
      [...conditions.keys()].every((key) => goTogether(key, condition.key))
    ) {
      conditions.set(condition.key, condition);
    } else {
      isSettled = false;
    }
  }
  return isSettled;
}

export function goTogether(one: string, other: string): boolean {
  const allows = (key: string, beside: string): boolean =>
    EXCLUSIVE_TERMS.get(key)?.includes(beside) ?? true;
  return allows(one, other) && allows(other, one);
}

function isExclusive(filter: Filter): boolean {
  return filter.kind === 'test' && EXCLUSIVE_TERMS.has(filter.subject.key);
}

/** Whether the grid can leave out anything for a filter, whichever way it is matched. */
function narrows(filter: Filter): boolean {
  if (filter.kind === 'test') return filter.conditions.length > 0;
  if (filter.kind === 'not') return false;
  return filter.kind === 'and' ? filter.parts.some(narrows) : filter.parts.every(narrows);
}

/** At most this many searches serve a filter. */
function searchesFor(filter: Filter): number {
  if (filter.kind === 'test') return combinationsOf(filter.conditions);
  if (filter.kind === 'not') return 1;
  const counts = filter.parts.map(searchesFor);
  return filter.kind === 'and'
    ? counts.reduce((product, count) => product * count, 1)
    : counts.reduce((sum, count) => sum + count, 0);
}

function combinationsOf(conditions: readonly Condition[]): number {
  return conditions.reduce(
    (product, { values, given }) => product * Math.min(distinct(values).length, given ?? Infinity),
    1,
  );
}

/** One search for each combination of the conditions' values. */
export function searchesOf(conditions: readonly Condition[], maxSearches: number): Search[] {
  const lists = conditions.map(({ key, values }) =>
    distinct(values).map((value): Term => [key, value]),
  );
  const spellings = lists.reduce((product, terms) => product * terms.length, 1);
  if (combinationsOf(conditions) > maxSearches || spellings > 4 * maxSearches) {
    throw new GatewayError(
      'LIMIT_EXCEEDED',
      `The "in" lists of one filter make more than ${maxSearches} combinations (MAX_IN_VALUES).`,
    );
  }
  let searches: Search[] = [[]];
  for (const terms of lists) {
    searches = searches.flatMap((search) => terms.map((term) => [...search, term]));
  }
  return searches;
}

function distinct(values: readonly Json[]): readonly Json[] {
  if (values.length === 1) return values;
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}
