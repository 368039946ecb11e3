import { upperFirst } from '../../model/names.js';
import {
  type AllocationKind,
  type FieldModel,
  type FieldOwner,
  fieldsNamed,
  type ObjectModel,
  type ReferenceModel,
} from '../../model/model.js';
import {
  ALTERNATIVE_FIELDS,
  EDITABLE_LISTS,
  type EditableList,
  FLAG_NEEDING_VALUE,
  ZONE_FORMAT,
} from '../../model/tables/write-rules.js';
import { badInput } from '../../wapi/gateway-error.js';
import {
  isJsonList,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
  textOf,
} from '../../wapi/json.js';
import { familyOf, isCidr } from '../text/addresses.js';
import { normalizeText } from '../text/normalize-text.js';
import { parseReference, tagStruct } from '../text/wire-values.js';
import { encodeExtattrs } from './encode-extattrs.js';
import type { Data, StepContext } from './write.js';

export const ALLOCATION_INPUTS: Readonly<Record<AllocationKind, string>> = {
  ip: 'nextAvailableIp',
  network: 'nextAvailableNetwork',
};

/** A place in the encoded data that waits for its source to be found. */
export interface Allocation {
  readonly kind: AllocationKind;
  readonly input: JsonObject;
  readonly data: Data;
  /** Two where the source's address family decides, as on a PTR record. */
  readonly fields: readonly FieldModel[];
  /** The WAPI name of the list that holds it, for an address of a host. */
  readonly childOf: string | undefined;
}

export interface EncodedInput {
  readonly object: ObjectModel;
  /** Within a struct or a child, a member that the input gave as null is there, as undefined. */
  readonly data: Data;
  readonly allocations: readonly Allocation[];
}

interface Encoding {
  readonly context: StepContext;
  /** `null` clears a field on update. Elsewhere it is the same as leaving the field out. */
  readonly isUpdate: boolean;
  readonly isNested?: boolean;
  readonly allocations: Allocation[];
  readonly childOf?: string | undefined;
}

/** A list that can be edited, with the names of the inputs that add to it and remove from it. */
export interface ListEdits extends EditableList {
  readonly add: string;
  readonly remove: string;
}

function wapiTypeOf(owner: FieldOwner): string {
  return 'wapiType' in owner ? String(owner.wapiType) : '';
}

export function listEditsOf(owner: FieldOwner, field: FieldModel): ListEdits | undefined {
  const list = field.isList && EDITABLE_LISTS.get(`${wapiTypeOf(owner)}.${field.wapiName}`);
  // Without a model of the children, there is no input for them either.
  if (!list || (list.key !== undefined && field.value.kind !== 'reference')) return undefined;
  const name = upperFirst(field.name);
  return { ...list, add: `add${name}`, remove: `remove${name}` };
}

export function encodeObjectInput(
  context: StepContext,
  object: ObjectModel,
  input: JsonObject,
  isUpdate: boolean,
): EncodedInput {
  context.operation.authorize('write', object.wapiType);
  const allocations: Allocation[] = [];
  const data = encodeFields(object, input, { context, isUpdate, allocations });
  const zone = textOf(data[ZONE_FORMAT.from]) ?? '';
  if (!isUpdate && object.fieldsByWapiName.get(ZONE_FORMAT.field)?.creatable && isCidr(zone)) {
    data[ZONE_FORMAT.field] ??= ZONE_FORMAT[familyOf(zone)];
  }
  return { object, data, allocations };
}

/** An input, under GraphQL names, as the data of a WAPI call. */
export function encodeFields(owner: FieldOwner, input: JsonObject, encoding: Encoding): Data {
  const data: Data = {};
  const names = Object.keys(input);
  // `addAliases` and `removeAliases` are inputs of the field `aliases`.
  const hasEdits = encoding.isUpdate && names.some((name) => /^(add|remove)[A-Z]/.test(name));
  const fields = hasEdits ? owner.fields : fieldsNamed(owner, names);
  for (const field of fields) {
    const value = input[field.name];
    if (value !== undefined) Object.assign(data, encodeField(owner, field, input, encoding));
    if (hasEdits) Object.assign(data, encodeListEdits(owner, field, input, encoding));
  }
  implyUseFlags(owner, fields, input, data);
  noteAllocations(owner, input, data, encoding);
  return data;
}

function encodeField(
  owner: FieldOwner,
  field: FieldModel,
  input: JsonObject,
  encoding: Encoding,
): Data {
  const { wapiName } = field;
  const value = input[field.name] ?? null;
  const isAlternative = ALTERNATIVE_FIELDS.get(wapiTypeOf(owner))?.includes(wapiName);
  if (isAlternative && (value ?? '') === '') return {};
  if (value !== null) {
    if (field.value.kind === 'extattrs') return encodeExtattrs(wapiName, value);
    const encodeOne = (each: Json): Json => encodeValue(field, each, encoding);
    return {
      [wapiName]: field.isList && isJsonList(value) ? value.map(encodeOne) : encodeOne(value),
    };
  }
  if (field.useFlag !== undefined) return {};
  if (field.allocates && input[ALLOCATION_INPUTS[field.allocates]]) return {};
  const cleared = clearingOf(owner, field);
  if (!encoding.isUpdate) return encoding.isNested && cleared ? { [wapiName]: undefined } : {};
  if (!cleared) {
    throw badInput(`"${field.name}" cannot be cleared with null; give it a value or leave it out.`);
  }
  const isStated = (name: string): boolean =>
    owner.fields.some((each) => each.wapiName === name && (input[each.name] ?? null) !== null);
  return Object.fromEntries(Object.entries(cleared).filter(([name]) => !isStated(name)));
}

