import { upperFirst } from '../../model/names.js';
import type {
  AllocationKind,
  FieldModel,
  FieldOwner,
  ReferenceModel,
  StructModel,
} from '../../model/model.js';
import { STRUCT_MEMBERS } from '../../model/tables/quirks.js';
import { badInput } from '../../wapi/gateway-error.js';
import { isJsonList, type Json, type JsonObject, objectOf, textOf } from '../../wapi/json.js';
import { parseRef } from '../../wapi/ref.js';
import { normalizeText } from '../text/normalize-text.js';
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

export interface Encoding {
  readonly context: StepContext;
  /** `null` clears a field on update. Elsewhere it is the same as leaving the field out. */
  readonly isUpdate: boolean;
  readonly allocations: Allocation[];
  readonly childOf?: string;
}

/** The names of the inputs that add to and remove from a list of children. */
export function listEditInputs(field: FieldModel): { add: string; remove: string } | undefined {
  const isEditable = field.wapiName === 'ipv4addrs' || field.wapiName === 'ipv6addrs';
  if (!isEditable || field.value.kind !== 'reference' || !field.value.isChild) return undefined;
  return { add: `add${upperFirst(field.name)}`, remove: `remove${upperFirst(field.name)}` };
}

/** An input, under GraphQL names, as the data of a WAPI call. */
export function encodeFields(owner: FieldOwner, input: JsonObject, encoding?: Encoding): Data {
  const data: Data = {};
  for (const field of owner.fields) {
    const value = input[field.name];
    if (value !== undefined) Object.assign(data, encodeField(field, value, encoding));
    if (encoding?.isUpdate) Object.assign(data, encodeListEdits(field, input, encoding));
  }
  if (encoding) {
    implyUseFlags(owner, input, data);
    noteAllocations(owner, input, data, encoding);
  }
  return data;
}

function encodeField(field: FieldModel, value: Json, encoding: Encoding | undefined): Data {
  const { wapiName } = field;
  if (value !== null) {
    if (field.value.kind === 'extattrs') return encodeExtattrs(wapiName, value);
    const encodeOne = (each: Json): Json => encodeValue(field, each, encoding);
    return {
      [wapiName]: field.isList && isJsonList(value) ? value.map(encodeOne) : encodeOne(value),
    };
  }
  if (!encoding?.isUpdate || field.useFlag !== undefined) return {};
  // What a grid does with a JSON null is unknown; an empty text or list is known to clear.
  if (field.isList) return { [wapiName]: [] };
  if (field.value.kind === 'string') return { [wapiName]: '' };
  throw badInput(`"${field.name}" cannot be cleared with null; give it a value or leave it out.`);
}

function encodeListEdits(field: FieldModel, input: JsonObject, encoding: Encoding): Data {
  const inputs = listEditInputs(field);
  if (!inputs) return {};
  const data: Data = {};
  for (const [name, sign] of [
    [inputs.add, '+'],
    [inputs.remove, '-'],
  ] as const) {
    const entries = input[name];
    if (!isJsonList(entries) || entries.length === 0) continue;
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

/** One value, or one entry of a list. Without `encoding` it is the operand of a search. */
export function encodeValue(field: FieldModel, value: Json, encoding?: Encoding): Json {
  const model = field.value;
  if (typeof value === 'string' && encoding?.context.isStandIn(value)) {
    return model.kind === 'reference' && model.wrapsRef ? { _ref: value } : value;
  }
  const nested = encoding && { ...encoding, isUpdate: false };
  switch (model.kind) {
    case 'struct':
      return tagStruct(model, objectOf(value), encodeFields(model, objectOf(value), nested));
    case 'reference':
      return encodeReference(field, model, value, nested);
    case 'string':
    case 'json':
      if (encoding && field.format !== 'freeText') refuseInstructions(field, value);
      return typeof value === 'string' ? normalizeText(value, field.format) : value;
    default:
      return value;
  }
}

function encodeReference(
  field: FieldModel,
  { wapiTypes, wrapsRef }: ReferenceModel,
  value: Json,
  encoding: Encoding | undefined,
): Json {
  const operation = encoding?.context.operation;
  const child = typeof value !== 'string' && operation?.model.objects.get(wapiTypes.join());
  if (child && encoding) {
    return encodeFields(child, objectOf(value), { ...encoding, childOf: field.wapiName });
  }
  const ref = parseRef(textOf(value) ?? '');
  if (wapiTypes.length > 0 && !wapiTypes.includes(ref.type)) {
    throw badInput(
      `"${field.name}" takes the id of a "${wapiTypes.join('" or "')}", not "${ref.id}".`,
    );
  }
  operation?.authorize('read', ref.type);
  return wrapsRef ? { _ref: ref.id } : ref.id;
}

function tagStruct({ name, wapiTypes }: StructModel, input: JsonObject, data: Data): Data {
  if (wapiTypes.length === 1) return data;
  const members = Object.keys(data);
  const fitting = [...STRUCT_MEMBERS].find(
    ([type, own]) => wapiTypes.includes(type) && members.every((member) => own.includes(member)),
  );
  const type = textOf(input.struct) ?? fitting?.[0];
  if (type !== undefined) return { _struct: type, ...data };
  throw badInput(
    `The members of this ${name}Input do not tell which of ${wapiTypes.join(', ')} it is; give those of one only, or set "struct".`,
  );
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
function implyUseFlags(owner: FieldOwner, input: JsonObject, data: Data): void {
  const deciders = new Map<FieldModel, FieldModel>();
  for (const field of owner.fields) {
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
    const given = fields.find((field) => field.wapiName in data);
    if (given) throw badInput(`Give "${given.name}" or "${ALLOCATION_INPUTS[kind]}", not both.`);
    const { childOf } = encoding;
    encoding.allocations.push({ kind, input: objectOf(source), data, fields, childOf });
  }
}
