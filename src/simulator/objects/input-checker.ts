import { byName, isFunction, type Fields } from '../catalog/api.js';
import type { Field } from '../catalog/catalog.js';
import type { Context } from '../context.js';
import { entriesOf, isObject, own, type Json, type JsonObject } from '../json.js';
import { invalidValue, missingMember, protoError, unknownField } from '../refusal.js';
import { completeStruct } from '../rules/structs.js';
import { checkChoice } from './attributes.js';
import { evaluateInlineCall, isInlineCall, type Allocated } from './inline-call.js';
import { resolveRef } from './rows.js';
import { checkScalar, isScalar } from './scalars.js';

/** `nested` is for members of structs and children; `seed` may also set what is read-only. */
export type WriteMode = 'create' | 'update' | 'nested' | 'seed';

function checkWritable(field: Field, mode: WriteMode): void {
  const supports = isFunction(field) ? '' : field.supports;
  const needed = { create: /w/, update: /u/, nested: /[wu]/, seed: /[rwu]/ }[mode];
  if (needed.test(supports)) return;
  const fault = mode === 'update' && supports.includes('w') ? 'allowed for update' : 'writable';
  throw protoError(`Field is not ${fault}: ${field.name}`);
}

/** Snapshots name one kind of monitor for a field that takes them all. */
function isSameKind(declared: string, actual: string): boolean {
  return declared === actual || [declared, actual].every((type) => type.startsWith('dtc:monitor'));
}

/** Checks the input of one write against the schema, and makes its inline function calls. */
export class InputChecker {
  /** What inline calls have handed out so far: two in one write must not get the same. */
  private readonly allocated: Allocated = new Map();

  constructor(
    private readonly context: Context,
    private readonly type: string,
    private readonly mode: WriteMode,
  ) {}

  fields(fields: Fields, input: JsonObject, mode = this.mode): JsonObject {
    const checked: JsonObject = {};
    for (const [name, value] of entriesOf(input))
      checked[name] = this.field(fields, name, value, mode);
    return checked;
  }

  field(fields: Fields, name: string, value: Json, mode = this.mode): Json | undefined {
    const field = fields.get(name);
    if (!field) throw unknownField(name);
    checkWritable(field, mode);
    if (value === null && (mode === 'nested' || this.context.behaviour.nullClears)) {
      return field.type[0] === 'extattr' ? {} : undefined;
    }
    if (!field.is_array) return this.value(field, value);
    if (!Array.isArray(value)) throw invalidValue(name, value, 'Must be a list');
    return value.map((item) => this.value(field, item));
  }

  private value(field: Field, value: Json): Json {
    if (field.supports_inline_funccall && isInlineCall(value)) {
      return checkScalar(
        field,
        evaluateInlineCall(this.context, field.name, value, this.allocated),
      );
    }
    if (isScalar(field)) return checkScalar(field, value);
    const [type = ''] = field.type;
    if (type === 'extattr') return value;
    if (own(this.context.rules(this.type).inline, field.name))
      return this.child(field, type, value);
    const isLink = field.wapi_primitive !== 'struct' && typeof value === 'string';
    if (isLink || (field.wapi_primitive !== 'struct' && this.context.api.has(type))) {
      return this.link(field, value);
    }
    return this.struct(field, value);
  }

  private members(fields: Fields, input: JsonObject): JsonObject {
    return this.fields(fields, input, this.mode === 'seed' ? 'seed' : 'nested');
  }

  private child(field: Field, type: string, value: Json): Json {
    if (!isObject(value)) throw invalidValue(field.name, value, 'Must be an object');
    return this.members(this.context.api.innerSchema(type).fields, { ...value, _ref: undefined });
  }

  private link(field: Field, value: Json): Json {
    if (typeof value !== 'string') throw invalidValue(field.name, value, 'Must be string type');
    const target = resolveRef(this.context, value);
    const declared = field.type.filter((type) => this.context.api.has(type));
    if (declared.length > 0 && !declared.some((type) => isSameKind(type, target.type))) {
      throw invalidValue(field.name, value, `Must be a reference to ${declared.join(' or ')}`);
    }
    this.context.store.linkingTypes.add(this.type);
    return target.ref;
  }

  private struct(field: Field, value: Json): Json {
    if (!isObject(value)) throw invalidValue(field.name, value, 'Must be an object');
    const { _struct: named, ...members } = value;
    const isUnion = field.type.length > 1;
    if (isUnion && named === undefined) throw missingMember('_struct');
    const type = checkChoice('_struct', named ?? field.type[0] ?? '', field.type);
    const body = field.schema?.fields;
    const checked = body ? this.members(byName(body), members) : members;
    return completeStruct(this.context, type, isUnion ? { _struct: type, ...checked } : checked);
  }
}