/** The data that clears a field. What a grid does with a JSON null is unknown, so it is never sent. */
export function clearingOf(owner: FieldOwner, field: FieldModel): Data | undefined {
  const { wapiName } = field;
  if (field.isList) return { [wapiName]: [] };
  if (field.value.kind !== 'string' || field.allocates) return undefined;
  const flag = FLAG_NEEDING_VALUE.get(`${wapiTypeOf(owner)}.${wapiName}`);
  const hasFlag = flag !== undefined && owner.fields.some((each) => each.wapiName === flag);
  return { [wapiName]: '', ...(hasFlag && { [flag]: false }) };
}

function encodeListEdits(
  owner: FieldOwner,
  field: FieldModel,
  input: JsonObject,
  encoding: Encoding,
): Data {
  const edits = listEditsOf(owner, field);
  if (!edits) return {};
  const data: Data = {};
  for (const [name, sign] of [
    [edits.add, '+'],
    [edits.remove, '-'],
  ] as const) {
    const entries = listOf(input[name]);
    if (entries.length === 0) continue;
    if (input[field.name] !== undefined) {
      throw badInput(`Give "${field.name}", which replaces the list, or "${name}", not both.`);
    }
    if (sign === '-' && entries.some((entry) => objectOf(entry)[ALLOCATION_INPUTS.ip])) {
      throw badInput(`"${name}" takes addresses, not "${ALLOCATION_INPUTS.ip}".`);
    }
    data[field.wapiName + sign] = entries.map((entry) => encodeValue(field, entry, encoding));
  }
  return data;
}

/** One value, or one entry of a list. */
function encodeValue(field: FieldModel, value: Json, encoding: Encoding): Json {
  const model = field.value;
  if (typeof value === 'string' && encoding.context.isPlaceholder(value)) {
    return model.kind === 'reference' && model.wrapsRef ? { _ref: value } : value;
  }
  switch (model.kind) {
    case 'struct':
      return tagStruct(
        model,
        objectOf(value),
        encodeFields(model, objectOf(value), nested(encoding)),
      );
    case 'reference':
      return encodeReference(field, model, value, encoding);
    case 'string':
    case 'json':
      if (field.format !== 'freeText') refuseInstructions(field, value);
      if (field.withoutHidden(value) !== value) {
        throw badInput(
          `"${field.name}" holds a member that this gateway hides (WAPI_HIDDEN_FIELDS).`,
        );
      }
      return typeof value === 'string' ? normalizeText(value, field.format) : value;
    default:
      return value;
  }
}

function nested(outer: Encoding, childOf = outer.childOf): Encoding {
  const { context, allocations } = outer;
  return { context, isUpdate: false, isNested: true, allocations, childOf };
}

function encodeReference(
  field: FieldModel,
  model: ReferenceModel,
  value: Json,
  encoding: Encoding,
): Json {
  const { operation } = encoding.context;
  const child = typeof value !== 'string' && operation.model.objects.get(model.wapiTypes.join());
  if (child) return encodeFields(child, objectOf(value), nested(encoding, field.wapiName));
  const ref = parseReference(field, model, textOf(value) ?? '');
  operation.authorize('read', ref.type);
  return model.wrapsRef ? { _ref: ref.id } : ref.id;
}

/** A caller's text stays text: these are the forms in which a value tells the grid to act. */
function refuseInstructions(field: FieldModel, value: Json | undefined): void {
  const isInstruction =
    typeof value === 'string' ? /^\s*func:/i.test(value) : '_object_function' in objectOf(value);
  if (isInstruction) {
    throw badInput(
      `The value of "${field.name}" would be run as a function by the grid; use "nextAvailableIp" or "nextAvailableNetwork" to allocate.`,
    );
  }
  if (typeof value === 'object' && value !== null) {
    for (const inner of Object.values(value)) refuseInstructions(field, inner);
  }
}

/** A value has no effect while its flag is off, so setting one turns it on and null turns it off. */
function implyUseFlags(
  owner: FieldOwner,
  fields: readonly FieldModel[],
  input: JsonObject,
  data: Data,
): void {
  const deciders = new Map<FieldModel, FieldModel>();
  for (const field of fields) {
    if (field.useFlag === undefined || input[field.name] === undefined) continue;
    const flag = owner.fields.find((each) => each.wapiName === field.useFlag);
    if (!flag?.creatable && !flag?.updatable) continue;
    const isSet = input[field.name] !== null;
    const explicit = input[flag.name];
    const decider = explicit === true ? flag : deciders.get(flag);
    if (typeof explicit === 'boolean' && (isSet || !explicit)) continue;
    if (decider && data[flag.wapiName] !== isSet) {
      throw badInput(
        `"${field.name}" and "${decider.name}" disagree on "${flag.name}": a value turns it on, and null turns it off.`,
      );
    }
    deciders.set(flag, field);
    data[flag.wapiName] = isSet;
  }
}

function noteAllocations(
  owner: FieldOwner,
  input: JsonObject,
  data: Data,
  encoding: Encoding,
): void {
  for (const kind of ['ip', 'network'] as const) {
    const source = input[ALLOCATION_INPUTS[kind]];
    if (source === undefined || source === null) continue;
    const fields = owner.fields.filter((field) => field.allocates === kind);
    const given = fields.find((field) => data[field.wapiName] !== undefined);
    if (given) throw badInput(`Give "${given.name}" or "${ALLOCATION_INPUTS[kind]}", not both.`);
    const { childOf } = encoding;
    encoding.allocations.push({ kind, input: objectOf(source), data, fields, childOf });
  }
}
