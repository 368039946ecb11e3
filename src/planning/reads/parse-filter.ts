import { type FieldModel, fieldsNamed, type ObjectModel } from '../../model/model.js';
import type { Pausable } from '../../model/pausable.js';
import { ZONE_FIELD } from '../../model/tables/searches.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import {
  isJsonList,
  isJsonObject,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
  textOf,
} from '../../wapi/json.js';
import { normalizeText } from '../text/normalize-text.js';
import { existsTest, noneOfTest, oneOfTest, type OperandContext } from './equality-tests.js';
import { ALWAYS, combine, type Filter, negate, NEVER } from './filter.js';
import { containsTest, endsTests, regexTest } from './pattern-tests.js';
import { comparisonTest, withinTest } from './range-tests.js';
import { attributeSubject, fieldSubject, type Subject } from './subject.js';

/** Enough for an `or` of 1,000 branches with five operators in each. */
const MAX_TESTS = 5000;
const MAX_NESTING = 50;

/** How a name in a filter is read. Writes leave this out, and so take a name as it is given. */
export interface NameSpelling {
  /** The zone that a relation confines the list to. */
  readonly zone: string | undefined;
}

interface Parsed {
  readonly object: ObjectModel;
  /** Null where names are taken as they are given. */
  readonly zone: string | undefined | null;
  readonly filter: Filter;
}

/** One variable can be the filter of a thousand aliases or rows, and a write reads its own twice. */
const lastParsed = new WeakMap<object, Parsed>();

/** A `where` input as a filter. Throws for whatever is wrong with it, before the grid is asked. */
export function* parsingFilter(
  object: ObjectModel,
  where: Json | undefined,
  names?: NameSpelling,
): Pausable<Filter> {
  if (!isJsonObject(where)) return ALWAYS;
  const zone = names ? names.zone : null;
  const last = lastParsed.get(where);
  if (last?.object === object && last.zone === zone) return last.filter;
  if (countOperators(object, where, 0) > MAX_TESTS) {
    throw tooLarge(`has more than ${MAX_TESTS} operators`);
  }
  const filter = yield* parseWithin(object, where, zone);
  lastParsed.set(where, { object, zone, filter });
  return filter;
}

/** It costs little beside parsing, so a filter that is too large is refused before any is built. */
function countOperators(object: ObjectModel, input: Json | undefined, depth: number): number {
  if (depth > MAX_NESTING) throw tooLarge(`is nested more than ${MAX_NESTING} deep`);
  let count = 0;
  const members = objectOf(input);
  for (const name in members) {
    const value = members[name];
    const field = object.fieldsByName.get(name);
    // An attribute's filter has its name beside the operators.
    const others = field?.value.kind === 'extattrs' ? 1 : 0;
    for (const part of isJsonList(value) ? value : [value]) {
      count += field
        ? Object.keys(objectOf(part)).length - others
        : countOperators(object, part, depth + 1);
    }
  }
  return count;
}

function* parseWithin(
  object: ObjectModel,
  input: Json | undefined,
  outerZone: Parsed['zone'],
): Pausable<Filter> {
  const given = givenMembers(input, '"where"');
  const zone = outerZone === null ? null : (zoneNamedIn(object, given) ?? outerZone);
  const context = { object, zone: zone ?? undefined };
  const parts: Filter[] = [];
  // In the model's order, so that the order of a list does not depend on how `where` was sent.
  for (const field of fieldsNamed(object, Object.keys(given))) {
    for (const [subject, operators] of subjectsOf(object, field, given[field.name])) {
      parts.push(...subjectTests(context, subject, givenMembers(operators, subject.label)));
      yield;
    }
  }
  for (const word of ['and', 'or', 'not'] as const) {
    if (given[word] === undefined || object.fieldsByName.has(word)) continue;
    const nested: Filter[] = [];
    for (const each of word === 'not' ? [given.not] : listOf(given[word])) {
      nested.push(yield* parseWithin(object, each, zone));
      yield;
    }
    parts.push(word === 'not' ? negate(combine('and', nested)) : combine(word, nested));
  }
  return combine('and', parts);
}

