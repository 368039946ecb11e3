import { BuildCache, type PothosTypeConfig, type SchemaTypes } from '@pothos/core';
import {
  GraphQLSchema,
  isObjectType,
  specifiedDirectives,
  type GraphQLDirective,
  type GraphQLObjectType,
} from 'graphql';
import type { Pausable } from '../model/pausable.js';
import { releaseBuilder } from './release-builder.js';

/** A kind of type may refer to those before it. */
const KINDS_IN_ORDER: readonly (readonly PothosTypeConfig['kind'][])[] = [
  ['Enum', 'Scalar'],
  ['InputObject'],
  ['Interface'],
  ['Object'],
  ['Union'],
  ['Query', 'Mutation', 'Subscription'],
];

/**
 * What `builder.toSchema()` does, with Pothos's own BuildCache, but a type at a time. For a whole
 * grid that call holds the event loop, and so every request, for a large part of a second.
 */
export function* assembleSchema<Types extends SchemaTypes>(
  builder: PothosSchemaTypes.SchemaBuilder<Types>,
  directives: readonly GraphQLDirective[],
  keepsBuilder: boolean,
): Pausable<GraphQLSchema> {
  const cache = new BuildCache(builder, {});
  const configs = [...builder.configStore.typeConfigs.values()];
  for (const kinds of KINDS_IN_ORDER) {
    for (const config of configs) {
      if (!kinds.includes(config.kind)) continue;
      cache.buildTypeFromConfig(config);
      yield;
    }
  }
  const types = [...cache.types.values()];
  for (const type of types) {
    if ('getFields' in type) type.getFields();
    yield;
  }
  const root = (name: string): GraphQLObjectType | undefined => {
    const type = cache.types.get(name);
    return isObjectType(type) ? type : undefined;
  };
  const schema = new GraphQLSchema({
    query: root('Query'),
    mutation: root('Mutation'),
    subscription: root('Subscription'),
    directives: [...specifiedDirectives, ...directives],
    types,
  });
  if (!keepsBuilder) yield* releaseBuilder(types, [builder.configStore, cache]);
  return schema;
}
