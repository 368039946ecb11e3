import { assertValidSchema, validate, type GraphQLSchema } from 'graphql';
import { buildingSchema, type SchemaOptions } from '../graphql/build-schema.js';
import { buildingModel, type ModelOptions } from '../model/build-model.js';
import type { Model } from '../model/model.js';
import { runAtOnce, runInTurns, type Pausable } from '../model/pausable.js';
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

export async function givenSnapshot({ snapshot }: GatewayConfig): Promise<Snapshot | undefined> {
  if (!snapshot) return undefined;
  return runInTurns(checkingSnapshot(typeof snapshot === 'function' ? await snapshot() : snapshot));
}

export function buildServedSchema(snapshot: Snapshot, shape: Shape, onWarning: Warn): ServedSchema {
  return runAtOnce(building(snapshot, shape, onWarning));
}

/** As `buildServedSchema`, checked, and with requests being served meanwhile. */
export async function serveSchema(
  snapshot: Snapshot,
  config: GatewayConfig,
  onWarning: Warn,
): Promise<ServedSchema> {
  const served = await runInTurns(building(snapshot, config, onWarning));
  await runInTurns(checking(served.schema, config, onWarning));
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
