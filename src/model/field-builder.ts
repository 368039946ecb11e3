import type { Json } from '../wapi/json.js';
import { describeField } from './describe.js';
import type {
  EnumModel,
  FieldModel,
  ReferenceModel,
  ScalarKind,
  StructModel,
  ValueModel,
} from './model.js';
import {
  enumValueName,
  fieldName,
  lowerFirst,
  NameSpace,
  structName,
  upperFirst,
} from './names.js';
import type { FieldSchema } from './snapshot.js';
import {
  FIELD_QUIRKS,
  type FieldQuirk,
  FLAGS_NEVER_IMPLIED,
  UNDECLARED_MEMBERS,
} from './tables/quirks.js';
import { typeMatcher } from './type-pattern.js';

/** Longer lists, such as time zones and hardware models, change with every release. */
const MAX_ENUM_VALUES = 50;

const PRIMITIVES: ReadonlyMap<string, ScalarKind> = new Map([
  ['string', 'string'],
  ['date', 'string'],
  ['enum', 'string'],
  ['bool', 'bool'],
  ['uint', 'uint'],
  ['unsigned integer', 'uint'],
  ['unsigned long integer', 'uint'],
  ['int', 'int'],
  ['float', 'float'],
  ['timestamp', 'timestamp'],
  ['subobj', 'json'],
]);

const asItIs = (value: Json): Json => value;

const QUIRKS = FIELD_QUIRKS.map((quirk) => ({ quirk, appliesTo: typeMatcher(quirk.owners) }));

export interface Owner {
  readonly name: string;
  /** Several for a struct of several types. */
  readonly wapiTypes: readonly string[];
  readonly names: NameSpace;
  /** Whether a type name, on a field that is not marked as a struct, is that of an object. */
  readonly isObjectType: (type: string) => boolean;
}

/** Turns `_schema` fields into models, sharing one struct model among all fields of its type. */
export class FieldBuilder {
  private readonly structs = new Map<string, { model: StructModel; owner: Owner }>();

  constructor(private readonly typeNames: NameSpace) {}

  get structModels(): StructModel[] {
    return [...this.structs.values()].map(({ model }) => model);
  }

  /** Merges `schemas` into `fields`. One struct's body can repeat members, and differ between uses. */
  addFields(fields: FieldModel[], schemas: readonly FieldSchema[], owner: Owner): FieldModel[] {
    for (const schema of schemas) {
      const index = fields.findIndex((field) => field.wapiName === schema.name);
      const known = fields[index];
      if (!known) {
        fields.push(this.buildField(schema, owner, schemas));
        continue;
      }
      fields[index] = { ...known, ...supportOf(schema, known) };
      if (known.value.kind === 'enum') addEnumValues(known.value, schema.enum_values);
      if (known.value.kind === 'struct') this.buildStruct(schema, owner);
    }
    return fields;
  }

  private buildField(
    schema: FieldSchema,
    owner: Owner,
    siblings: readonly FieldSchema[],
  ): FieldModel {
    const quirk = findQuirk(owner, schema.name);
    const plainName = quirk.name ?? fieldName(schema.name);
    const name = owner.names.claim(
      owner.names.has(plainName) ? lowerFirst(owner.name) + upperFirst(plainName) : plainName,
    );
    const value = this.buildValue(schema, owner, name, quirk);
    const { supports = '', overridden_by: flag } = schema;
    const isText = value.kind === 'string';
    const marked = schema.name === 'network' ? 'network' : 'ip';
    return {
      name,
      wapiName: schema.name,
      description: describeField(schema, owner.wapiTypes, siblings),
      value,
      isList: quirk.isList ?? schema.is_array ?? false,
      ...supportOf(schema),
      isDeleteOption: supports.includes('d'),
      isStandard: schema.standard_field ?? false,
      isAlwaysSet: quirk.isAlwaysSet ?? false,
      knownValues:
        isText && schema.enum_values?.length ? schema.enum_values.map(String) : undefined,
      searchModifiers: supports.includes('s') ? (schema.searchable_by ?? '=') : undefined,
      useFlag: flag && !FLAGS_NEVER_IMPLIED.has(flag) ? flag : undefined,
      allocates:
        quirk.allocates ?? (isText && schema.supports_inline_funccall ? marked : undefined),
      format: isText ? quirk.format : undefined,
      withoutHidden: asItIs,
    };
  }

