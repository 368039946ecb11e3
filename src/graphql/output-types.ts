import type {
  FieldModel,
  FieldOwner,
  ObjectModel,
  ReferenceModel,
  RelationModel,
  StructModel,
} from '../model/model.js';
import { withWapiName } from '../model/describe.js';
import { type Extattr, extattrsOf } from '../planning/reads/extattrs.js';
import { resolveObject, resolveReferenceField } from '../planning/reads/references.js';
import { readChildren, readParent } from '../planning/reads/relations.js';
import type { Row } from '../planning/reads/row.js';
import { Selection } from '../planning/reads/selection.js';
import { parseRefIn, refIn } from '../wapi/ref.js';
import { connectionField } from './connection-types.js';
import { NODE_FIELDS, nodeType } from './node-type.js';
import { NULL_ONLY_ON_ERROR } from './print-schema.js';
import type { FieldSpec, FieldSpecs, OutputType } from './schema-writer.js';
import { leafType, listOrNot, type Schema, structKindType } from './value-types.js';

export function defineObjectTypes(schema: Schema): void {
  const { writer, model } = schema;
  const interfaces = [nodeType(schema)];
  writer.object('UnknownObject', () => NODE_FIELDS, {
    description: 'An object of a type that the grid does not describe.',
    interfaces,
  });
  for (const object of model.objects.values()) {
    if (!object.readable) continue;
    const fields = (): FieldSpecs<Row> => ({
      ...NODE_FIELDS,
      ...markedFields(schema, object),
      ...relationFields(schema, object),
    });
    writer.object(object.name, fields, { description: object.description, interfaces });
  }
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
  const type = schema.writer.object<Extattr>('Extattr', () => ({
    name: { type: 'String', nullable: false },
    value: { type: leafType(schema, { kind: 'extattrValue' }) },
    inheritedFrom: {
      type: nodeType(schema),
      description: 'The object that the value comes from, or null if it is set here.',
      resolve({ source }, _args, operation, info) {
        const ref = parseRefIn(source);
        return ref && resolveObject(operation, ref, refIn(source) ?? null, Selection.of(info));
      },
    },
  }));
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
  const toField = (relation: RelationModel): FieldSpec<Row> => {
    const { target, description } = relation;
    if (!relation.isList) {
      return {
        type: schema.writer.objectRef(target.name),
        description,
        resolve: (row, _args, operation, info) =>
          readParent(operation, relation, row, Selection.of(info)),
      };
    }
    return {
      ...connectionField(schema, target),
      description,
      extensions: NULL_ONLY_ON_ERROR,
      resolve: (row, args, operation, info) =>
        readChildren(operation, relation, row, args, Selection.of(info)),
    };
  };
  return Object.fromEntries([...relations].map(([name, relation]) => [name, toField(relation)]));
}
