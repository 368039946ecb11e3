import type { Context } from '../context.js';
import {
  entriesOf,
  isObject,
  listOf,
  numberOf,
  objectOf,
  objectsOf,
  own,
  show,
  textOf,
  type Json,
  type JsonObject,
} from '../json.js';
import {
  bareDataError,
  invalidValue,
  missingMember,
  protoError,
  unknownField,
} from '../refusal.js';
import type { Index } from '../store/table.js';

const OPERATIONS = ['INHERIT', 'DELETE', 'OVERRIDE'];
const DESCENDANT_OPTIONS: Readonly<Record<string, string[]>> = {
  option_delete_ea: ['REMOVE', 'RETAIN'],
  option_with_ea: ['CONVERT', 'INHERIT', 'RETAIN'],
  option_without_ea: ['INHERIT', 'NOT_INHERIT'],
};

export interface AttributeEdit {
  readonly operation: string;
  readonly value?: Json;
  readonly descendants: JsonObject;
}

export function findDefinition({ store }: Context, name: string): JsonObject | undefined {
  return store.table('extensibleattributedef').where('name', name)[0]?.data;
}

export function requireDefinition(context: Context, name: string): JsonObject {
  const definition = findDefinition(context, name);
  if (!definition) throw protoError(`Unknown extensible attribute: ${name}`);
  return definition;
}

export function hasFlag(definition: JsonObject | undefined, flag: 'I' | 'V'): boolean {
  return textOf(definition?.flags).includes(flag);
}

export function attributeOf(data: JsonObject | undefined, name: string): JsonObject | undefined {
  const attribute = own(objectOf(data?.extattrs), name);
  return isObject(attribute) ? attribute : undefined;
}

const attributeIndexes = new Map<string, Index>();

export function attributeIndex(name: string): Index {
  const index =
    attributeIndexes.get(name) ?? ((data) => listOf(attributeOf(data, name)?.value).map(show));
  attributeIndexes.set(name, index);
  return index;
}

export function checkChoice(field: string, value: Json, choices: readonly string[]): string {
  if (typeof value === 'string' && choices.includes(value)) return value;
  const valid = choices.join(', ');
  throw protoError(
    `Invalid value for ${field} (${JSON.stringify(value)}) valid values are: ${valid}`,
  );
}

/** A day is stored as a moment on it. */
export function attributeDate(text: string): string {
  return /^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T11:01:00Z` : text;
}

function fits(definition: JsonObject, value: Json): boolean {
  if (definition.type === 'INTEGER') {
    const [min, max] = [numberOf(definition.min, -Infinity), numberOf(definition.max, Infinity)];
    return typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max;
  }
  if (typeof value !== 'string' || value === '') return false;
  switch (definition.type) {
    case 'ENUM':
      return objectsOf(definition.list_values).some((choice) => choice.value === value);
    case 'DATE':
      return /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?$/.test(value) && !Number.isNaN(Date.parse(value));
    case 'EMAIL':
      return /^[^\s@]+@[^\s@]+$/.test(value);
    case 'URL':
      return URL.canParse(value);
    default:
      return true;
  }
}

function checkAttributeValue(definition: JsonObject, value: Json): Json {
  const name = show(definition.name);
  if (Array.isArray(value) && !hasFlag(definition, 'V')) {
    throw bareDataError(`Extensible attribute ${name} does not allow multiple values.`);
  }
  const values = listOf(value);
  if (values.length === 0 || !values.every((item) => fits(definition, item))) {
    throw bareDataError(`Bad value for extensible attribute ${name}: ${JSON.stringify(value)}`);
  }
  if (definition.type !== 'DATE') return value;
  const dates = values.map((item) => attributeDate(textOf(item)));
  return Array.isArray(value) ? dates : (dates[0] ?? null);
}

/** Reads one entry of `extattrs`, `extattrs+` or, with `removing`, `extattrs-`. */
export function readAttributeEdit(
  context: Context,
  name: string,
  entry: Json,
  removing: boolean,
): AttributeEdit {
  const definition = requireDefinition(context, name);
  if (!isObject(entry)) throw invalidValue(name, entry, 'Must be an object with a value');
  const { value, inheritance_operation: asked, descendants_action: action, ...rest } = entry;
  const [stray] = Object.keys(rest);
  if (stray === 'inheritance_source') throw protoError(`Field is not writable: ${stray}`);
  if (stray !== undefined) throw unknownField(stray);
  for (const [option, choice] of entriesOf(objectOf(action))) {
    const choices = own(DESCENDANT_OPTIONS, option);
    if (!choices) throw unknownField(option);
    checkChoice(option, choice, choices);
  }
  const descendants = { ...objectOf(definition.descendants_action), ...objectOf(action) };
  if (removing) return { operation: 'DELETE', descendants };
  if (asked === undefined && value === undefined) throw missingMember('value');
  const operation = checkChoice('inheritance_operation', asked ?? 'OVERRIDE', OPERATIONS);
  if (operation !== 'OVERRIDE' || value === undefined) return { operation, descendants };
  return { operation, value: checkAttributeValue(definition, value), descendants };
}
