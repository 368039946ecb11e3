import { GraphQLDeferDirective, GraphQLStreamDirective } from '@graphql-tools/utils';
import type { GraphQLSchema } from 'graphql';
import type { Model } from '../model/model.js';
import { runAtOnce, type Pausable } from '../model/pausable.js';
import { changesField } from './change-feed.js';
import { CachedDirective } from './connection-types.js';
import { extend, type ExtendSchema } from './extension.js';
import { federationFields } from './federation-fields.js';
import { recordFieldNeeds } from './field-needs.js';
import { MUTATION_DIRECTIVES } from './mutations/directives.js';
import { guardAddedMutations, mutationFields } from './mutations/mutation-fields.js';
import { defineObjectTypes } from './output-types.js';
import { queryFields } from './query-fields.js';
import { SchemaWriter } from './schema-writer.js';
import { defineSubscriptions } from './subscription-fields.js';

export interface SchemaOptions {
  readonly readOnly?: boolean | undefined;
  readonly federation?: boolean | undefined;
  readonly extendSchema?: ExtendSchema | undefined;
}

const addedBySchema = new WeakMap<GraphQLSchema, ReadonlySet<string>>();

export function buildSchema(model: Model, options: SchemaOptions = {}): GraphQLSchema {
  return runAtOnce(buildingSchema(model, options));
}

export function* buildingSchema(model: Model, options: SchemaOptions): Pausable<GraphQLSchema> {
  const schema = { model, writer: new SchemaWriter() };
  defineObjectTypes(schema);
  yield;
  const query = schema.writer.query({
    ...(yield* queryFields(schema)),
    changes: changesField(schema),
    ...(options.federation && federationFields(schema)),
  });
  defineSubscriptions(schema, query);
  yield;
  const mutation = options.readOnly ? undefined : yield* mutationFields(schema);
  if (mutation) schema.writer.mutation(mutation);
  yield;
  if (options.extendSchema) extend(schema.writer.builder, options.extendSchema, !!mutation);
  const built = yield* schema.writer.toSchema(
    [
      GraphQLDeferDirective,
      GraphQLStreamDirective,
      CachedDirective,
      ...(mutation ? MUTATION_DIRECTIVES : []),
    ],
    options.extendSchema !== undefined,
  );
  yield;
  recordFieldNeeds(model, built);
  guardAddedMutations(built);
  const names = Object.keys(built.getMutationType()?.getFields() ?? {});
  addedBySchema.set(built, new Set(names.filter((name) => !mutation?.[name])));
  return built;
}

/** The mutation fields that `extendSchema` has added. */
export function addedMutations(schema: GraphQLSchema): ReadonlySet<string> {
  return addedBySchema.get(schema) ?? new Set();
}
