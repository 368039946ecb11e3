import type { TypeSchema } from '../catalog/api.js';
import { breaks, type Context } from '../context.js';
import { entriesOf, hasMembers, listOf, own, type Json, type JsonObject } from '../json.js';
import { conflictError, dataError, unknownField } from '../refusal.js';
import type { Row } from '../store/table.js';
import { inlineCallEvaluator } from './inline-call.js';
import { InputChecker, type WriteMode } from './input-checker.js';

function withoutEntries(field: string, list: Json[], removed: Json[]): Json[] {
  const absent = removed.find((entry) => !list.some((stored) => hasMembers(stored, entry)));
  if (absent !== undefined) throw conflictError(`${JSON.stringify(absent)} is not in ${field}.`);
  return list.filter((stored) => !removed.some((entry) => hasMembers(stored, entry)));
}

function applyUseFlags(
  context: Context,
  schema: TypeSchema,
  changes: JsonObject,
  before?: Row,
): void {
  const rules = context.rules(schema.type);
  const held = before?.data ?? rules.defaults ?? {};
  const reading = rules.storesWithoutUseFlag ? 'stored' : context.behaviour.valueWithoutUseFlag;
  for (const [name] of entriesOf(changes)) {
    const flag = schema.fields.get(name)?.overridden_by;
    if (flag === undefined || changes[flag] !== undefined || held[flag] === true) continue;
    if (reading === 'sets-flag') changes[flag] = true;
    if (reading === 'dropped') changes[name] = held[name];
  }
  if (changes.use_ttl === true && (changes.ttl ?? held.ttl) === undefined) {
    throw dataError('Enter a ttl value');
  }
}

/** The parts of an update that a grid which breaks an assumption passes over. */
function isIgnored(context: Context, input: JsonObject, key: string): boolean {
  if (key.endsWith('-') && input[`${key.slice(0, -1)}+`] !== undefined) {
    return breaks(
      context,
      key === 'extattrs-' ? 'addAndRemoveAttributes' : 'addAndRemoveAddresses',
    );
  }
  const value = input[key];
  const isEmpty = value === '' || (Array.isArray(value) && value.length === 0);
  return isEmpty && breaks(context, 'emptyValueClears');
}

/** Turns the body of a create or an update into the changes that it makes. */
export function readChanges(
  context: Context,
  schema: TypeSchema,
  input: JsonObject,
  mode: WriteMode,
  before?: Row,
): JsonObject {
  const rules = context.rules(schema.type);
  const checker = new InputChecker(context, schema.type, mode, inlineCallEvaluator(context));
  const changes: JsonObject = {};
  for (const [key, given] of entriesOf(input)) {
    const edit = mode === 'update' ? /[+-]$/.exec(key)?.[0] : undefined;
    const name = edit ? key.slice(0, -1) : key;
    const value = checker.field(schema.fields, name, given);
    if (mode === 'update' && isIgnored(context, input, key)) continue;
    if (!edit || name === 'extattrs') {
      // An empty text unsets a field, unless the type cannot do without it.
      changes[key] = value === '' && !rules.required?.includes(name) ? undefined : value;
      continue;
    }
    const isEditable = own(rules.inline, name) !== undefined || context.behaviour.editsOnAnyList;
    if (!isEditable || !schema.fields.get(name)?.is_array) throw unknownField(key);
    const list = listOf(changes[name] ?? before?.data[name]);
    changes[name] =
      edit === '+' ? [...list, ...listOf(value)] : withoutEntries(name, list, listOf(value));
  }
  applyUseFlags(context, schema, changes, before);
  return changes;
}
