import { GraphQLError, GraphQLScalarType } from 'graphql';
import { z } from 'zod';

const isoDateTime = z.iso.datetime({ offset: true });

function isText(value: unknown): boolean {
  return typeof value === 'string' && value.isWellFormed();
}

// Values on their way out have been checked against `_schema` already, so none is serialised.

export const UnsignedInt = new GraphQLScalarType({
  name: 'UnsignedInt',
  description: 'A whole number from 0 up, which may be past the 2^31 of `Int`.',
  parseValue(value) {
    if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
    throw new GraphQLError('An UnsignedInt is a whole number from 0 up.');
  },
});

export const DateTime = new GraphQLScalarType({
  name: 'DateTime',
  description: 'A moment in ISO 8601, with its time zone: `2030-01-31T09:00:00Z`.',
  parseValue(value) {
    const parsed = isoDateTime.safeParse(value);
    if (parsed.success) return Math.floor(Date.parse(parsed.data) / 1000);
    throw new GraphQLError(
      'A DateTime has a date, a time and a zone, as in "2030-01-31T09:00:00Z".',
    );
  },
});

export const ExtattrValue = new GraphQLScalarType({
  name: 'ExtattrValue',
  description: 'The value of an extensible attribute: a string, an integer, or a list of them.',
  parseValue(value) {
    if ([value].flat().every((each) => isText(each) || Number.isSafeInteger(each))) return value;
    throw new GraphQLError('An ExtattrValue is a string, an integer, or a list of them.');
  },
});

export const JsonScalar = new GraphQLScalarType({
  name: 'JSON',
  description: 'A value whose shape the grid does not describe, as WAPI has it.',
});
