import type { FieldSpecs } from '../schema-writer.js';
import type { Schema } from '../value-types.js';
import { functionMutations } from './function-mutations.js';
import { MutationRunner } from './mutation-runner.js';
import { nextAvailableMutations } from './next-available-mutations.js';
import { objectMutations } from './object-mutations.js';

/** Undefined where no exposed type can be written. */
export function mutationFields(schema: Schema): FieldSpecs<unknown> | undefined {
  const mutations = nextAvailableMutations(schema);
  for (const object of schema.model.objects.values()) {
    Object.assign(mutations, objectMutations(schema, object), functionMutations(schema, object));
  }
  const runner = new MutationRunner(mutations);
  const specs: FieldSpecs<unknown> = {};
  for (const [name, mutation] of Object.entries(mutations)) {
    specs[name] = {
      ...mutation,
      resolve: (_root, _args, operation, info) => runner.resolve(operation, info),
    };
  }
  return Object.keys(specs).length > 0 ? specs : undefined;
}
