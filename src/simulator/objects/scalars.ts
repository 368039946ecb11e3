import type { Field } from '../catalog/catalog.js';
import type { Json } from '../json.js';
import { invalidValue } from '../refusal.js';
import { checkChoice } from './attributes.js';

const INTEGER_BOUNDS: Readonly<Record<string, readonly [number, number]>> = {
  uint: [0, 2 ** 32 - 1],
  int: [-(2 ** 31), 2 ** 31 - 1],
  timestamp: [0, Number.MAX_SAFE_INTEGER],
};

function kindOf(field: Field): string {
  return field.type[0] ?? 'string';
}

export function isScalar(field: Field): boolean {
  const kind = kindOf(field);
  return ['string', 'bool', 'enum', 'float', 'date'].includes(kind) || kind in INTEGER_BOUNDS;
}

export function parseFlag(text: string): boolean | undefined {
  if (/^(1|true)$/i.test(text)) return true;
  return /^(0|false)$/i.test(text) ? false : undefined;
}

/** A URL argument is text. Gives the value that it stands for, or the text if there is none. */
export function fromText(field: Field | undefined, text: string): Json {
  const kind = field ? kindOf(field) : 'string';
  if (kind === 'bool') return parseFlag(text) ?? text;
  const isNumeric = kind === 'float' || kind in INTEGER_BOUNDS;
  return isNumeric && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

export function checkScalar(field: Field, value: Json): Json {
  const kind = kindOf(field);
  const bounds = INTEGER_BOUNDS[kind];
  const refuse = (reason: string): never => {
    throw invalidValue(field.name, value, reason);
  };
  if (kind === 'bool') return typeof value === 'boolean' ? value : refuse('Must be boolean type');
  if (kind === 'float') return typeof value === 'number' ? value : refuse('Must be float type');
  if (bounds) {
    if (typeof value !== 'number' || !Number.isInteger(value))
      return refuse('Must be integer type');
    const [least, most] = bounds;
    return value >= least && value <= most ? value : refuse(`Must be between ${least} and ${most}`);
  }
  if (typeof value !== 'string') return refuse('Must be string type');
  return field.enum_values?.length ? checkChoice(field.name, value, field.enum_values) : value;
}
