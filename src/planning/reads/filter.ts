import type { FieldModel, ObjectModel } from '../../model/model.js';
import { ZONE_FIELD } from '../../model/tables/searches.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { normalizeText } from '../text/normalize-text.js';
import { existsTest, noneOfTest, oneOfTest, type OperandContext } from './equality-tests.js';
import { containsTest, endsTests, regexTest } from './pattern-tests.js';
import { comparisonTest, withinTest } from './range-tests.js';
import { attributeSubject, fieldSubject, type Subject } from './subject.js';
import type { ValueTest } from './value-test.js';

/** Enough for an `or` of 1,000 branches with five operators in each. */
const MAX_TESTS = 5000;
const MAX_NESTING = 50;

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

function negate(filter: Filter): Filter {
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

/** How a name in a filter is read. Writes leave this out, and so take a name as it is given. */
export interface NameSpelling {
  /** The zone that a relation confines the list to. */
  readonly zone: string | undefined;
}

/** A `where` input as a filter. Throws for whatever is wrong with it, before the grid is asked. */
export function parseFilter(
  object: ObjectModel,
  where: Json | undefined,
  names?: NameSpelling,
): Filter {
  let tests = 0;
  const parse = (input: Json | undefined, depth: number, outerZone: string | undefined): Filter => {
    if (depth > MAX_NESTING) throw tooLarge(`is nested more than ${MAX_NESTING} deep`);
    const given = givenMembers(input, '"where"');
    const zone = names && (zoneNamedIn(object, given) ?? outerZone);
    const parts: Filter[] = [];
    // In the model's order, so that the order of a list does not depend on how `where` was sent.
    for (const field of object.fields) {
      if (!Object.hasOwn(given, field.name)) continue;
      for (const [subject, operators] of subjectsOf(object, field, given[field.name])) {
        const members = givenMembers(operators, subject.label);
        if ((tests += Object.keys(members).length) > MAX_TESTS) {
          throw tooLarge(`has more than ${MAX_TESTS} operators`);
        }
        parts.push(...subjectTests({ object, zone }, subject, members));
      }
    }
    const nested = (each: Json | undefined): Filter => parse(each, depth + 1, zone);
    for (const word of ['and', 'or', 'not'] as const) {
      if (given[word] === undefined || object.fieldsByName.has(word)) continue;
      parts.push(
        word === 'not' ? negate(nested(given.not)) : combine(word, listOf(given[word]).map(nested)),
      );
    }
    return combine('and', parts);
  };
  return where === undefined || where === null ? ALWAYS : parse(where, 0, names?.zone);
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

function subjectTests(context: OperandContext, subject: Subject, given: JsonObject): Filter[] {
  if (Object.values(given).every((operand) => operand === undefined)) {
    throw badInput(`The filter on ${subject.label} has no operand; was a variable not supplied?`);
  }
  const text = (operator: string): string | undefined => textOf(given[operator]);
  const oneOf = (operands: readonly Json[]): Filter =>
    operands.length > 0 ? oneOfTest(context, subject, operands) : NEVER;
  const noneOf = (operands: readonly Json[]): Filter => {
    if (operands.length === 0) return ALWAYS;
    const test = noneOfTest(context, subject, operands);
    const isForGrid = subject.heldIn === undefined || subject.rule.isMatchedByGrid;
    return isForGrid && !test.isExact ? negate(oneOf(operands)) : test;
  };

  // Of two tests that need the same search key, the grid gets the earlier.
  return [
    ...endsTests(subject, text('startsWith'), text('endsWith')),
    ...ifGiven(text('contains'), (part) => containsTest(subject, part, false)),
    ...ifGiven(given.eq, (operand) => oneOf([operand])),
    ...ifGiven(given.in, (operands) => oneOf(listOf(operands))),
    ...ifGiven(given.neq, (operand) => noneOf([operand])),
    ...ifGiven(given.notIn, (operands) => noneOf(listOf(operands))),
    ...ifGiven(given.iEq, (operand) => oneOfTest(context, subject, [operand], ':')),
    ...ifGiven(text('regex'), (pattern) => regexTest(subject, pattern, false)),
    ...ifGiven(text('iRegex'), (pattern) => regexTest(subject, pattern, true)),
    ...ifGiven(text('iContains'), (part) => containsTest(subject, part, true)),
    ...(['gte', 'lte', 'gt', 'lt'] as const).flatMap((comparison) =>
      ifGiven(given[comparison], (bound) => comparisonTest(subject, comparison, bound)),
    ),
    ...ifGiven(text('within'), (network) => withinTest(subject, network) ?? NEVER),
    ...ifGiven(given.exists, (wanted) =>
      wanted ? existsTest(subject) : negate(existsTest(subject)),
    ),
  ];
}

function ifGiven<Operand>(
  operand: Operand | undefined,
  test: (given: Operand) => Filter,
): Filter[] {
  return operand === undefined ? [] : [test(operand)];
}
