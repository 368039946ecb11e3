import type { Write } from '../../planning/writes/write.js';
import type { FieldSpec } from '../schema-writer.js';

/** A mutation field: its look in the schema, and what it does. */
export interface Mutation extends Omit<FieldSpec<unknown>, 'resolve'> {
  readonly write: Write;
}

export type Mutations = Record<string, Mutation>;
