import type { Json } from '../wapi/json.js';

/** Kinds of text that people type in several ways. */
export type TextFormat =
  | 'dnsName'
  /** A zone as its records name it: a reverse zone is `…in-addr.arpa`. */
  | 'zoneName'
  /** A zone as it names itself: a reverse zone is a CIDR. */
  | 'zoneFqdn'
  | 'ip'
  | 'cidr'
  /** An address, a network, or some other word such as `Any`. */
  | 'looseAddress'
  | 'mac'
  /** An enum in all but its declared type. */
  | 'keyword'
  /** Prose, which the grid never reads as an instruction. */
  | 'freeText';

export type ScalarKind =
  'string' | 'bool' | 'uint' | 'int' | 'float' | 'timestamp' | 'json' | 'extattrValue';

export interface EnumModel {
  readonly kind: 'enum';
  readonly name: string;
  /** GraphQL names by WAPI value. */
  readonly values: Map<string, string>;
}

/** Anything with named fields: an object, a struct, or a function's input or output. */
export interface FieldOwner {
  readonly name: string;
  readonly fields: readonly FieldModel[];
}

const positions = new WeakMap<FieldOwner, ReadonlyMap<string, number>>();

/** The fields that have these names, in the owner's order, at a cost that goes by the names. */
export function fieldsNamed(owner: FieldOwner, names: readonly string[]): FieldModel[] {
  const { fields } = owner;
  let known = positions.get(owner);
  if (!known) positions.set(owner, (known = new Map(fields.map(({ name }, at) => [name, at]))));
  return names
    .map((name) => known.get(name) ?? -1)
    .sort((a, b) => a - b)
    .map((at) => fields[at])
    .filter((field) => field !== undefined);
}

export interface StructModel extends FieldOwner {
  readonly kind: 'struct';
  /** More than one where the wire tells them apart by `_struct`. */
  readonly wapiTypes: readonly string[];
  readonly fields: FieldModel[];
}

export interface ReferenceModel {
  readonly kind: 'reference';
  /** Empty where it may be any type. */
  readonly wapiTypes: readonly string[];
  /** Written inline, as part of its owner. */
  readonly isChild: boolean;
  /** Its own fields can be asked for with the owner's, as `field.subfield`. */
  readonly hasNestedFields: boolean;
  /** It comes with its standard fields, so one of those that is missing is not set. */
  readonly comesWhole: boolean;
  /** Written as an object that holds the ref. */
  readonly wrapsRef: boolean;
}

export type ValueModel =
  | { readonly kind: ScalarKind }
  | { readonly kind: 'extattrs' }
  | EnumModel
  | StructModel
  | ReferenceModel;

export type AllocationKind = 'ip' | 'network';

export interface FieldModel {
  readonly name: string;
  readonly wapiName: string;
  readonly description: string;
  readonly value: ValueModel;
  readonly isList: boolean;
  readonly readable: boolean;
  readonly creatable: boolean;
  readonly updatable: boolean;
  readonly isDeleteOption: boolean;
  /** Sent by the grid when no fields are asked for. */
  readonly isStandard: boolean;
  /** The grid has no such object without it. */
  readonly isAlwaysSet: boolean;
  /** What an enum takes, where the list is too long to be a GraphQL enum. */
  readonly knownValues: readonly string[] | undefined;
  /** The modifiers that a search on it takes; undefined when it cannot be searched. */
  readonly searchModifiers: string | undefined;
  /** The WAPI name of the flag without which the value has no effect. */
  readonly useFlag: string | undefined;
  /** What the grid can fill it with. */
  readonly allocates: AllocationKind | undefined;
  readonly format: TextFormat | undefined;
  /** A value of this field without what `WAPI_HIDDEN_FIELDS` hides in it; the same one if nothing. */
  readonly withoutHidden: (value: Json) => Json;
}

export interface FunctionModel {
  readonly wapiName: string;
  readonly mutationName: string;
  readonly description: string;
  readonly input: FieldOwner;
  readonly output: FieldOwner;
}

/** How a search term's value follows from the row that a relation starts at. */
export type KeyDerivation =
  | 'same'
  /** The value if it is a CIDR of that family, and otherwise none. */
  | 'ipv4Cidr'
  | 'ipv6Cidr'
  | 'zoneName'
  | 'zoneFqdn'
  | 'firstAddress'
  | 'lastAddress';

export interface RelationKey {
  /** The target's field, with any modifier. */
  readonly term: string;
  /** The source's field. */
  readonly from: string;
  readonly derivation: KeyDerivation;
}

export interface RelationModel {
  readonly name: string;
  readonly description: string;
  readonly target: ObjectModel;
  readonly isList: boolean;
  readonly keys: readonly RelationKey[];
  /** The target's WAPI field that must hold the source, where the keys can match several. */
  readonly listedIn: string | undefined;
  /** The source's WAPI fields that the keys need. */
  readonly sourceFields: readonly string[];
}

export interface ObjectModel extends FieldOwner {
  readonly wapiType: string;
  readonly singularField: string;
  readonly pluralField: string;
  readonly description: string;
  readonly readable: boolean;
  readonly creatable: boolean;
  readonly updatable: boolean;
  readonly deletable: boolean;
  /** The grid has exactly one, so a write need not say which. */
  readonly isSingleton: boolean;
  /** Set on a listing of other objects: the field that holds each row's real type. */
  readonly rowTypeField: string | undefined;
  readonly fieldsByName: ReadonlyMap<string, FieldModel>;
  readonly fieldsByWapiName: ReadonlyMap<string, FieldModel>;
  readonly functions: readonly FunctionModel[];
  readonly relations: Map<string, RelationModel>;
  /** Fields that the gateway or a user's extension works out, with the WAPI fields that each needs. */
  readonly computedFields: Map<string, readonly string[]>;
  /** Whether a whole object, with its structs and children, can hold a hidden value. */
  readonly hasHiddenFields: boolean;
}

export interface Model {
  readonly wapiVersion: string;
  /** Every type that the grid described, exposed or not. */
  readonly wapiTypes: readonly string[];
  /** The exposed types, by WAPI name. */
  readonly objects: ReadonlyMap<string, ObjectModel>;
  /** The grid's global search, whose rows are objects of other types. */
  readonly search: ObjectModel | undefined;
  /** Whether `WAPI_OBJECTS` may be hiding any type. */
  readonly hidesTypes: boolean;
  readonly exposes: (wapiType: string) => boolean;
  /** Whether `WAPI_HIDDEN_FIELDS` may be hiding any field. */
  readonly hidesFields: boolean;
  /** Objects as the grid sent them, without their hidden fields. */
  readonly withoutHidden: (value: Json) => Json;
}

export function isScalar({ value: { kind } }: FieldModel): boolean {
  return kind !== 'struct' && kind !== 'reference' && kind !== 'extattrs' && kind !== 'json';
}

/** The fields by which one object is looked up. */
export function lookupFields(object: ObjectModel): FieldModel[] {
  return object.fields.filter(
    (field) => field.isStandard && field.searchModifiers !== undefined && isScalar(field),
  );
}
