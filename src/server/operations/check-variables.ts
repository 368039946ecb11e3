import { getVariableValues, type GraphQLSchema, type OperationDefinitionNode } from 'graphql';
import type { Limits } from '../options/limits.js';
import { tooDeep } from './check-document-limits.js';

/** Each error quotes the object at fault, which may be as long as the request. */
const MOST_ERRORS = 10;

/** Both executors coerce variables again, but each words and accepts them in its own way. */
export function checkVariables(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  variables: Record<string, unknown>,
  limits: Limits,
): void {
  if (variableDefinitions.length === 0) return;
  if (isDeeperThan(variables, limits.maxDepth + 1)) throw tooDeep(limits);
  const { errors } = getVariableValues(schema, variableDefinitions, variables, {
    maxErrors: MOST_ERRORS,
  });
  if (errors) throw new AggregateError(errors);
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((member) => isDeeperThan(member, levels - 1));
}
