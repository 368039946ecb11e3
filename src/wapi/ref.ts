import { badInput } from './gateway-error.js';
import { isJsonObject, type Json } from './json.js';

export interface Ref {
  readonly type: string;
  /** The ref without its display name. Every character is safe in a URL path. */
  readonly id: string;
}

// The grid ignores the display name on look-up, so it is dropped here and never sent. That leaves
// no character with which an id could change the path or the arguments of a call.
const REF =
  /^([a-z][a-z0-9_]*(?:(?::|%3[Aa])[a-z0-9_]+)*)\/([\w+-][\w+/-]*={0,2})(?:(?::|%3[Aa])\P{Cc}*)?$/u;

/** Far above any ref of a grid, and far below the length at which `REF` would run out of stack. */
const LONGEST_REF = 100_000;

export function tryParseRef(text: string): Ref | undefined {
  if (text.length > LONGEST_REF) return undefined;
  const [, encodedType, key] = REF.exec(text) ?? [];
  if (encodedType === undefined || key === undefined) return undefined;
  const type = encodedType.replace(/%3A/gi, ':');
  return { type, id: `${type}/${key}` };
}

export function parseRef(text: string): Ref {
  const ref = tryParseRef(text.trim());
  if (ref) return ref;
  throw badInput(
    `${JSON.stringify(text.slice(0, 100))} is not an id. An id is an object's "id" or "ref", such as "record:host/ZG5zLmhvc3Q".`,
  );
}

/** The ref in a value that the grid sent as either a ref or an inline object. */
export function refIn(value: Json | undefined): string | undefined {
  const ref = isJsonObject(value) ? value._ref : value;
  return typeof ref === 'string' ? ref : undefined;
}

export function parseRefIn(value: Json | undefined): Ref | undefined {
  return tryParseRef(refIn(value) ?? '');
}
