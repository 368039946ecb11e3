import { RE2JS, RE2JSException } from 're2js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { normalizeText } from '../text/normalize-text.js';
import {
  endsPattern,
  escapePattern,
  MAX_JOINED_LENGTH,
  splitPrefixLength,
  tidyFragment,
} from './literal-pattern.js';
import type { Subject } from './subject.js';
import { anyValue, type Matcher, takes, type ValueTest } from './value-test.js';

/** Several times a 4,096-bit DKIM key, and still short enough for the URL of a search. */
export const MAX_PATTERN_LENGTH = 4096;
/** The steps of a regular expression that the gateway runs, with its repeats written out. */
const MAX_REGEX_SIZE = 5000;

/** A quoted run, an escape, a class, a repeat with its counts, or one character. */
const REGEX_TOKEN =
  /\\Q[^]*?(?:\\E|$)|\\[^]|\[\^?\]?(?:\[:\^?\w{1,9}:\]|\\[^]|[^\]])*\]?|\{(\d{1,4})(?:,(\d{0,4}))?\}|[^]/y;

type Fits = (text: string) => boolean;

export function regexTest(subject: Subject, operand: string, ignoresCase: boolean): ValueTest {
  const pattern = checkedText(subject, operand);
  const size = writtenOutSize(pattern);
  const test = patternTest(subject, ignoresCase ? ':~' : '~', pattern, () =>
    onAddress(subject, pattern, (part) => compileRegex(subject, part, size, ignoresCase)),
  );
  return { ...test, cost: 10 + Math.min(size, MAX_REGEX_SIZE) };
}

export function containsTest(subject: Subject, operand: string, ignoresCase: boolean): ValueTest {
  const text = fragmentOf(subject, operand, false);
  const fits = (part: string): Fits => {
    const lowered = part.toLowerCase();
    return (value) => (ignoresCase ? value.toLowerCase().includes(lowered) : value.includes(part));
  };
  return patternTest(subject, ignoresCase ? ':~' : '~', escapePattern(text), () =>
    onAddress(subject, text, fits),
  );
}

/** `startsWith` and `endsWith`, as one test where both fit in one pattern. */
export function endsTests(
  subject: Subject,
  startOperand: string | undefined,
  endOperand: string | undefined,
): ValueTest[] {
  const start = startOperand && fragmentOf(subject, startOperand, false);
  const end = endOperand && fragmentOf(subject, endOperand, true);
  if (start === undefined && end === undefined) return [];
  const isTooLong = start && end && start.length + end.length > MAX_JOINED_LENGTH;
  return isTooLong
    ? [endsTest(subject, start, undefined), endsTest(subject, undefined, end)]
    : [endsTest(subject, start, end)];
}

function endsTest(subject: Subject, start: string | undefined, end: string | undefined): ValueTest {
  const pattern = endsPattern(start, end, subject.field?.format);
  return patternTest(subject, '~', pattern, () =>
    end === undefined
      ? onAddress(subject, start ?? '', (part) => (value) => value.startsWith(part))
      : onAddress(
          subject,
          end,
          (part) => (value) => value.endsWith(part) && value.startsWith(start ?? ''),
        ),
  );
}

function patternTest(
  subject: Subject,
  modifiers: string,
  pattern: string,
  compile: () => Fits,
): ValueTest {
  const key = subject.key + modifiers;
  const isServed = takes(subject, modifiers);
  return {
    kind: 'test',
    subject,
    key: [key, pattern],
    conditions: isServed ? [{ key, values: [pattern], mayOverlap: false }] : [],
    isExact: isServed,
    cost: 3,
    matcher(): Matcher {
      const fits = compile();
      return anyValue(subject, (value) => fits(String(value)));
    },
  };
}

/** Matches a network as the grid does, so that a pattern and its `not` divide a list between them. */
function onAddress(subject: Subject, pattern: string, compile: (part: string) => Fits): Fits {
  if (!subject.rule.splitsPrefixLength || !takes(subject, '~')) return compile(pattern);
  const [part, length] = splitPrefixLength(pattern);
  const fits = compile(part);
  return (value) => {
    const [address, ownLength] = splitPrefixLength(value);
    return (length === '' || length === ownLength) && fits(address);
  };
}

function fragmentOf(subject: Subject, operand: string, isEnd: boolean): string {
  return tidyFragment(checkedText(subject, operand), subject.field?.format, isEnd);
}

function checkedText({ label }: Subject, operand: string): string {
  if (operand.length <= MAX_PATTERN_LENGTH) return normalizeText(operand, undefined);
  throw new GatewayError(
    'LIMIT_EXCEEDED',
    `A pattern for ${label} has ${operand.length} characters, and may have ${MAX_PATTERN_LENGTH}.`,
  );
}

/** RE2 takes time in proportion to the text, whatever the pattern; JavaScript's own engine does not. */
function compileRegex(
  { label }: Subject,
  pattern: string,
  size: number,
  ignoresCase: boolean,
): Fits {
  if (size > MAX_REGEX_SIZE) {
    throw new GatewayError(
      'LIMIT_EXCEEDED',
      `The regular expression for ${label} has more than ${MAX_REGEX_SIZE} steps once its repeats are written out; use smaller counts.`,
    );
  }
  try {
    const regex = RE2JS.compile(pattern, ignoresCase ? RE2JS.CASE_INSENSITIVE : 0);
    return (value) => regex.test(value);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw badInput(
      `The regular expression for ${label} is run by the gateway, in RE2 syntax, which has no look-around or back-references: ${error.message.slice(0, 200)}`,
    );
  }
}

/** An upper bound that is known before compiling, which itself takes time in proportion to it. */
function writtenOutSize(pattern: string): number {
  const groupStarts: number[] = [];
  let size = 0;
  let last = 1;
  for (let at = 0; at < pattern.length;) {
    REGEX_TOKEN.lastIndex = at;
    const first = pattern.charAt(at);
    const found = '\\[{'.includes(first) ? REGEX_TOKEN.exec(pattern) : null;
    const token = found?.[0] ?? first;
    at += token.length;
    const [least, most] = [found?.[1], found?.[2]];
    if (least !== undefined) {
      size += last * Math.max(Number(least), Number(most ?? 0), 1) - last;
      continue;
    }
    if (token === '(') groupStarts.push(size);
    size += token.startsWith('\\Q') ? token.length : 1;
    last = token === ')' ? size - (groupStarts.pop() ?? 0) : 1;
  }
  return size;
}
