import type { FieldModel, FunctionModel, Model } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import { parseJson, type Json, type JsonObject } from '../../wapi/json.js';

const DEEPEST_JSON = 20;

export function describedFunction(model: Model, name: string): FunctionModel | undefined {
  return model.objects.get('fileop')?.functions.find((each) => each.wapiName === name);
}

/** Turns a query string into the typed data of a `fileop` function, under WAPI's own names. */
export function functionArguments(model: Model, name: string, query: URLSearchParams): JsonObject {
  if (query.has('token')) throw badInput('Leave "token" out: the gateway gets one by itself.');
  const fields = describedFunction(model, name)?.input.fields;
  const entries = [...new Set(query.keys())].map((key): [string, Json] => {
    if (!fields) return [key, undescribedValue(key, onlyValue(query, key))];
    const field = fields.find((each) => each.wapiName === key);
    if (!field) {
      const known = fields.map((each) => each.wapiName).filter((each) => each !== 'token');
      throw badInput(
        `"${name}" has no argument "${key}". It takes: ${known.join(', ') || 'none'}.`,
      );
    }
    const typed = (text: string): Json => typedValue(field, text);
    return [key, field.isList ? query.getAll(key).map(typed) : typed(onlyValue(query, key))];
  });
  return Object.fromEntries(entries);
}

export function onlyValue(query: URLSearchParams, key: string): string {
  const [value = '', ...others] = query.getAll(key);
  if (others.length > 0) throw badInput(`"${key}" is given more than once.`);
  return value;
}

/** Takes an argument that is the gateway's own out of those for the grid. */
export function takeValue(query: URLSearchParams, key: string): string | undefined {
  const value = query.has(key) ? onlyValue(query, key) : undefined;
  query.delete(key);
  return value;
}

export function takeFlag(query: URLSearchParams, key: string): boolean {
  const value = takeValue(query, key)?.toLowerCase() ?? 'false';
  if (value !== 'true' && value !== 'false') throw badInput(`"${key}" must be true or false.`);
  return value === 'true';
}

/** Schema version 1 describes no function, which leaves the checking to the grid. */
function undescribedValue(key: string, text: string): Json {
  return key === 'import_id' && /^\d+$/.test(text) ? Number(text) : text;
}

export function typedValue({ wapiName, value }: FieldModel, text: string): Json {
  const refuse = (expected: string): never => {
    throw badInput(`"${wapiName}" must be ${expected}.`);
  };
  switch (value.kind) {
    case 'enum':
      return value.values.has(text)
        ? text
        : refuse(`one of ${[...value.values.keys()].join(', ')}`);
    case 'bool':
      return /^(?:true|false)$/i.test(text) ? /^t/i.test(text) : refuse('true or false');
    case 'int':
      return /^-?\d{1,15}$/.test(text) ? Number(text) : refuse('a whole number');
    case 'uint':
    case 'timestamp':
      return /^\d{1,15}$/.test(text) ? Number(text) : refuse('a whole number, 0 or more');
    case 'float':
      return /^-?\d+(?:\.\d+)?$/.test(text) ? Number(text) : refuse('a number');
    case 'struct':
    case 'json':
    case 'extattrs':
      return isShallowJson(text)
        ? parseJson(text)
        : refuse(`JSON, nested ${DEEPEST_JSON} deep at most`);
    default:
      return text;
  }
}

function isShallowJson(text: string): boolean {
  const fits = (value: unknown, depth: number): boolean =>
    !(value instanceof Object) ||
    (depth > 0 && Object.values(value).every((member) => fits(member, depth - 1)));
  try {
    return fits(parseJson(text), DEEPEST_JSON);
  } catch {
    return false;
  }
}
