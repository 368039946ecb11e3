import { z } from 'zod';
import { toError } from '../../wapi/gateway-error.js';

/** Names the fault in words that suit an option and its environment variable alike. */
export function expecting(what: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => (input === undefined ? 'is required.' : `must be ${what}.`) };
}

export const text = z.string(expecting('text')).min(1, 'must not be empty.');

export const flag = z.boolean(expecting('true or false'));

/** Timers overflow past this, and no count has a use for more. */
const LARGEST_COUNT = 2 ** 31 - 1;

export function wholeNumber(least = 1, most = LARGEST_COUNT): z.ZodInt {
  const fault = expecting(`a whole number from ${least} to ${most}`);
  return z.int(fault).min(least, fault).max(most, fault);
}

/** Text that `parse` accepts. The sentence that `parse` throws becomes the fault. */
export function textParsedBy(parse: (value: string) => unknown): z.ZodString {
  return text.superRefine((value, context) => {
    try {
      parse(value);
    } catch (error) {
      context.addIssue({ code: 'custom', message: toError(error).message });
    }
  });
}
