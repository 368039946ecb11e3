import { setImmediate as nextTurn } from 'node:timers/promises';
import { assertValidSchema, validate, type GraphQLSchema } from 'graphql';
import { buildSchema, type SchemaOptions } from '../graphql/build-schema.js';
import { buildModel, type ModelOptions } from '../model/build-model.js';
import type { Model } from '../model/model.js';
import type { Snapshot } from '../model/snapshot.js';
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

export function buildServedSchema(snapshot: Snapshot, shape: Shape, onWarning: Warn): ServedSchema {
  const { objects, hiddenFields } = shape;
  const model = buildModel(snapshot, { objects, hiddenFields, onWarning });
  return { model, schema: buildSchema(model, shape) };
}

export async function serveSchema(
  snapshot: Snapshot,
  config: GatewayConfig,
  onWarning: Warn,
): Promise<ServedSchema> {
  const served = buildServedSchema(snapshot, config as Shape, onWarning);
  // Or else the first caller would wait for it, and learn of a fault that should stop a reload.
  assertValidSchema(served.schema);
  await checkManifest(served.schema, config, onWarning);
  return served;
}

/** Only a warning: one stale operation of one portal must not keep the gateway from starting. */
async function checkManifest(
  schema: GraphQLSchema,
  { persistedOperations, limits }: GatewayConfig,
  onWarning: Warn,
): Promise<void> {
  for (const [id, text] of Object.entries(persistedOperations?.manifest ?? {})) {
    try {
      const document = parseWithin(limits, text);
      measureDocument(document, limits);
      const [fault] = validate(schema, document);
      if (fault) throw fault;
    } catch (fault) {
      onWarning(`The persisted operation "${id}" cannot run. ${toError(fault).message}`);
    }
    await nextTurn();
  }
}
