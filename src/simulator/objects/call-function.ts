import { byName, isFunction } from '../catalog/api.js';
import type { Field } from '../catalog/catalog.js';
import type { Context } from '../context.js';
import { entriesOf, own, type JsonObject } from '../json.js';
import { protoError } from '../refusal.js';
import type { Row } from '../store/table.js';
import { InputChecker } from './input-checker.js';

/** A snapshot in schema version 1 lists no functions, though its grid has them. */
export function findFunction(context: Context, type: string, name: string): Field | undefined {
  const field = context.api.schema(type).fields.get(name);
  if (field && isFunction(field)) return field;
  if (own(context.rules(type).functions, name)) return undefined;
  throw protoError(`Function ${name} is not valid for this object`);
}

/** A function that is in the catalog but has no rule checks its input and has no effect. */
export function callFunction(
  context: Context,
  type: string,
  name: string,
  input: JsonObject,
  row?: Row,
): JsonObject {
  const declared = findFunction(context, type, name)?.schema?.input_fields;
  const rule = own(context.rules(type).functions, name);
  const fields = byName(declared);
  const checker = new InputChecker(context, type, 'nested');
  const checked = Object.fromEntries(
    entriesOf(input).map(([key, value]) => {
      const isUndeclared = !declared || (rule?.takesSearchTerms && !fields.has(key));
      return [key, isUndeclared ? value : checker.field(fields, key, value)];
    }),
  );
  const missing = rule?.required?.find((parameter) => checked[parameter] === undefined);
  if (missing !== undefined) throw protoError(`required function parameter missing: ${missing}`);
  if (!rule) return {};
  if ('onType' in rule) return rule.onType(context, checked);
  if (!row) throw protoError(`Function ${name} needs an object reference`);
  return rule.onObject(context, checked, row);
}
