import {
  type GraphQLSchema,
  isInterfaceType,
  isNonNullType,
  isObjectType,
  Kind,
  parse,
  printSchema,
} from 'graphql';

/** The `extensions` of a field that is null only where the answer has an error for it. */
export const NULL_ONLY_ON_ERROR = { semanticNonNull: true } as const;

const DIRECTIVE = `"""The field is null only where the answer has an error for it."""
directive @semanticNonNull(levels: [Int!]! = [0]) on FIELD_DEFINITION`;

/**
 * The SDL, with `@semanticNonNull` for code generators. Making those fields non-null would break
 * the fragments that merge one with a nullable field, and let its error cost the whole object.
 */
export function printGatewaySchema(schema: GraphQLSchema): string {
  // graphql-js prints no applied directives, so they are put into its text.
  const sdl = printSchema(schema);
  const ends = parse(sdl).definitions.flatMap((definition) => {
    const { kind } = definition;
    if (kind !== Kind.OBJECT_TYPE_DEFINITION && kind !== Kind.INTERFACE_TYPE_DEFINITION) return [];
    const type = schema.getType(definition.name.value);
    const fields = isObjectType(type) || isInterfaceType(type) ? type.getFields() : {};
    return (definition.fields ?? []).flatMap(({ name, loc }) => {
      const field = fields[name.value];
      const isMarked = field?.extensions.semanticNonNull === true && !isNonNullType(field.type);
      return isMarked && loc ? [loc.end] : [];
    });
  });
  const pieces = [0, ...ends].map((start, index) => sdl.slice(start, ends[index]));
  return `${DIRECTIVE}\n\n${pieces.join(' @semanticNonNull')}`;
}
