import { assertValidSchema, type GraphQLSchema } from 'graphql';
import { buildSchema } from '../graphql/build-schema.js';
import { buildModel } from '../model/build-model.js';
import type { Model } from '../model/model.js';
import type { Snapshot } from '../model/snapshot.js';
import type { GatewayConfig } from './options/gateway-options.js';

/** All that derives from one snapshot. A reload swaps it whole; a request keeps the one it met. */
export interface ServedSchema {
  readonly model: Model;
  readonly schema: GraphQLSchema;
}

type Shape = Pick<GatewayConfig, 'objects' | 'readOnly' | 'federation'>;

export function buildServedSchema(
  snapshot: Snapshot,
  { objects, readOnly, federation }: Shape,
  onWarning: (message: string) => void,
): ServedSchema {
  const model = buildModel(snapshot, { objects, onWarning });
  return { model, schema: buildSchema(model, { readOnly, federation }) };
}

export function serveSchema(
  snapshot: Snapshot,
  config: GatewayConfig,
  onWarning: (message: string) => void,
): ServedSchema {
  const served = buildServedSchema(snapshot, config, onWarning);
  // Or else the first caller would wait for it, and learn of a fault that should stop a reload.
  assertValidSchema(served.schema);
  return served;
}
