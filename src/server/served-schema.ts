import { assertValidSchema, validate, type GraphQLSchema } from 'graphql';
import { buildingSchema, type SchemaOptions } from '../graphql/build-schema.js';
import { buildingModel, type ModelOptions } from '../model/build-model.js';
import type { Model } from '../model/model.js';
import { runAtOnce, type Pausable } from '../model/pausable.js';
import { checkingSnapshot, type Snapshot } from '../model/snapshot.js';
import { toError } from '../wapi/gateway-error.js';
import { parseWithin } from './execution/check-document.js';
import { measureDocument } from './execution/measure-document.js';
import type { GatewayConfig } from './options/gateway-options.js';

/** All that derives from one snapshot. A reload swaps it whole; a request keeps the one it met. */
export interface ServedSchema {
  readonly model: Model;
  readonly schema: GraphQLSchema;
}

type Shape = SchemaOptions & Pick<ModelOptions, 'objects' | 'hiddenFields'>;
type Warn = (message: string) => void;
/** A reload works in turns. At start no request waits, and the pauses would only cost time. */
export type Run = <Result>(work: Pausable<Result>) => Result | Promise<Result>;

export async function givenSnapshot(
  { snapshot }: GatewayConfig,
  run: Run,
): Promise<Snapshot | undefined> {
  if (!snapshot) return undefined;
  return run(checkingSnapshot(typeof snapshot === 'function' ? await snapshot() : snapshot));
}

export function buildServedSchema(snapshot: Snapshot, shape: Shape, onWarning: Warn): ServedSchema {
  return runAtOnce(building(snapshot, shape, onWarning));
}

/** As `buildServedSchema`, and checked. */
export async function serveSchema(
  snapshot: Snapshot,
  config: GatewayConfig,
  onWarning: Warn,
  run: Run,
): Promise<ServedSchema> {
  const served = await run(building(snapshot, config, onWarning));
  await run(checking(served.schema, config, onWarning));
  return served;
}

function* building(snapshot: Snapshot, shape: Shape, onWarning: Warn): Pausable<ServedSchema> {
  const { objects, hiddenFields } = shape;
  const model = yield* buildingModel(snapshot, { objects, hiddenFields, onWarning });
  return { model, schema: yield* buildingSchema(model, shape) };
}

function* checking(
  schema: GraphQLSchema,
  { persistedOperations, limits }: GatewayConfig,
  onWarning: Warn,
): Pausable<void> {
  // Or else the first caller would wait for it, and learn of a fault that should stop a reload.
  assertValidSchema(schema);
  yield;
  for (const [id, text] of Object.entries(persistedOperations?.manifest ?? {})) {
    try {
      const document = parseWithin(limits, text);
      measureDocument(document, limits);
      const [fault] = validate(schema, document);
      if (fault) throw fault;
    } catch (fault) {
      // One stale operation of one portal must not keep the gateway from starting.
      onWarning(`The persisted operation "${id}" cannot run. ${toError(fault).message}`);
    }
    yield;
  }
}
