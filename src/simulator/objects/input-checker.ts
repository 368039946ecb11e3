import { byName, isFunction, type Fields } from '../catalog/api.js';
import type { Field } from '../catalog/catalog.js';
import { breaks, type Context } from '../context.js';
import { entriesOf, isObject, objectOf, own, textOf, type Json, type JsonObject } from '../json.js';
import { invalidValue, missingMember, protoError, unknownField } from '../refusal.js';
import { completeStruct } from '../rules/structs.js';
import { looksLikeRef, parseRef } from '../store/ref.js';
import { checkChoice } from './attributes.js';
import { resolveRef } from './rows.js';
import { checkScalar, isScalar } from './scalars.js';
import { isTarget, linkField } from './wire-shapes.js';

/** `nested` is for members of structs and children; `seed` may also set what is read-only. */
export type WriteMode = 'create' | 'update' | 'nested' | 'seed';

/** A list of these may also hold named ACLs. */
const ACCESS_ENTRY = 'addressac';

function checkWritable(field: Field, mode: WriteMode): void {
  const supports = isFunction(field) ? '' : field.supports;
  const needed = { create: /w/, update: /u/, nested: /[wu]/, seed: /[rwu]/ }[mode];
  if (needed.test(supports)) return;
  const fault = mode === 'update' && supports.includes('w') ? 'allowed for update' : 'writable';
  throw protoError(`Field is not ${fault}: ${field.name}`);
}

/** Checks the input of one write against the schema, and makes its inline function calls. */
export class InputChecker {
  constructor(
    private readonly context: Context,
    private readonly type: string,
    private readonly mode: WriteMode,
    /** Gives the value that an inline function call stands for. */
    private readonly evaluate?: (field: string, call: Json) => Json,
  ) {}

  field(fields: Fields, name: string, value: Json): Json | undefined {
    return this.check(fields, name, value, this.type, this.mode);
  }

  private check(
    fields: Fields,
    name: string,
    value: Json,
    owner: string,
    mode: WriteMode,
  ): Json | undefined {
    const field = fields.get(name);
    if (!field) throw unknownField(name);
    checkWritable(field, mode);
    if (value === null && (mode === 'nested' || this.context.behaviour.nullClears)) {
      return field.type[0] === 'extattr' ? {} : undefined;
    }
    if (!field.is_array) return this.value(field, value, owner);
    if (!Array.isArray(value)) throw invalidValue(name, value, 'Must be a list');
    return value.map((item) => this.value(field, item, owner));
  }

  private value(field: Field, value: Json, owner: string): Json {
    const { api, behaviour, rules } = this.context;
    const isCall = isObject(value) || textOf(value).startsWith('func:');
    if (this.evaluate && field.supports_inline_funccall && isCall) {
      return checkScalar(field, this.evaluate(field.name, value));
    }
    const link = linkField(owner, field.name);
    if (link) {
      const takesObjects =
        link.takesObjects ?? (behaviour.wrappedRefsInWrites && link.shape(behaviour) === 'object');
      return this.link(
        field,
        (takesObjects ? objectOf(value)._ref : undefined) ?? value,
        link.targets,
      );
    }
    const [type = ''] = field.type;
    // A real grid sends some such fields as objects, lists or flags, and a seed may play that.
    const isOtherThanDeclared = typeof value === 'object' || typeof value === 'boolean';
    if (this.mode === 'seed' && type === 'string' && isOtherThanDeclared) return value;
    if (isScalar(field)) return checkScalar(field, value);
    if (type === 'extattr') return value;
    if (own(rules(this.type).inline, field.name)) return this.child(field, type, value);
    if (field.wapi_primitive === 'struct') return this.struct(field, value);
    const declared = field.type.filter((it) => api.has(it));
    if (declared.length > 0) return this.link(field, value, declared);
    // What is left is a struct in schema version 1, or a type that the catalog does not describe.
    if (isObject(value)) return this.struct(field, value);
    return looksLikeRef(value) ? this.link(field, value, []) : value;
  }

  private members(fields: Fields, input: JsonObject, owner: string): JsonObject {
    const mode = this.mode === 'seed' ? 'seed' : 'nested';
    return Object.fromEntries(
      entriesOf(input).map(([name, value]) => [name, this.check(fields, name, value, owner, mode)]),
    );
  }

  private child(field: Field, type: string, value: Json): Json {
    if (!isObject(value)) throw invalidValue(field.name, value, 'Must be an object');
    const { fields } = this.context.api.innerSchema(type);
    return this.members(fields, { ...value, _ref: undefined }, type);
  }

  private link(field: Field, value: Json, targets: readonly string[]): Json {
    if (typeof value !== 'string') throw invalidValue(field.name, value, 'Must be string type');
    const { type } = parseRef(value);
    // A partial catalog may lack the type, and then there is nothing to look the ref up in.
    if (isTarget(targets, type) && !this.context.api.has(type)) return value;
    const target = resolveRef(this.context, value);
    if (value !== target.ref && breaks(this.context, 'shortRefInData')) {
      throw protoError(`Invalid reference: ${value}`);
    }
    if (targets.length > 0 && !isTarget(targets, type)) {
      throw invalidValue(field.name, value, `Must be a reference to ${targets.join(' or ')}`);
    }
    this.context.store.linkingTypes.add(this.type);
    return target.ref;
  }

  private struct(field: Field, value: Json): Json {
    if (!isObject(value)) throw invalidValue(field.name, value, 'Must be an object');
    if (value._ref !== undefined && field.type.includes(ACCESS_ENTRY)) {
      const stray = Object.keys(value).find((key) => key !== '_ref');
      if (stray !== undefined) throw unknownField(stray);
      return { _ref: this.link(field, value._ref, ['namedacl']) };
    }
    const { _struct: named, ...members } = value;
    const isUnion = field.type.length > 1;
    if (isUnion && named === undefined) throw missingMember('_struct');
    const type = checkChoice('_struct', named ?? field.type[0] ?? '', field.type);
    const body = field.schema?.fields;
    const checked = body ? this.members(byName(body), members, field.name) : members;
    return completeStruct(this.context, type, isUnion ? { _struct: type, ...checked } : checked);
  }
}