function tooLarge(how: string): GatewayError {
  return new GatewayError('LIMIT_EXCEEDED', `"where" ${how}; use "in" for a list of values.`);
}

function zoneNamedIn(object: ObjectModel, where: JsonObject): string | undefined {
  const field = object.fieldsByWapiName.get(ZONE_FIELD);
  const zone = field && textOf(objectOf(where[field.name]).eq);
  return zone ? normalizeText(zone, field.format) : undefined;
}

function subjectsOf(
  object: ObjectModel,
  field: FieldModel,
  input: Json | undefined,
): (readonly [Subject, Json | undefined])[] {
  if (input === undefined) return [];
  if (field.value.kind !== 'extattrs') return [[fieldSubject(object, field), input]];
  return listOf(input).map((filter) => {
    const { name, ...operators } = objectOf(filter);
    return [attributeSubject(object, name), operators];
  });
}

function givenMembers(input: Json | undefined, label: string): JsonObject {
  const members = objectOf(input);
  for (const name in members) {
    if (members[name] !== null) continue;
    throw badInput(
      `"${name}" of ${label} is null, which matches nothing; give a value or leave it out. To find what is not set, use "exists: false".`,
    );
  }
  return members;
}

type OperatorTest = (context: OperandContext, subject: Subject, operand: Json) => Filter;

const withText =
  (test: (subject: Subject, text: string) => Filter): OperatorTest =>
  (_context, subject, operand) =>
    test(subject, textOf(operand) ?? '');

/** Of two tests that need the same search key, the grid gets the earlier. */
const OPERATORS: readonly (readonly [string, OperatorTest])[] = [
  ['contains', withText((subject, part) => containsTest(subject, part, false))],
  ['eq', (context, subject, operand) => oneOf(context, subject, [operand])],
  ['in', (context, subject, operands) => oneOf(context, subject, listOf(operands))],
  ['neq', (context, subject, operand) => noneOf(context, subject, [operand])],
  ['notIn', (context, subject, operands) => noneOf(context, subject, listOf(operands))],
  ['iEq', (context, subject, operand) => oneOfTest(context, subject, [operand], ':')],
  ['regex', withText((subject, pattern) => regexTest(subject, pattern, false))],
  ['iRegex', withText((subject, pattern) => regexTest(subject, pattern, true))],
  ['iContains', withText((subject, part) => containsTest(subject, part, true))],
  ...(['gte', 'lte', 'gt', 'lt'] as const).map((comparison): [string, OperatorTest] => [
    comparison,
    (_context, subject, bound) => comparisonTest(subject, comparison, bound),
  ]),
  ['within', withText((subject, network) => withinTest(subject, network) ?? NEVER)],
  [
    'exists',
    (_context, subject, wanted) => (wanted ? existsTest(subject) : negate(existsTest(subject))),
  ],
];

function subjectTests(context: OperandContext, subject: Subject, given: JsonObject): Filter[] {
  if (Object.values(given).every((operand) => operand === undefined)) {
    throw badInput(`The filter on ${subject.label} has no operand; was a variable not supplied?`);
  }
  const tests: Filter[] = endsTests(subject, textOf(given.startsWith), textOf(given.endsWith));
  for (const [operator, test] of OPERATORS) {
    const operand = given[operator];
    if (operand !== undefined) tests.push(test(context, subject, operand));
  }
  return tests;
}

function oneOf(context: OperandContext, subject: Subject, operands: readonly Json[]): Filter {
  return operands.length > 0 ? oneOfTest(context, subject, operands) : NEVER;
}

function noneOf(context: OperandContext, subject: Subject, operands: readonly Json[]): Filter {
  if (operands.length === 0) return ALWAYS;
  const test = noneOfTest(context, subject, operands);
  const isForGrid = subject.heldIn === undefined || subject.rule.isMatchedByGrid;
  return isForGrid && !test.isExact ? negate(oneOf(context, subject, operands)) : test;
}
