import type { GraphQLSchema } from 'graphql';
import { buildSchema } from '../graphql/build-schema.js';
import { buildModel } from '../model/build-model.js';
import type { Model } from '../model/model.js';
import type { Snapshot } from '../model/snapshot.js';
import { ConstantAnswers } from './operations/constant-answers.js';
import { OperationCache } from './operations/operation-cache.js';
import type { GatewayConfig } from './options/gateway-options.js';

/** All that derives from one snapshot. A reload swaps it whole; a request keeps the one it met. */
export interface ServedSchema {
  readonly model: Model;
  readonly schema: GraphQLSchema;
  readonly operations: OperationCache;
  readonly constantAnswers: ConstantAnswers;
}

export function serveSchema(
  snapshot: Snapshot,
  config: GatewayConfig,
  onWarning: (message: string) => void,
): ServedSchema {
  const model = buildModel(snapshot, { objects: config.objects, onWarning });
  const schema = buildSchema(model, { readOnly: config.readOnly, federation: config.federation });
  return {
    model,
    schema,
    operations: new OperationCache(schema, config),
    constantAnswers: new ConstantAnswers(schema),
  };
}
