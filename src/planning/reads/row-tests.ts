import type { Pausable } from '../../model/pausable.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import type { Budget } from '../budget.js';
import { type Filter, testsIn } from './filter.js';
import type { Subject } from './subject.js';
import type { Condition, Matcher, ValueTest } from './value-test.js';

/** Compiling a test is as much work as making it on this many rows. */
const COMPILING_COST = 20;

/** Lists whose `where` is one variable have the very same tests. No matcher outlives its operation. */
const compiledByBudget = new WeakMap<Budget, WeakMap<ValueTest, Matcher | undefined>>();

/** The refs of the objects that the grid finds for a condition. */
export type RefFinder = (condition: Condition) => Promise<ReadonlySet<string>>;

export interface RowTest {
  /** The work of testing one row. */
  readonly cost: number;
  passes(row: JsonObject): boolean;
}

/**
 * The tests that the gateway makes of a list's rows. One that it cannot make by itself, as of a
 * field that the grid searches but does not send, it answers from a search of its own.
 */
export class RowTests {
  static readonly NONE = new RowTests(new Map());

  /** What must be read of each row. */
  readonly subjects: readonly Subject[];

  private constructor(private readonly matchers: ReadonlyMap<ValueTest, Matcher>) {
    const subjects = [...this.matchers.keys()].map(
      ({ subject }) => [subject.key, subject] as const,
    );
    this.subjects = [...new Map(subjects).values()];
  }

  static *compiling(tests: readonly ValueTest[], budget: Budget): Pausable<RowTests> {
    budget.spendPlanning(costOf(tests) * COMPILING_COST);
    if (tests.length === 0) return RowTests.NONE;
    const compiled = compiledByBudget.get(budget) ?? new WeakMap<ValueTest, Matcher | undefined>();
    compiledByBudget.set(budget, compiled);
    const matchers = new Map<ValueTest, Matcher>();
    for (const test of tests) {
      const matcher = compiled.has(test) ? compiled.get(test) : ownMatcher(test);
      compiled.set(test, matcher);
      if (matcher) matchers.set(test, matcher);
      yield;
    }
    return new RowTests(matchers);
  }

  async of(filter: Filter, budget: Budget, findRefs: RefFinder): Promise<RowTest> {
    const tests = testsIn(filter);
    budget.spendPlanning(2 * tests.length);
    const asked = tests
      .filter((test) => !this.matchers.has(test))
      .map(async (test) => [test, await Promise.all(test.conditions.map(findRefs))] as const);
    const found = new Map(await Promise.all(asked));

    const passes = (part: Filter, row: JsonObject): boolean => {
      switch (part.kind) {
        case 'and':
          return part.parts.every((each) => passes(each, row));
        case 'or':
          return part.parts.some((each) => passes(each, row));
        case 'not':
          return !passes(part.part, row);
        case 'test':
          return (
            this.matchers.get(part)?.(part.subject.valuesIn(row)) ??
            found.get(part)?.every((refs) => refs.has(refIn(row) ?? '')) ??
            false
          );
      }
    };
    return {
      cost: costOf(tests),
      passes: (row) => passes(filter, row),
    };
  }
}

function costOf(tests: readonly ValueTest[]): number {
  return tests.reduce((sum, test) => sum + test.cost, 1);
}

/** Undefined where the grid has to be asked. */
function ownMatcher(test: ValueTest): Matcher | undefined {
  const { subject, isExact } = test;
  if (isExact && (subject.heldIn === undefined || subject.rule.isMatchedByGrid)) return undefined;
  if (subject.heldIn === undefined) {
    throw badInput(
      `The grid searches by ${subject.label} but does not send it, so it takes only the operators that its description names.`,
    );
  }
  try {
    return test.matcher();
  } catch (error) {
    // The grid's own regular expressions may know what RE2 does not.
    if (isExact && error instanceof GatewayError) return undefined;
    throw error;
  }
}
