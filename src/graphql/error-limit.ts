import { GraphQLError, type GraphQLResolveInfo, locatedError, responsePathAsArray } from 'graphql';
import type { RunningOperation } from '../planning/running-operation.js';
import { GatewayError, withoutStack } from '../wapi/gateway-error.js';

/** Lists and aliases can multiply one mistake into millions of errors, which nobody reads. */
export const MOST_ERRORS = 10_000;

const tooMany = new GatewayError(
  'LIMIT_EXCEEDED',
  `More than ${MOST_ERRORS} fields failed. They are null, and the errors of the rest are left out.`,
);

/** With a path, graphql-js takes it as it is, and builds no error of its own for each field. */
export const FURTHER_ERRORS = new GraphQLError(tooMany.message, {
  originalError: tooMany,
  path: [],
});

/** By budget, which the operations of a batch share. */
const failures = new WeakMap<object, number>();

/** What a resolver's failure is to be reported as. */
export function countFailure(
  { budget }: RunningOperation,
  error: unknown,
  info: GraphQLResolveInfo,
): unknown {
  const count = (failures.get(budget) ?? 0) + 1;
  failures.set(budget, count);
  if (count > MOST_ERRORS) return FURTHER_ERRORS;
  // graphql-js would give it a stack and then drop that; graphql-jit does not.
  if (!(error instanceof GatewayError) || 'isCompiled' in info) return error;
  return withoutStack(() => locatedError(error, info.fieldNodes, responsePathAsArray(info.path)));
}
