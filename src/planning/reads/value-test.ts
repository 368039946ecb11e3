import type { Json } from '../../wapi/json.js';
import type { Scalar, Subject } from './subject.js';

/** A search key that must match one of some values. */
export interface Condition {
  readonly key: string;
  readonly values: readonly Json[];
  /** Whether one object can match several of the values. */
  readonly mayOverlap: boolean;
  /** How many values the caller gave, where each became several spellings. */
  readonly given?: number;
}

export type Matcher = (values: readonly Scalar[]) => boolean;

/** One operator of a filter, both as the grid can search for it and as the gateway can test it. */
export interface ValueTest {
  readonly kind: 'test';
  readonly subject: Subject;
  /** The operator and its operands. Tests with equal keys have equal outcomes. */
  readonly key: Json;
  /** These hold for every match. There are none where the grid cannot help. */
  readonly conditions: readonly Condition[];
  /** Whether all that meets the conditions is a match. */
  readonly isExact: boolean;
  /** The work of testing one row, where comparing two values is 1. */
  readonly cost: number;
  /** What to tell the caller if nothing matches, where the operand is likely to be a mistake. */
  readonly doubt?: string | undefined;
  /** Called only if the gateway has to make the test. Throws a GatewayError if it cannot. */
  matcher(): Matcher;
}

/** Whether the grid searches a subject with these modifiers. An attribute's type is not known here. */
export function takes({ field }: Subject, modifiers: string): boolean {
  if (!field) return true;
  const offered = field.searchModifiers;
  return offered !== undefined && modifiers.split('').every((sign) => offered.includes(sign));
}

/** To a grid, a text field that is not set holds the empty text. An attribute holds nothing. */
export function anyValue({ field, isList }: Subject, fits: (value: Scalar) => boolean): Matcher {
  const isText = field?.value.kind === 'string' && !isList;
  return (values) => (isText ? fits(values[0] ?? '') : values.some(fits));
}
