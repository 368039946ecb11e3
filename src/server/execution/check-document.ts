import {
  GraphQLError,
  parse,
  type DocumentNode,
  type Location,
  type Source,
  type SourceLocation,
} from 'graphql';
import { limitExceeded } from '../errors/http-refusal.js';
import type { Limits } from '../options/limits.js';
import { tooDeep } from './measure-document.js';

/** Each error searches the schema for names to suggest. */
export const MOST_VALIDATION_ERRORS = 20;

/** The rough weight in memory of a parsed document, for each character of its text. */
export const BYTES_PER_CHARACTER = 100;

/** Up to these, finding an error's line in the text takes some microseconds. */
const MOST_LINES_SEARCHED = 400;
const MOST_CHARACTERS_SEARCHED = 20_000;

/**
 * graphql-js counts the lines of the text anew for each node of each error, which for a long text
 * with many errors takes minutes. So a long document's nodes have their places kept apart.
 */
export function keepLocationsApart(document: DocumentNode): void {
  const { loc } = document;
  if (!loc) return;
  if (loc.endToken.line <= MOST_LINES_SEARCHED && loc.end <= MOST_CHARACTERS_SEARCHED) return;
  movePlaces(document);
}

/** On the node itself: a WeakMap with an entry for each is slow to fill, and to collect. */
const PLACE = Symbol('place');

interface Placed {
  loc?: Location | undefined;
  [PLACE]?: SourceLocation;
}

/** By hand, since `visit` takes several times as long, and all of it in one piece. */
function movePlaces(node: Placed): void {
  const { line = 1, column = 1 } = node.loc?.startToken ?? {};
  node.loc = undefined;
  for (const key in node) {
    const child: unknown = Reflect.get(node, key);
    if (Array.isArray(child)) child.forEach(movePlaces);
    else if (typeof child === 'object' && child) movePlaces(child);
  }
  node[PLACE] = { line, column };
}

export function locationsOf(error: GraphQLError): readonly SourceLocation[] | undefined {
  const keptApart = error.nodes?.flatMap((node: Placed) => node[PLACE] ?? []);
  return keptApart?.length ? keptApart : error.locations;
}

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
