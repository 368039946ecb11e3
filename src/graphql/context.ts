import type { RunningOperation } from '../planning/running-operation.js';

/** One for each GraphQL operation, so that nothing read is shared between callers. */
export interface GraphqlContext {
  readonly operation: RunningOperation;
}
