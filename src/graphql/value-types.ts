import type { EnumModel, FieldModel, Model, ScalarKind, StructModel } from '../model/model.js';
import { enumValueName } from '../model/names.js';
import { DateTime, ExtattrValue, JsonScalar, UnsignedInt } from './scalars.js';
import type { LeafType, SchemaWriter } from './schema-writer.js';

/** What every part of the schema is written from and to. */
export interface Schema {
  readonly model: Model;
  readonly writer: SchemaWriter;
}

const SCALARS = {
  string: 'String',
  bool: 'Boolean',
  int: 'Int',
  float: 'Float',
  uint: UnsignedInt,
  timestamp: DateTime,
  json: JsonScalar,
  extattrValue: ExtattrValue,
} as const;

/** The type of a value that is the same as input and as output. */
export function leafType({ writer }: Schema, value: { kind: ScalarKind } | EnumModel): LeafType {
  if (value.kind === 'enum') {
    return writer.enum(value.name, () => [...value.values].map(([wapi, name]) => [name, wapi]));
  }
  const scalar = SCALARS[value.kind];
  return typeof scalar === 'string' ? scalar : writer.scalar(scalar);
}

export function listOrNot<Type>({ isList }: FieldModel, type: Type): Type | [Type] {
  return isList ? [type] : type;
}

/** The enum of a struct's WAPI types. */
export function structKindType({ writer }: Schema, { name, wapiTypes }: StructModel): LeafType {
  return writer.enum(`${name}Kind`, () => wapiTypes.map((type) => [enumValueName(type), type]));
}
