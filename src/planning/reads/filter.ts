import type { FieldModel, ObjectModel } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type Json, listOf, objectOf } from '../../wapi/json.js';
import { spellingsOf } from '../text/dns-names.js';
import { normalizeText } from '../text/normalize-text.js';
import { encodeValue } from '../writes/encode-input.js';
import { literalPattern } from './literal-pattern.js';
import { type Condition, exactly } from './search-plan.js';

/** Each operator with the WAPI modifiers that it needs. */
export const OPERATORS = {
  eq: '',
  in: '',
  neq: '!',
  iEq: ':',
  regex: '~',
  iRegex: ':~',
  contains: '~',
  startsWith: '~',
  endsWith: '~',
  gte: '>',
  lte: '<',
} as const;

export type Operator = keyof typeof OPERATORS;

const OPERATOR_ENTRIES = Object.entries(OPERATORS);

/** What a set of operators applies to: a field, or an attribute, which has no model. */
interface Subject {
  readonly key: string;
  readonly label: string;
  readonly field?: FieldModel;
}

export function conditionsOf(object: ObjectModel, where: Json | undefined): Condition[] {
  return givenEntries(where, 'where').flatMap(([name, operators]) => {
    const field = object.fieldsByName.get(name);
    if (!field || field.value.kind === 'extattrs') return attributeConditions(operators);
    return subjectConditions({ key: field.wapiName, label: name, field }, operators);
  });
}

export function attributeConditions(filters: Json): Condition[] {
  return listOf(filters).flatMap((filter) => {
    const { name, ...operators } = objectOf(filter);
    // The grid would read such an ending as a modifier.
    if (typeof name !== 'string' || !/[^!:~<>]$/.test(name) || name.includes('=')) {
      throw badInput(
        `An attribute named ${JSON.stringify(name)} cannot be searched: the name may not be empty, hold "=", or end in one of ! : ~ < >.`,
      );
    }
    const key = `*${normalizeText(name, undefined)}`;
    return subjectConditions({ key, label: `the attribute "${name}"` }, operators);
  });
}

function givenEntries(input: Json | undefined, label: string): [string, Json][] {
  return Object.entries(objectOf(input)).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (value !== null) return [[name, value]];
    throw badInput(
      `"${name}" of ${label} is null, which matches nothing; give a value or leave it out.`,
    );
  });
}

function subjectConditions(subject: Subject, operators: Json): Condition[] {
  const given = new Map(givenEntries(operators, subject.label));
  if (given.size === 0) {
    throw badInput(`The filter on ${subject.label} has no operand; was a variable not supplied?`);
  }
  const { key, field } = subject;
  const text = (operator: string): string | undefined => {
    const operand = given.get(operator);
    return typeof operand === 'string' ? normalizeText(operand, undefined) : undefined;
  };
  const literal = (parts: Parameters<typeof literalPattern>[0]): Condition[] =>
    Object.values(parts).some((part) => part !== undefined)
      ? [exactly(`${key}~`, literalPattern(parts, field?.format))]
      : [];

  const conditions = [
    ...literal({ start: text('startsWith'), end: text('endsWith') }),
    ...literal({ middle: text('contains') }),
  ];
  for (const [operator, modifiers] of OPERATOR_ENTRIES) {
    const operand = given.get(operator);
    if (operand === undefined) continue;
    if (operator === 'regex' || operator === 'iRegex') {
      conditions.push(exactly(key + modifiers, text(operator) ?? ''));
    } else if (operator === 'neq') {
      conditions.push(...valuesOf(subject, operand).map((value) => exactly(`${key}!`, value)));
    } else if (modifiers !== '~') {
      const operands = operator === 'in' ? listOf(operand) : [operand];
      const values = operands.flatMap((each) => valuesOf(subject, each));
      const isSingleValued = field !== undefined && field.readable && !field.isList;
      const mayOverlap = !isSingleValued || values.length > operands.length;
      conditions.push({ key: key + modifiers, values, mayOverlap });
    }
  }
  return conditions;
}

/** The wire values that stand for one operand. */
function valuesOf({ field, label }: Subject, operand: Json): readonly Json[] {
  if (!field) {
    if (typeof operand !== 'object') {
      return [typeof operand === 'string' ? normalizeText(operand, undefined) : operand];
    }
    throw badInput(`Search ${label} for one value at a time; it matches a list that holds it.`);
  }
  const value = encodeValue(field, operand);
  return typeof value === 'string' && isName(field) ? spellingsOf(value) : [value];
}

function isName({ format }: FieldModel): boolean {
  return format === 'dnsName' || format === 'zoneName' || format === 'zoneFqdn';
}
