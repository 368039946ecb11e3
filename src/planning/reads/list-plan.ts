import type { Model, ObjectModel } from '../../model/model.js';
import type { Pausable } from '../../model/pausable.js';
import { UNSUPPORTED_TYPE } from '../../model/tables/quirks.js';
import { ZONE_FIELD } from '../../model/tables/searches.js';
import type { Search } from '../../wapi/batching/read.js';
import { badInput } from '../../wapi/gateway-error.js';
import { isJsonList, isJsonObject, type Json, type JsonObject, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { isAllowed } from '../authorize.js';
import type { Access } from '../operation.js';
import type { RunningOperation } from '../running-operation.js';
import { spanOf } from '../text/addresses.js';
import { decodeCursor, digest, type Position } from './cursor.js';
import { type Filter, filterKey, testsIn } from './filter.js';
import { type Ordering, orderingsOf } from './list-arguments.js';
import { keyFieldsOf } from './matches.js';
import { parsingFilter } from './parse-filter.js';
import { spanTest } from './range-tests.js';
import { RowTests } from './row-tests.js';
import {
  type Condition,
  planFilter,
  type SearchPlan,
  searchesOf,
  withConditions,
} from './search-plan.js';
import { fieldSubject, type Subject } from './subject.js';

// The work of planning, in the budget's units.
const CHARACTER_COST = 0.1;
const OPERAND_COST = 40;
const SEARCH_COST = 40;

/** A check of rows that is no part of the caller's filter. What fails it leaves no trace. */
export interface Visibility {
  readonly subjects: readonly Subject[];
  /** Equal for checks that pass the same rows; undefined if that cannot be told. */
  readonly key: string | undefined;
  /** Whether the caller's rights are likely to hide rows, which they must not be able to count. */
  readonly isSecret: boolean;
  readonly passes: (row: JsonObject) => boolean;
}

/** Which objects a list has, and in what order. */
export class ListPlan {
  readonly keyFields: readonly string[];
  readonly visibility: Visibility | undefined;
  private knownMatchesKey: Json | undefined;
  private knownDigest: string | undefined;

  private constructor(
    private readonly operation: RunningOperation,
    readonly object: ObjectModel,
    within: readonly Condition[],
    private readonly filter: Filter,
    readonly searches: SearchPlan,
    readonly tests: RowTests,
    readonly orderBy: readonly Ordering[],
  ) {
    this.keyFields = keyFieldsOf(object);
    this.visibility = readableRows(operation, object) ?? rowsInBounds(object, within);
  }

  /** `within` holds the keys of the relation that leads to the list. */
  static async of(
    operation: RunningOperation,
    object: ObjectModel,
    { where, orderBy }: JsonObject,
    within: readonly Condition[],
  ): Promise<ListPlan> {
    const { budget } = operation;
    function* planning(): Pausable<ListPlan> {
      budget.check();
      const zone = textOf(within.find(({ key }) => key === ZONE_FIELD)?.values[0]);
      const orderings = orderingsOf(object, orderBy);
      const filter = withConditions(within, yield* parsingFilter(object, where, { zone }));
      const searches = planFilter(filter, budget.limits.maxInValues);
      budget.spendPlanning(searches.branches.length * SEARCH_COST);
      const tests = yield* RowTests.compiling(searches.tested, budget);
      return new ListPlan(operation, object, within, filter, searches, tests, orderings);
    }
    // The lists of one level all pay before the first is planned, so too many are refused unbuilt.
    budget.spendPlanning(costOfFilter(where));
    return budget.pacer.run(planning());
  }

  /** Equal for lists that have the same objects, in whatever order. */
  get matchesKey(): Json {
    const { branches, tested } = this.searches;
    return (this.knownMatchesKey ??= [
      branches.map(({ search }) => [search]),
      ...(tested.length > 0 ? [filterKey(this.filter)] : []),
    ]);
  }

  /** What a cursor holds to show which list it is of. */
  get digest(): string {
    const [searches = [], ...filter] = [this.matchesKey].flat();
    return (this.knownDigest ??= this.digestWith(searches, filter));
  }

  positionOf(argument: string, cursor: Json | undefined): Position | undefined {
    if (typeof cursor !== 'string') return undefined;
    return decodeCursor(argument, cursor, (listDigest, { keys }) => {
      if (keys === undefined) return this.orderBy.length === 0 && listDigest === this.digest;
      return listDigest === this.digest || listDigest === this.digestOfIntersections();
    });
  }

  /** Throws if the list is empty for a reason that the caller would want to be told. */
  explainEmpty(): void {
    for (const part of this.filter.kind === 'and' ? this.filter.parts : [this.filter]) {
      if (part.kind === 'test' && part.doubt !== undefined) throw badInput(part.doubt);
    }
  }

  private digestWith(searches: Json, rest: readonly Json[]): string {
    const order = this.orderBy.map(({ subject, isDescending }) => [
      subject.field?.name ?? subject.key,
      isDescending,
    ]);
    return digest([this.object.wapiType, searches, order, ...rest]);
  }

  /** Cursors of 0.1.0 name a filter that uses a key twice by searches that were intersected. */
  private digestOfIntersections(): string | undefined {
    const tests = this.filter.kind === 'and' ? this.filter.parts : [this.filter];
    if (!tests.every((test) => test.kind === 'test' && test.isExact)) return undefined;
    const conditions = tests.flatMap(testsIn).flatMap((test) => test.conditions);
    if (conditions.length > 20) return undefined;
    const intersected = (terms: Search): Search[] => {
      const first = new Map<string, Json>();
      const repeats = terms.filter(([key, value]) => {
        if (!first.has(key)) first.set(key, value);
        return first.get(key) !== value;
      });
      return [[...first], ...repeats.map((repeat) => [...new Map([...first, repeat])])];
    };
    const { maxInValues } = this.operation.budget.limits;
    return this.digestWith(searchesOf(conditions, maxInValues).map(intersected), []);
  }
}

const parsingCosts = new WeakMap<object, number>();

/** What a list's `where` takes to plan. One variable may be the filter of thousands of lists. */
function costOfFilter(where: Json | undefined): number {
  if (!isJsonObject(where)) return 0;
  const cost = parsingCosts.get(where) ?? parsingCost(where);
  parsingCosts.set(where, cost);
  return cost;
}

function parsingCost(input: Json | undefined): number {
  if (typeof input === 'string') return OPERAND_COST + input.length * CHARACTER_COST;
  if (typeof input !== 'object' || input === null) return OPERAND_COST;
  const members: readonly (Json | undefined)[] = isJsonList(input) ? input : Object.values(input);
  return members.reduce<number>((sum, member) => sum + parsingCost(member), 5);
}

/** A listing of other objects leaves out those that the caller may not read. */
function readableRows(operation: RunningOperation, object: ObjectModel): Visibility | undefined {
  const { model } = operation;
  const { access } = operation.options;
  const { rowTypeField } = object;
  if (object !== model.search && rowTypeField === undefined) return undefined;
  const field = object.fieldsByWapiName.get(rowTypeField ?? '');
  const mayRead = (type: string | undefined): boolean =>
    type === UNSUPPORTED_TYPE || (type !== undefined && isAllowed(model, access, 'read', type));
  return {
    subjects: field ? [fieldSubject(object, field)] : [],
    key: access.key,
    isSecret: model.hidesTypes || !readsEveryType(model, access),
    passes: (row) =>
      mayRead(rowTypeField === undefined ? parseRefIn(row)?.type : textOf(row[rowTypeField])),
  };
}

const readersOfAll = new WeakMap<Access, { readonly model: Model; readonly readsAll: boolean }>();

function readsEveryType(model: Model, access: Access): boolean {
  let known = readersOfAll.get(access);
  if (known?.model !== model) {
    known = {
      model,
      readsAll: [...model.objects.keys()].every((type) => isAllowed(model, access, 'read', type)),
    };
    readersOfAll.set(access, known);
  }
  return known.readsAll;
}

/** A host with several addresses can meet a relation's lower bound with one and its upper with another. */
function rowsInBounds(object: ObjectModel, within: readonly Condition[]): Visibility | undefined {
  const [lower, upper] = ['>', '<'].map((sign) => within.find(({ key }) => key.endsWith(sign)));
  const field = lower && object.fieldsByWapiName.get(lower.key.slice(0, -1));
  const subject = field && fieldSubject(object, field);
  if (!subject?.isList || !subject.heldIn) return undefined;
  const [from, to] = [lower, upper].map((bound) => spanOf(textOf(bound?.values[0]) ?? ''));
  if (!from || !to) return undefined;
  const isInside = spanTest(subject, { ...from, last: to.last }).matcher();
  const passes = (row: JsonObject): boolean => isInside(subject.valuesIn(row));
  return { subjects: [subject], key: 'in bounds', isSecret: false, passes };
}
