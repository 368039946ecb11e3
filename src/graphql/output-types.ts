import { withWapiName } from '../model/describe.js';
import type {
  FieldModel,
  FieldOwner,
  ObjectModel,
  ReferenceModel,
  RelationModel,
  StructModel,
} from '../model/model.js';
import { ADDRESS_TYPES, INHERITED_OPTIONS } from '../model/tables/lookups.js';
import { effectiveOptions, effectiveTtl } from '../planning/lookups/inherited-values.js';
import { resolveObject, resolveReferenceField } from '../planning/reads/references.js';
import { readRelation } from '../planning/reads/relations.js';
import { type Extattr, extattrsOf, type Inherited, type Row } from '../planning/reads/row.js';
import { Selection } from '../planning/reads/selection.js';
import { parseRefIn, refIn } from '../wapi/ref.js';
import { connectionField } from './connection-types.js';
import { earlyResult } from './early-relations.js';
import { NODE_FIELDS, nodeType } from './node-type.js';
import { NULL_ONLY_ON_ERROR } from './print-schema.js';
import type { FieldSpec, FieldSpecs, InterfaceRef, OutputType } from './schema-writer.js';
import { leafType, listOrNot, type Schema, structKindType } from './value-types.js';

const { 4: IPV4, 6: IPV6 } = ADDRESS_TYPES;
const FAMILIES = [
  { name: 'IpNetwork', wapiTypes: [IPV4.network, IPV6.network] },
  { name: 'IpNetworkContainer', wapiTypes: [IPV4.container, IPV6.container] },
  { name: 'IpRange', wapiTypes: [IPV4.range, IPV6.range] },
  { name: 'IpFixedAddress', wapiTypes: [IPV4.fixedAddress.types, IPV6.fixedAddress.types] },
] as const;

export type FamilyName = (typeof FAMILIES)[number]['name'];

export function defineObjectTypes(schema: Schema): void {
  const { writer, model } = schema;
  const node = nodeType(schema);
  writer.object('UnknownObject', () => NODE_FIELDS, {
    description: 'An object of a type that the grid does not describe.',
    interfaces: [node],
  });
  for (const object of model.objects.values()) {
    if (!object.readable) continue;
    const family = FAMILIES.find(({ wapiTypes }) => wapiTypes.includes(object.wapiType));
    const shared = family && familyInterface(schema, family.name);
    writer.object(object.name, () => objectFields(schema, object), {
      description: object.description,
      interfaces: shared ? [node, shared] : [node],
    });
  }
}

function objectFields(schema: Schema, object: ObjectModel): FieldSpecs<Row> {
  return {
    ...NODE_FIELDS,
    ...markedFields(schema, object),
    ...relationFields(schema, object),
    ...inheritedFields(schema, object),
  };
}

/**
 * The fields that an IPv4 type and its IPv6 twin have alike, so that a query can ask either for them
 * without a fragment. Undefined if neither type is exposed.
 */
export function familyInterface(schema: Schema, name: FamilyName): InterfaceRef | undefined {
  const family = FAMILIES.find((each) => each.name === name);
  const objects = family?.wapiTypes.flatMap((type) => schema.model.objects.get(type) ?? []) ?? [];
  const [first, second = first] = objects.map((object) => objectFields(schema, object));
  if (!first || !second) return undefined;
  const namedType = ({ type }: FieldSpec<Row>): unknown => [type].flat()[0];
  const alike = Object.entries(first).filter(([key, spec]) => {
    const twin = second[key];
    return (
      twin &&
      namedType(twin) === namedType(spec) &&
      Array.isArray(twin.type) === Array.isArray(spec.type)
    );
  });
  const fields = alike.map(([key, spec]): [string, FieldSpec<Row>] => [
    key,
    spec.extensions === second[key]?.extensions ? spec : { ...spec, extensions: {} },
  ]);
  const description = `What ${objects.map((object) => object.name).join(' and ')} objects have alike.`;
  return schema.writer.interface(name, Object.fromEntries(fields), description);
}

/** The type of a field that holds objects of these types. */
export function objectTypeOf(schema: Schema, wapiTypes: readonly string[]): OutputType {
  const object = schema.model.objects.get(wapiTypes.join());
  return object?.readable ? schema.writer.objectRef(object.name) : nodeType(schema);
}

/** Every field is nullable, so that a value which contradicts `_schema` costs that field alone. */
export function outputFields(schema: Schema, owner: FieldOwner): FieldSpecs<Row> {
  const specs: FieldSpecs<Row> = {};
  for (const field of owner.fields) {
    if (!field.readable) continue;
    const { name, value, description } = field;
    if (value.kind === 'extattrs') {
      Object.assign(specs, extattrFields(schema, field));
    } else if (value.kind === 'reference') {
      specs[name] = referenceField(schema, owner, { ...field, value });
    } else {
      const type = value.kind === 'struct' ? structType(schema, value) : leafType(schema, value);
      specs[name] = { type: listOrNot(field, type), description };
    }
  }
  return specs;
}

