import { show, type Json } from '../json.js';

/** What `_return_fields`, `_return_fields+` and `_inheritance` ask for. */
export interface ReturnFields {
  readonly names: readonly string[];
  readonly withStandard: boolean;
  readonly inheritance?: boolean;
}

/** One condition of a search. A row matches when it fits any one of the operands. */
export interface Term {
  /** A field, or `*Name` for an attribute. */
  readonly name: string;
  readonly modifiers: string;
  readonly operands: Json[];
}

/** A key with its modifiers, such as `name~`, and its value. */
export type Argument = readonly [key: string, value: Json];

export function splitKey(key: string): { name: string; modifiers: string } {
  const name = key.replace(/[!:~<>]+$/, '');
  return { name, modifiers: key.slice(name.length) };
}

/** The value that a field must equal, if the search fixes it. */
export function fixedValue(terms: readonly Term[], name: string): string | undefined {
  const term = terms.find(
    (it) => it.name === name && it.modifiers === '' && it.operands.length === 1,
  );
  return term && show(term.operands[0]);
}
