import type { ObjectModel } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import type { Json } from '../../wapi/json.js';
import { normalizeText } from '../text/normalize-text.js';
import { comparableAttribute, comparableText } from '../text/same-value.js';
import { searchValues } from '../text/search-values.js';
import type { Scalar, Subject } from './subject.js';
import { anyValue, type Matcher, takes, type ValueTest } from './value-test.js';

const VALUES_SHOWN = 20;

/** What an operand's spellings depend on, beside its subject. */
export interface OperandContext {
  readonly object: ObjectModel;
  /** The one zone that the list is in, if names may be given with or without it. */
  readonly zone: string | undefined;
}

/** `eq` and `in`; with the modifier ":", `iEq`. */
export function oneOfTest(
  context: OperandContext,
  subject: Subject,
  operands: readonly Json[],
  modifier: '' | ':' = '',
): ValueTest {
  const values = operands.flatMap((operand) => spellings(context, subject, operand));
  const isServed = takes(subject, modifier);
  const key = subject.key + modifier;
  const mayOverlap = subject.isList || modifier !== '' || values.length > operands.length;
  const given = new Set(operands).size;
  return {
    kind: 'test',
    subject,
    key: [key, values],
    conditions: isServed ? [{ key, values, mayOverlap, given }] : [],
    isExact: isServed,
    cost: 2,
    doubt: doubtAbout(subject, values),
    matcher: () => setMatcher(context.object, subject, values, modifier === ':'),
  };
}

/** `neq` and `notIn`. As on the grid, an attribute must be there in order to differ. */
export function noneOfTest(
  context: OperandContext,
  subject: Subject,
  operands: readonly Json[],
): ValueTest {
  const values = operands.flatMap((operand) => spellings(context, subject, operand));
  const key = `${subject.key}!`;
  const isServed = takes(subject, '!');
  // A search takes each key once, so the grid can leave out one operand of several.
  const sent = operands.length > 1 ? values.slice(0, 1) : values;
  return {
    kind: 'test',
    subject,
    key: [key, values],
    conditions: isServed ? sent.map((value) => ({ key, values: [value], mayOverlap: false })) : [],
    isExact: isServed && sent === values,
    cost: 2,
    matcher() {
      const isOneOf = setMatcher(context.object, subject, values, false);
      return (held) => (subject.field !== undefined || held.length > 0) && !isOneOf(held);
    },
  };
}

export function existsTest(subject: Subject): ValueTest {
  return {
    kind: 'test',
    subject,
    key: [subject.key, 'exists'],
    conditions: [],
    isExact: false,
    cost: 1,
    matcher: () => (values) => values.some((value) => value !== ''),
  };
}

/** The wire values that stand for one operand. */
function spellings(
  { object, zone }: OperandContext,
  subject: Subject,
  operand: Json,
): readonly Json[] {
  const { field, label, rule } = subject;
  if (!field) {
    if (typeof operand !== 'object') {
      return [typeof operand === 'string' ? normalizeText(operand, undefined) : operand];
    }
    throw badInput(`Search ${label} for one value at a time; it matches a list that holds it.`);
  }
  const values = searchValues(object, field, operand);
  const [value] = values;
  if (typeof value !== 'string') return values;
  checkKnown(subject, value);
  const other = zone === undefined ? undefined : otherFormOfName(value, zone, rule.nameForm);
  if (other === undefined) return values;
  // "www.example.com" can be the relative name of a record too, though mostly by mistake.
  return [...searchValues(object, field, other), ...(rule.nameForm === 'relative' ? values : [])];
}

/** The name as its type writes it, if it was given the other way. */
function otherFormOfName(
  name: string,
  zone: string,
  form: Subject['rule']['nameForm'],
): string | undefined {
  if (form === undefined || zone === '.') return undefined;
  const isFull = name === zone || name.endsWith(`.${zone}`);
  if (name === '@' || name === '') return form === 'full' ? zone : name && '';
  if (form === 'full') return isFull ? undefined : `${name}.${zone}`;
  return isFull ? name.slice(0, Math.max(0, name.length - zone.length - 1)) : undefined;
}

/** The grid finds nothing for a word that such a field never holds, and does not say why. */
function checkKnown({ field, label, rule }: Subject, value: string): void {
  const known = rule.values ?? field?.knownValues;
  const lowered = value.toLowerCase();
  if (!known || value === '' || known.some((each) => each.toLowerCase() === lowered)) return;
  const more = known.length > VALUES_SHOWN ? ` and ${known.length - VALUES_SHOWN} more` : '';
  throw badInput(
    `${label} is never ${JSON.stringify(value.slice(0, 100))}; its values are "${known.slice(0, VALUES_SHOWN).join('", "')}"${more}.`,
  );
}

function doubtAbout(
  { label, rule: { usualValues } }: Subject,
  values: readonly Json[],
): string | undefined {
  if (!usualValues || values.some((value) => usualValues.some((usual) => usual === value)))
    return undefined;
  return `Nothing has ${JSON.stringify(values[0]).slice(0, 100)} in ${label}, whose known values are "${usualValues.join('", "')}".`;
}

function setMatcher(
  object: ObjectModel,
  subject: Subject,
  values: readonly Json[],
  ignoresCase: boolean,
): Matcher {
  const { field } = subject;
  const comparable = (value: Json): Json => {
    if (!field) return comparableAttribute(value);
    // Where the grid can search, its verdict and ours must agree, and it compares text as it is.
    return typeof value === 'string' && !takes(subject, '')
      ? comparableText(object, field, value)
      : value;
  };
  const form = (value: Json): Json => {
    const plain = comparable(value);
    return ignoresCase && typeof plain === 'string' ? plain.toLowerCase() : plain;
  };
  const wanted = new Set(values.map(form));
  return anyValue(subject, (value: Scalar) => wanted.has(form(value)));
}
