import type {
  IntrospectionField,
  IntrospectionInputValue,
  IntrospectionSchema,
  IntrospectionType,
  IntrospectionTypeRef,
} from 'graphql';

/** A place in the schema at which a caller can put a value. */
export interface Place {
  readonly operation: 'query' | 'mutation';
  /** The root list whose rows have the field, if it is not a root field itself. */
  readonly underList: string | undefined;
  readonly field: IntrospectionField;
  /** From the argument down to a scalar or an enum. */
  readonly path: readonly IntrospectionInputValue[];
}

export function isList(type: IntrospectionTypeRef): boolean {
  return type.kind === 'NON_NULL' ? isList(type.ofType) : type.kind === 'LIST';
}

export function printType(type: IntrospectionTypeRef): string {
  if (type.kind === 'NON_NULL') return `${printType(type.ofType)}!`;
  return type.kind === 'LIST' ? `[${printType(type.ofType)}]` : type.name;
}

/** Reads an introspection, so that the walk is the same for a gateway in any process. */
export class SchemaWalk {
  private readonly types: ReadonlyMap<string, IntrospectionType>;

  constructor(private readonly schema: IntrospectionSchema) {
    this.types = new Map(schema.types.map((type) => [type.name, type]));
  }

  named(ref: IntrospectionTypeRef): IntrospectionType | undefined {
    const isWrapped = ref.kind === 'NON_NULL' || ref.kind === 'LIST';
    return isWrapped ? this.named(ref.ofType) : this.types.get(ref.name);
  }

  fieldsOf(ref: IntrospectionTypeRef | null | undefined): readonly IntrospectionField[] {
    const type = ref && this.named(ref);
    return type?.kind === 'OBJECT' || type?.kind === 'INTERFACE' ? type.fields : [];
  }

  membersOf(ref: IntrospectionTypeRef): readonly IntrospectionInputValue[] {
    const type = this.named(ref);
    return type?.kind === 'INPUT_OBJECT' ? type.inputFields : [];
  }

  *places(): Generator<Place> {
    const queryType = { kind: 'OBJECT', name: this.schema.queryType.name } as const;
    for (const field of this.fieldsOf(queryType)) {
      yield* this.placesOf('query', undefined, field);
      const nodes = this.fieldsOf(field.type).find(({ name }) => name === 'nodes');
      if (field.args.some(({ type }) => type.kind === 'NON_NULL')) continue;
      for (const inner of this.fieldsOf(nodes?.type)) {
        yield* this.placesOf('query', field.name, inner);
      }
    }
    const name = this.schema.mutationType?.name;
    for (const field of name ? this.fieldsOf({ kind: 'OBJECT', name }) : []) {
      yield* this.placesOf('mutation', undefined, field);
    }
  }

  private *placesOf(
    operation: Place['operation'],
    underList: Place['underList'],
    field: IntrospectionField,
  ): Generator<Place> {
    for (const path of this.pathsFrom(field.args, [])) yield { operation, underList, field, path };
  }

  /** An input that holds itself, as `not` does, is entered once more. */
  private *pathsFrom(
    inputs: readonly IntrospectionInputValue[],
    above: Place['path'],
  ): Generator<Place['path']> {
    const typesAbove = above.map(({ type }) => this.named(type));
    const hasRepeated = new Set(typesAbove).size < typesAbove.length;
    for (const input of inputs) {
      if (hasRepeated && typesAbove.includes(this.named(input.type))) continue;
      const members = this.membersOf(input.type);
      if (members.length === 0) yield [...above, input];
      else yield* this.pathsFrom(members, [...above, input]);
    }
  }
}
