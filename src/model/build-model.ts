import { addRelations } from './add-relations.js';
import { exposureMatcher } from './exposure.js';
import { FieldBuilder, withWapiName } from './field-builder.js';
import type { FieldOwner, FunctionModel, Model, ObjectModel } from './model.js';
import { lowerFirst, NameSpace, objectName, pascalName, pluralName } from './names.js';
import type { FieldSchema, ObjectSchema, Snapshot } from './snapshot.js';
import { OBJECT_DESCRIPTIONS } from './tables/descriptions.js';
import { RESERVED_TYPE_NAMES } from './tables/names.js';
import { ROW_TYPE_FIELDS, SINGLETONS } from './tables/quirks.js';

export interface ModelOptions {
  /** A `WAPI_OBJECTS` list. */
  readonly objects?: string | undefined;
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** What every object has beside its WAPI fields, as output or as input. */
const OWN_FIELDS = ['id', 'ref', 'extattr', 'nextAvailableIp', 'nextAvailableNetwork'];

export function buildModel(snapshot: Snapshot, options: ModelOptions = {}): Model {
  const exposes = exposureMatcher(options.objects);
  const schemas = Object.entries(snapshot.objects)
    .filter(([wapiType]) => wapiType !== 'request')
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const typeNames = new NameSpace(RESERVED_TYPE_NAMES);
  const fieldBuilder = new FieldBuilder(new Set(Object.keys(snapshot.objects)), typeNames);

  // Hidden types claim their names too, so that hiding one renames no other.
  const named = schemas.map(([wapiType, schema]) => {
    if (wapiType === 'search') return { wapiType, schema, name: 'Search' };
    const wanted = objectName(wapiType);
    const name = typeNames.claim(wanted, namesThatComeWith);
    if (name !== wanted) options.onWarning?.(`"${wapiType}" is named ${name}: ${wanted} is taken.`);
    return { wapiType, schema, name };
  });
  const built = named
    .filter(({ wapiType }) => exposes(wapiType))
    .map((each) => buildObject(each.wapiType, each.name, each.schema, fieldBuilder, typeNames));
  const objects = built.filter((object) => object.wapiType !== 'search');
  if (objects.length === 0) {
    throw new Error(
      'WAPI_OBJECTS matches no type of this grid; use WAPI names such as "record:*".',
    );
  }
  addRelations(objects);

  return {
    wapiVersion: snapshot.wapiVersion,
    objects: new Map(objects.map((object) => [object.wapiType, object])),
    search: built.find((object) => object.wapiType === 'search'),
    hidesTypes: !['', '*'].includes(options.objects?.trim() ?? ''),
    exposes,
  };
}

function namesThatComeWith(name: string): string[] {
  return [
    name,
    pluralName(name),
    ...['Connection', 'Edge', 'Where', 'OrderBy', 'OrderField'].map((end) => name + end),
    `Nested${name}Input`,
    ...['Create', 'Update', 'Upsert', 'Delete'].flatMap((verb) => [
      verb + name,
      `${verb}${name}Input`,
      `${verb}${name}Payload`,
    ]),
  ];
}

function buildObject(
  wapiType: string,
  name: string,
  schema: ObjectSchema,
  fieldBuilder: FieldBuilder,
  typeNames: NameSpace,
): ObjectModel {
  const buildFields = (
    ownerName: string,
    wapiTypes: readonly string[],
    schemas: readonly FieldSchema[] = [],
    reserved: readonly string[] = [],
  ): FieldOwner => ({
    name: ownerName,
    fields: fieldBuilder.addFields([], schemas, {
      name: ownerName,
      wapiTypes,
      names: new NameSpace(reserved),
      marksStructs: schema.schema_version === '2',
    }),
  });
  const buildFunction = (field: FieldSchema): FunctionModel => {
    const base = typeNames.claim(name + pascalName(field.name), (each) => [
      `${each}Input`,
      `${each}Payload`,
    ]);
    // What a function's fields say they support is not to be trusted.
    const outputs = field.schema?.output_fields?.map((output) => ({ ...output, supports: 'r' }));
    const owners = [`${wapiType}:${field.name}`];
    return {
      wapiName: field.name,
      mutationName: lowerFirst(base),
      description: withWapiName(field.doc, `${wapiType}?_function=${field.name}`),
      input: buildFields(base, owners, field.schema?.input_fields),
      output: buildFields(base, owners, outputs, ['ok']),
    };
  };

  const isFunction = (field: FieldSchema): boolean => field.wapi_primitive === 'funccall';
  const plainFields = schema.fields.filter((field) => !isFunction(field));
  const { fields } = buildFields(name, [wapiType], plainFields, OWN_FIELDS);
  const allows = (operation: string): boolean => !schema.restrictions?.includes(operation);
  return {
    wapiType,
    name,
    singularField: lowerFirst(name),
    pluralField: lowerFirst(pluralName(name)),
    description: withWapiName(schema.doc || OBJECT_DESCRIPTIONS.get(wapiType), wapiType),
    readable: allows('read'),
    creatable: allows('create') && fields.some((field) => field.creatable),
    updatable: allows('update') && fields.some((field) => field.updatable),
    deletable: allows('delete'),
    isSingleton: SINGLETONS.has(wapiType),
    rowTypeField: ROW_TYPE_FIELDS.get(wapiType),
    fields,
    fieldsByName: new Map(fields.map((field) => [field.name, field])),
    fieldsByWapiName: new Map(fields.map((field) => [field.wapiName, field])),
    functions: schema.fields.filter(isFunction).map(buildFunction),
    relations: new Map(),
  };
}