  private buildValue(
    schema: FieldSchema,
    owner: Owner,
    name: string,
    quirk: Partial<FieldQuirk>,
  ): ValueModel {
    const reference = (wapiTypes: readonly string[]): ReferenceModel => ({
      kind: 'reference',
      wapiTypes,
      isChild: quirk.isChild ?? false,
      hasNestedFields: quirk.hasNestedFields ?? false,
      comesWhole: quirk.comesWhole ?? quirk.isChild ?? false,
      wrapsRef: quirk.wrapsRef ?? false,
    });
    if (quirk.scalar) return { kind: quirk.scalar };
    if (quirk.refersTo) return reference(quirk.refersTo);
    if (schema.wapi_primitive === 'struct') return this.buildStruct(schema, owner);

    const [type = '', ...otherTypes] = schema.type;
    if (schema.type.some((each) => PRIMITIVES.has(each))) {
      const count = schema.enum_values?.length ?? 0;
      if (otherTypes.length > 0) return { kind: 'json' };
      if (type !== 'enum' || count === 0 || count > MAX_ENUM_VALUES) {
        return { kind: PRIMITIVES.get(type) ?? 'json' };
      }
      const enumName = this.typeNames.claim(`${owner.name}${upperFirst(name)}Enum`);
      const values = [...(schema.enum_values ?? []), ...(quirk.moreEnumValues ?? [])];
      return addEnumValues({ kind: 'enum', name: enumName, values: new Map() }, values);
    }
    if (type === 'extattr') return { kind: 'extattrs' };
    const isObject = type !== '' && schema.type.every(owner.isObjectType);
    return isObject ? reference(schema.type) : { kind: 'json' };
  }

  private buildStruct(schema: FieldSchema, { isObjectType }: Owner): ValueModel {
    const members = schema.schema?.fields ?? [];
    if (members.length === 0) return { kind: 'json' };
    const wapiTypes = schema.type.toSorted();
    let struct = this.structs.get(wapiTypes.join());
    if (!struct) {
      const name = this.typeNames.claim(structName(wapiTypes), (base) => [
        `${base}Struct`,
        `${base}Input`,
        `${base}Kind`,
      ]);
      const names = new NameSpace(wapiTypes.length > 1 ? ['struct'] : []);
      struct = {
        model: { kind: 'struct', name, wapiTypes, fields: [] },
        owner: { name, wapiTypes, names, isObjectType },
      };
      this.structs.set(wapiTypes.join(), struct);
    }
    const undeclared = [...UNDECLARED_MEMBERS]
      .filter(([pattern]) => wapiTypes.some(typeMatcher(pattern)))
      .map(([, member]) => member);
    this.addFields(struct.model.fields, [...members, ...undeclared], struct.owner);
    return struct.model;
  }
}

type Support = Pick<FieldModel, 'readable' | 'creatable' | 'updatable'>;

function supportOf({ supports = 'rwu' }: FieldSchema, known?: Support): Support {
  return {
    readable: known?.readable || supports.includes('r'),
    creatable: known?.creatable || supports.includes('w'),
    updatable: known?.updatable || supports.includes('u'),
  };
}

function findQuirk(owner: Owner, wapiName: string): Partial<FieldQuirk> {
  let found: Partial<FieldQuirk> = {};
  for (const { quirk, appliesTo } of QUIRKS) {
    if (quirk.fields.includes(wapiName) && owner.wapiTypes.some(appliesTo)) {
      found = { ...found, ...quirk };
    }
  }
  return found;
}

function addEnumValues(model: EnumModel, values: FieldSchema['enum_values'] = []): EnumModel {
  const names = new NameSpace(model.values.values());
  for (const value of values.map(String)) {
    if (!model.values.has(value)) model.values.set(value, names.claim(enumValueName(value)));
  }
  return model;
}