/** A list that the grid leaves out reads as empty, so no list is null without an error. */
function markedFields(schema: Schema, owner: FieldOwner): FieldSpecs<Row> {
  const specs = outputFields(schema, owner);
  for (const { name, value, isList, isAlwaysSet } of owner.fields) {
    const spec = specs[name];
    if (spec && (isList || isAlwaysSet || value.kind === 'extattrs')) {
      specs[name] = { ...spec, extensions: NULL_ONLY_ON_ERROR };
    }
  }
  return specs;
}

function structType(schema: Schema, struct: StructModel): OutputType {
  if (!struct.fields.some((field) => field.readable)) return leafType(schema, { kind: 'json' });
  return schema.writer.object<Row>(
    `${struct.name}Struct`,
    () => ({
      ...(struct.wapiTypes.length > 1 && {
        struct: {
          type: structKindType(schema, struct),
          description: 'Which kind of entry this is.\n\nWAPI: `_struct`',
          resolve: (row) => row.__wire._struct,
        },
      }),
      ...markedFields(schema, struct),
    }),
    { description: withWapiName(undefined, struct.wapiTypes.join('` or `')) },
  );
}

function referenceField(
  schema: Schema,
  owner: FieldOwner,
  field: FieldModel & { value: ReferenceModel },
): FieldSpec<Row> {
  const type = objectTypeOf(schema, field.value.wapiTypes);
  return {
    type: listOrNot(field, type),
    ...(field.isList && !field.value.isChild && { nullable: { list: true, items: true } }),
    description: field.description,
    resolve: (row, _args, operation, info) =>
      resolveReferenceField(operation, row, owner, field, Selection.of(info)),
  };
}

function extattrFields(
  schema: Schema,
  { name, wapiName, description }: FieldModel,
): FieldSpecs<Row> {
  const type = schema.writer.object<Extattr>(
    'Extattr',
    () => ({
      name: { type: 'String', nullable: false },
      value: { type: leafType(schema, { kind: 'extattrValue' }) },
      inheritedFrom: sourceField(
        schema,
        'The object that the value comes from, or null if it is set here.',
      ),
    }),
    { description: 'An extensible attribute of an object.' },
  );
  const one: FieldSpec<Row> = {
    type,
    description: 'One extensible attribute, by its exact name.',
    args: { name: { type: 'String', required: true } },
    resolve: (row, args) => extattrsOf(row, wapiName).find((each) => each.name === args.name),
  };
  return {
    [name]: { type: [type], description, resolve: (row) => extattrsOf(row, wapiName) },
    ...(name === 'extattrs' && { extattr: one }),
  };
}

function relationFields(schema: Schema, { relations }: ObjectModel): FieldSpecs<Row> {
  const toField = (relation: RelationModel): FieldSpec<Row> => ({
    ...(relation.isList
      ? { ...connectionField(schema, relation.target), extensions: NULL_ONLY_ON_ERROR }
      : { type: schema.writer.objectRef(relation.target.name) }),
    description: relation.description,
    resolve: (row, args, operation, info) =>
      earlyResult(row, info.fieldNodes) ??
      readRelation(operation, relation, row.__wire, args, Selection.of(info)),
  });
  return Object.fromEntries([...relations].map(([name, relation]) => [name, toField(relation)]));
}

function inheritedFields(schema: Schema, object: ObjectModel): FieldSpecs<Row> {
  const { writer } = schema;
  const specs: FieldSpecs<Row> = {};
  const source = sourceField(schema, 'The object that sets it, which may be this one.');
  if (object.computedFields.has('effectiveTtl')) {
    const fields = (): FieldSpecs<Inherited> => ({
      value: {
        type: leafType(schema, { kind: 'uint' }),
        nullable: false,
        description: 'In seconds.',
      },
      source,
    });
    specs.effectiveTtl = {
      type: writer.object('EffectiveTtl', fields, { description: 'A TTL that is in force.' }),
      description: "The TTL in force: its own, its zone's or the grid's. Null outside DNS.",
      resolve: (row, _args, operation) => effectiveTtl(operation, object, row),
    };
  }
  const option = object.fieldsByWapiName.get(INHERITED_OPTIONS.field)?.value;
  if (object.computedFields.has('effectiveOptions') && option?.kind === 'struct') {
    const fields = (): FieldSpecs<Row & Inherited> => ({ ...outputFields(schema, option), source });
    const description = 'A DHCP option that is in force.';
    specs.effectiveOptions = {
      type: [writer.object('EffectiveOption', fields, { description })],
      description:
        'The DHCP options in force, its own and inherited. It takes a read for each object.',
      resolve: (row, _args, operation) => effectiveOptions(operation, object, option, row),
    };
  }
  return specs;
}

/** A field for the object that a value is inherited from. */
function sourceField(schema: Schema, description: string): FieldSpec<Inherited> {
  return {
    type: nodeType(schema),
    description,
    resolve({ source }, _args, operation, info) {
      const ref = parseRefIn(source);
      return ref && resolveObject(operation, ref, refIn(source) ?? null, Selection.of(info));
    },
  };
}
