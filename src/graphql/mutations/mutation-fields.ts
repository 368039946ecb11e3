import { defaultFieldResolver, type GraphQLSchema } from 'graphql';
import type { Pausable } from '../../model/pausable.js';
import type { GraphqlContext } from '../context.js';
import { NULL_ONLY_ON_ERROR } from '../print-schema.js';
import type { FieldSpecs } from '../schema-writer.js';
import type { Schema } from '../value-types.js';
import { OwnMutation, writeOf } from './collect-steps.js';
import { functionMutations } from './function-mutations.js';
import { runOf } from './mutation-runner.js';
import { nextAvailableMutations } from './next-available-mutations.js';
import { objectMutations } from './object-mutations.js';

/** Undefined where no exposed type can be written. */
export function* mutationFields(schema: Schema): Pausable<FieldSpecs<unknown> | undefined> {
  const mutations = nextAvailableMutations(schema);
  for (const object of schema.model.objects.values()) {
    Object.assign(mutations, objectMutations(schema, object), functionMutations(schema, object));
    yield;
  }
  const specs: FieldSpecs<unknown> = {};
  for (const [name, { write, ...field }] of Object.entries(mutations)) {
    specs[name] = {
      ...field,
      extensions: { ...NULL_ONLY_ON_ERROR, ownMutation: new OwnMutation(write) },
      resolve: (_root, _args, operation, info) => runOf(operation, info).resolveOwn(info),
    };
  }
  return Object.keys(specs).length > 0 ? specs : undefined;
}

/** Holds the mutations that `extendSchema` has added to the rules of the operation around them. */
export function guardAddedMutations(schema: GraphQLSchema): void {
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) {
    if (writeOf(field)) continue;
    const { resolve = defaultFieldResolver } = field;
    field.resolve = (root, args, context: GraphqlContext, info) =>
      runOf(context.operation, info).resolveAdded(info, () => resolve(root, args, context, info));
  }
}
