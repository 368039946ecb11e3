import { GraphQLError, parse, type DocumentNode, type Source } from 'graphql';
import { limitExceeded } from '../errors/http-refusal.js';
import type { Limits } from '../options/limits.js';
import { tooDeep } from './measure-document.js';

/** Each error searches the schema for names to suggest. */
export const MOST_VALIDATION_ERRORS = 20;

/** The rough weight in memory of a parsed document, for each character of its text. */
export const BYTES_PER_CHARACTER = 100;

export function parseWithin(limits: Limits, source: string | Source): DocumentNode {
  try {
    return withinStack(limits, () => parse(source, { maxLexicalTokens: limits.maxTokens }));
  } catch (error) {
    if (error instanceof GraphQLError && error.message.endsWith('tokens. Parsing aborted.')) {
      throw limitExceeded('The document has more tokens', 'MAX_TOKENS', limits.maxTokens);
    }
    throw error;
  }
}

/** The parser and the validator recurse, and a few thousand brackets overflow the stack. */
export function withinStack<Result>(limits: Limits, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(limits) : error;
  }
}

export function checkVariableDepth(variables: unknown, limits: Limits): void {
  if (isDeeperThan(variables, limits.maxDepth + 1)) throw tooDeep(limits);
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((member) => isDeeperThan(member, levels - 1));
}
