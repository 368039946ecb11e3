import { LRUCache } from 'lru-cache';
import { hasMembers, show, type Json } from '../json.js';
import { parseAddress, type Address } from '../net/address.js';
import { compareAddresses } from '../net/cidr.js';
import { invalidValue } from '../refusal.js';
import type { Term } from './query.js';

type Test = (value: Json) => boolean;

// A search by bounds looks at every row, and a batch holds many such searches.
const addresses = new LRUCache<string, Address | false>({
  max: 20_000,
  memoMethod: (text) => parseAddress(text) ?? false,
});

function compileRegex(name: string, pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch {
    throw invalidValue(name, pattern, 'Invalid regular expression');
  }
}

function regexTest(name: string, pattern: string, flags: string): Test {
  if (name !== 'network') {
    const regex = compileRegex(name, pattern, flags);
    return (value) => regex.test(show(value));
  }
  // The grid keeps a network's address and length apart, and runs the regex on the address alone.
  const [, addressPattern = pattern, length] = /^(.*)\/(\d+)$/s.exec(pattern) ?? [];
  const regex = compileRegex(name, addressPattern, flags);
  return (value) => {
    const [address = '', prefix] = show(value).split('/');
    return regex.test(address) && (length === undefined || length === prefix);
  };
}

/** How far a value lies above the bound; `NaN` where the two cannot be compared. */
function distanceFrom(name: string, bound: Json): (value: Json) => number {
  if (typeof bound === 'number')
    return (value) => (typeof value === 'number' ? value - bound : NaN);
  const text = show(bound);
  const limit = parseAddress(text);
  if (!limit) {
    if (/addr(ess)?$/.test(name)) throw invalidValue(name, bound, 'Invalid IP address');
    return (value) => Number(show(value) > text) - Number(show(value) < text);
  }
  return (value) => {
    const address = addresses.memo(show(value));
    return address && address.family === limit.family
      ? compareAddresses(address.value, limit.value)
      : NaN;
  };
}

function operandTest({ name, modifiers }: Term, operand: Json): Test {
  if (modifiers.includes('~')) {
    return regexTest(name, show(operand), modifiers.includes(':') ? 'i' : '');
  }
  if (/[<>]/.test(modifiers)) {
    const distance = distanceFrom(name, operand);
    const sign = modifiers.includes('<') ? -1 : 1;
    return (value) => sign * distance(value) >= 0;
  }
  if (modifiers.includes(':')) {
    const lowered = show(operand).toLowerCase();
    return (value) => show(value).toLowerCase() === lowered;
  }
  if (typeof operand === 'object') return (value) => hasMembers(value, operand);
  return (value) => value === operand;
}

/** Whether the values that a row has for a term's field fit the term. */
export function compileTerm(term: Term): (values: readonly Json[]) => boolean {
  const tests = term.operands.map((operand) => operandTest(term, operand));
  const isNegated = term.modifiers.includes('!');
  return (values) => tests.some((test) => values.some(test)) !== isNegated;
}
