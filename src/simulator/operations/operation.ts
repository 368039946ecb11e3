import type { Context } from '../context.js';
import { own, show, type Json, type JsonObject } from '../json.js';
import type { ReturnFields } from '../objects/query.js';
import { parseFlag } from '../objects/scalars.js';
import { invalidValue, protoError } from '../refusal.js';

/** One WAPI operation, whether it came as a call of its own or inside `/request`. */
export interface Operation {
  readonly method: string;
  /** A type, a ref, or nothing for the root. */
  readonly object: string;
  /** The arguments that begin with `_`. */
  readonly options: JsonObject;
  /** The other arguments of the URL, which are text. */
  readonly arguments: readonly (readonly [string, string])[];
  readonly data: JsonObject;
  readonly form: 'plain' | 'single' | 'member';
}

export interface Answer {
  readonly status: number;
  /** JSON, in pieces, so that a long list is never copied. */
  readonly parts: readonly (string | Buffer)[];
  /** How many rows a search found. */
  readonly rows?: number;
}

export function flagOption({ options }: Operation, name: string): boolean {
  const value = own(options, name);
  const flag = value === undefined ? false : parseFlag(show(value));
  if (flag === undefined) throw invalidValue(name, value, 'Must be 0 or 1');
  return flag;
}

export function integerOption({ options }: Operation, name: string): number | undefined {
  const value = own(options, name);
  if (value === undefined) return undefined;
  if (!/^-?\d+$/.test(show(value))) throw invalidValue(name, value, 'Must be integer type');
  return Number(show(value));
}

export function unknownOption(name: string, value: Json | undefined): Error {
  return protoError(`Unknown argument: ${name}=${show(value)}`);
}

function namesIn(option: string, value: Json | undefined): string[] {
  if (value === undefined || value === '') return [];
  if (typeof value !== 'string') throw invalidValue(option, value, 'Must be string type');
  return value.split(',');
}

export function asksForFields({ options }: Operation): boolean {
  return options._return_fields !== undefined || options['_return_fields+'] !== undefined;
}

export function returnFieldsOf({ behaviour }: Context, operation: Operation): ReturnFields {
  const { _return_fields: only, '_return_fields+': extra } = operation.options;
  if (only === '' && !behaviour.emptyReturnFields) {
    throw invalidValue('_return_fields', only, 'Must name at least one field');
  }
  return {
    names: [...namesIn('_return_fields', only), ...namesIn('_return_fields+', extra)],
    withStandard: only === undefined,
    inheritance: flagOption(operation, '_inheritance'),
  };
}

export function answer(operation: Operation, json: string | Buffer, status = 200): Answer {
  return {
    status,
    parts: flagOption(operation, '_return_as_object') ? ['{"result":', json, '}'] : [json],
  };
}

export function typeOf({ object }: Operation): string {
  return object.split('/', 1)[0] ?? '';
}

export function namesRef({ object }: Operation): boolean {
  return object.includes('/');
}

export function changesTheGrid(context: Context, operation: Operation): boolean {
  if (operation.method === 'GET') return false;
  const { functions } = context.rules(typeOf(operation));
  return !own(functions, show(operation.options._function))?.readsOnly;
}
