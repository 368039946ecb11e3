import { addComputedFields, addRelations } from './add-relations.js';
import { withWapiName } from './describe.js';
import { FieldBuilder, type Owner } from './field-builder.js';
import { type FieldList, HiddenFields } from './hidden-fields.js';
import type { FieldOwner, FunctionModel, Model, ObjectModel } from './model.js';
import { refuseSlips } from './name-pattern.js';
import { lowerFirst, NameSpace, objectName, pascalName, pluralName } from './names.js';
import { type Pausable, runAtOnce } from './pausable.js';
import { type FieldSchema, type ObjectSchema, type Snapshot, wapiTypeName } from './snapshot.js';
import { KNOWN_TYPES } from './tables/known-types.js';
import { RESERVED_TYPE_NAMES } from './tables/names.js';
import { ROW_TYPE_FIELDS, SINGLETONS } from './tables/quirks.js';
import { checkTypePatterns, exposureMatcher } from './type-pattern.js';

export interface ModelOptions {
  /** A `WAPI_OBJECTS` list. */
  readonly objects?: string | undefined;
  /** A `WAPI_HIDDEN_FIELDS` list. */
  readonly hiddenFields?: string | undefined;
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** An object type with all its fields named, before any is hidden: hiding one renames no other. */
interface Draft extends FieldList {
  readonly wapiType: string;
  readonly name: string;
  readonly schema: ObjectSchema;
  readonly functions: readonly (FunctionModel & Record<'input' | 'output', FieldList>)[];
}

/** What every object has beside its WAPI fields, as output or as input. */
const OWN_FIELDS = ['id', 'ref', 'extattr', 'nextAvailableIp', 'nextAvailableNetwork'];

/** How C and its kin spell a number or a blob, which no object type is called. */
const PRIMITIVE_NAME =
  /^(u?(int|long|short|byte|char)(eger|s|\d+)?|double|number|boolean|text|blob)$/;

export function buildModel(snapshot: Snapshot, options: ModelOptions = {}): Model {
  return runAtOnce(buildingModel(snapshot, options));
}

export function* buildingModel(snapshot: Snapshot, options: ModelOptions): Pausable<Model> {
  const { objects: exposed = '', hiddenFields = '', onWarning } = options;
  const wapiTypes = Object.keys(snapshot.objects)
    .filter((wapiType) => wapiType !== 'request')
    .sort();
  const objectTypes = [...KNOWN_TYPES.keys(), ...wapiTypes, ...(snapshot.otherTypes ?? [])];
  refuseSlips('WAPI_OBJECTS', checkTypePatterns(exposed, objectTypes), onWarning);
  const exposes = exposureMatcher(exposed);

  const { drafts, structs } = yield* draftObjects(
    snapshot,
    new Set(objectTypes),
    exposes,
    onWarning,
  );
  const functions = drafts.flatMap((draft) => draft.functions);
  const lists = [...drafts, ...structs, ...functions.flatMap((each) => [each.input, each.output])];
  const hidden = new HiddenFields(hiddenFields, lists, objectTypes);
  refuseSlips('WAPI_HIDDEN_FIELDS', hidden.faults, onWarning);
  yield;

  const built = drafts.map((draft) => finishObject(draft, hidden.occurIn(draft.wapiType)));
  const objects = built.filter((object) => object.wapiType !== 'search');
  if (objects.length === 0) {
    throw new Error(
      'WAPI_OBJECTS matches no type of this grid; use WAPI names such as "record:*".',
    );
  }
  yield;
  addRelations(objects);
  addComputedFields(objects, snapshot.wapiVersion);

  return {
    wapiVersion: snapshot.wapiVersion,
    wapiTypes,
    objects: new Map(objects.map((object) => [object.wapiType, object])),
    search: built.find((object) => object.wapiType === 'search'),
    hidesTypes: !['', '*'].includes(exposed.trim()),
    exposes,
    hidesFields: !hidden.isEmpty,
    withoutHidden: (value) => hidden.strip(value),
  };
}

/**
 * Every published type keeps its names, whether or not this grid has it, and its structs, enums and
 * functions are named before those of any other type. So a type that a grid gains renames nothing.
 */
function* draftObjects(
  snapshot: Snapshot,
  objectTypes: ReadonlySet<string>,
  exposes: (wapiType: string) => boolean,
  onWarning: ModelOptions['onWarning'],
): Pausable<{ drafts: Draft[]; structs: FieldList[] }> {
  const typeNames = new NameSpace(RESERVED_TYPE_NAMES);
  const fieldBuilder = new FieldBuilder(typeNames);
  const claimName = (wapiType: string): string => {
    if (wapiType === 'search') return 'Search';
    const wanted = objectName(wapiType);
    const name = typeNames.claim(wanted, namesThatComeWith);
    if (name !== wanted) onWarning?.(`"${wapiType}" is named ${name}: ${wanted} is taken.`);
    return name;
  };

  const others = [...objectTypes].filter((type) => !KNOWN_TYPES.has(type) && type !== 'request');
  const drafts: Draft[] = [];
  for (const wapiTypes of [[...KNOWN_TYPES.keys()], others.sort()]) {
    const named = wapiTypes.map((wapiType) => ({ wapiType, name: claimName(wapiType) }));
    for (const { wapiType, name } of named) {
      const schema = snapshot.objects[wapiType];
      if (!schema || !exposes(wapiType)) continue;
      const isObjectType = objectTypeTest(snapshot, schema, objectTypes);
      drafts.push(draftObject({ wapiType, name, schema }, isObjectType, fieldBuilder, typeNames));
      yield;
    }
  }
  drafts.sort((a, b) => (a.wapiType < b.wapiType ? -1 : 1));
  return { drafts, structs: fieldBuilder.structModels };
}

/**
 * A name that the grid does not list is a primitive of which we have not heard or, in schema
 * version 1, a struct. A snapshot without the grid's list leaves only the name's looks to go by.
 */
function objectTypeTest(
  { otherTypes }: Snapshot,
  schema: ObjectSchema,
  objectTypes: ReadonlySet<string>,
): Owner['isObjectType'] {
  const looksLikeObject = (type: string): boolean =>
    wapiTypeName.safeParse(type).success &&
    (otherTypes ? type.includes(':') : !PRIMITIVE_NAME.test(type));
  return (type) =>
    objectTypes.has(type) || (schema.schema_version === '2' && looksLikeObject(type));
}

function namesThatComeWith(name: string): string[] {
  return [
    name,
    pluralName(name),
    ...['Connection', 'Edge', 'Where', 'OrderBy', 'OrderField'].map((end) => name + end),
    `Nested${name}Input`,
    ...['Create', 'Update', 'Upsert', 'Delete'].flatMap((verb) => [
      verb + name,
      verb + pluralName(name),
      `${verb}${name}Input`,
      `${verb}${name}Payload`,
    ]),
  ];
}

function draftObject(
  { wapiType, name, schema }: Pick<Draft, 'wapiType' | 'name' | 'schema'>,
  isObjectType: Owner['isObjectType'],
  fieldBuilder: FieldBuilder,
  typeNames: NameSpace,
): Draft {
  const buildFields = (
    ownerName: string,
    wapiTypes: readonly string[],
    schemas: readonly FieldSchema[] = [],
    reserved: readonly string[] = [],
  ): FieldOwner & FieldList => ({
    name: ownerName,
    wapiTypes,
    fields: fieldBuilder.addFields([], schemas, {
      name: ownerName,
      wapiTypes,
      names: new NameSpace(reserved),
      isObjectType,
    }),
  });
  const buildFunction = (field: FieldSchema): Draft['functions'][number] => {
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
  return {
    ...buildFields(name, [wapiType], plainFields, OWN_FIELDS),
    wapiType,
    schema,
    functions: schema.fields.filter(isFunction).map(buildFunction),
  };
}

function finishObject(draft: Draft, hasHiddenFields: boolean): ObjectModel {
  const { wapiType, name, schema, fields, functions } = draft;
  const allows = (operation: string): boolean => !schema.restrictions?.includes(operation);
  return {
    wapiType,
    name,
    singularField: lowerFirst(name),
    pluralField: lowerFirst(pluralName(name)),
    description: withWapiName(schema.doc || KNOWN_TYPES.get(wapiType), wapiType),
    readable: allows('read'),
    creatable: allows('create') && fields.some((field) => field.creatable),
    updatable: allows('update') && fields.some((field) => field.updatable),
    deletable: allows('delete'),
    isSingleton: SINGLETONS.has(wapiType),
    rowTypeField: ROW_TYPE_FIELDS.get(wapiType),
    fields,
    fieldsByName: new Map(fields.map((field) => [field.name, field])),
    fieldsByWapiName: new Map(fields.map((field) => [field.wapiName, field])),
    functions,
    relations: new Map(),
    computedFields: new Map(),
    hasHiddenFields,
  };
}
