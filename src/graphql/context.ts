import type { Model } from '../model/model.js';
import type { OperationOptions } from '../planning/operation.js';
import { RunningOperation } from '../planning/running-operation.js';

export interface GraphqlContext {
  readonly operation: RunningOperation;
}

/** One for each GraphQL operation, so that nothing read is shared between callers. */
export function createContext(model: Model, options: OperationOptions): GraphqlContext {
  return { operation: new RunningOperation(model, options) };
}
