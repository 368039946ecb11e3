import { badInput } from '../../wapi/gateway-error.js';
import type { Json } from '../../wapi/json.js';
import { formatAddress, normalizeCidr, normalizeIp, type Span, spanOf } from '../text/addresses.js';
import { normalizeText } from '../text/normalize-text.js';
import { comparableAttribute } from '../text/same-value.js';
import { escapePattern } from './literal-pattern.js';
import type { Scalar, Subject } from './subject.js';
import { type Condition, takes, type ValueTest } from './value-test.js';

export type Comparison = 'gt' | 'gte' | 'lt' | 'lte';

const ADDRESS_COST = 30;
const NEVER_ADDRESSES = ['dnsName', 'zoneName', 'mac', 'keyword'];
const INTEGER_OR_DATE = /^-?\d+$|^\d{4}-\d\d-\d\d/;

/** How far a value lies above a bound, by its sign; NaN where the two cannot be compared. */
type Distance = (value: Scalar) => number;

export function comparisonTest(subject: Subject, comparison: Comparison, operand: Json): ValueTest {
  const bound = boundOf(subject, operand);
  const span = typeof bound === 'string' ? spanOf(bound) : undefined;
  const isLower = comparison.startsWith('g');
  const isStrict = !comparison.endsWith('e');
  const modifier = isLower ? '>' : '<';
  // Of the attributes, a grid compares only integers and dates. Its own bounds are inclusive.
  const isServed = subject.field ? takes(subject, modifier) : INTEGER_OR_DATE.test(String(bound));
  return {
    kind: 'test',
    subject,
    key: [subject.key, comparison, bound],
    conditions: isServed ? [condition(subject, modifier, bound)] : [],
    isExact: isServed && !isStrict,
    cost: span ? ADDRESS_COST : 2,
    matcher() {
      const distance = span ? distanceFromAddress(span) : distanceFrom(subject, bound);
      const fits = (value: Scalar): boolean => {
        const beyond = isLower ? distance(value) : -distance(value);
        return isStrict ? beyond > 0 : beyond >= 0;
      };
      return (values) => values.some(fits);
    },
  };
}

function boundOf({ field, label }: Subject, operand: Json): Scalar {
  if (typeof operand === 'object') throw badInput(`Compare ${label} with one value at a time.`);
  if (typeof operand !== 'string') return operand;
  // A network can be compared with a bare address.
  const isAddress = field?.format === 'cidr' && !/[/\s]/.test(operand.trim());
  return normalizeText(operand, isAddress ? 'ip' : field?.format);
}

function distanceFrom({ field }: Subject, bound: Scalar): Distance {
  const comparable = field ? String : comparableAttribute;
  const text = comparable(bound);
  return (value) => {
    if (value === '') return NaN;
    if (typeof bound === 'number' || typeof value === 'number')
      return Number(value) - Number(bound);
    const own = comparable(value);
    return Number(own > text) - Number(own < text);
  };
}

/** By first address, and then, if the bound is a network, the larger network first. */
function distanceFromAddress(bound: Span): Distance {
  return (value) => {
    const span = spanOf(String(value));
    if (span?.family !== bound.family) return NaN;
    const isTie = span.first === bound.first && bound.last > bound.first;
    return Number(isTie ? bound.last - span.last : span.first - bound.first);
  };
}

/** Undefined if the subject holds only addresses of the other family, so that nothing can match. */
export function withinTest(subject: Subject, operand: string): ValueTest | undefined {
  if (NEVER_ADDRESSES.includes(subject.field?.format ?? '')) {
    throw badInput(`"within" is for addresses and networks, and ${subject.label} holds neither.`);
  }
  const text = /[/\s]/.test(operand.trim()) ? normalizeCidr(operand) : normalizeIp(operand);
  const span = spanOf(text);
  if (!span || span.family !== (subject.rule.family ?? span.family)) return undefined;
  return spanTest(subject, span);
}

/** Whether one of the subject's addresses or networks lies wholly inside a span. */
export function spanTest(subject: Subject, span: Span): ValueTest {
  const first = formatAddress(span.family, span.first);
  const last = formatAddress(span.family, span.last);
  const hasBounds = subject.field?.format === 'ip' && takes(subject, '<>');
  const start = subject.field && takes(subject, '~') ? commonStart(first, last) : '';
  const byStart = start ? [condition(subject, '~', `^${escapePattern(start)}`)] : [];
  const fits = (value: Scalar): boolean => {
    const own = spanOf(String(value));
    return own?.family === span.family && own.first >= span.first && own.last <= span.last;
  };
  return {
    kind: 'test',
    subject,
    key: [subject.key, 'within', first, last],
    conditions: hasBounds
      ? [condition(subject, '>', first), condition(subject, '<', last)]
      : byStart,
    // With several addresses, one could meet the lower bound and another the upper.
    isExact: hasBounds && !subject.isList && subject.rule.family !== undefined,
    cost: ADDRESS_COST,
    matcher: () => (values) => values.some(fits),
  };
}

/** The whole octets or groups that begin every address between two. Zero groups may be left out. */
function commonStart(first: string, last: string): string {
  const groups = /^(?:\d+\.|[1-9a-f][\da-f]*:)+/.exec(first)?.[0] ?? '';
  let start = '';
  for (const [group] of groups.matchAll(/[^.:]+[.:]/g)) {
    if (!last.startsWith(start + group)) break;
    start += group;
  }
  return start;
}

function condition({ key }: Subject, modifier: string, value: Scalar): Condition {
  return { key: key + modifier, values: [value], mayOverlap: false };
}
