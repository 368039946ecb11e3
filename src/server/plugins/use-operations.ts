import { querySource } from '../operations/query-source.js';
import { runOperation, type OperationParts } from '../operations/run-operation.js';
import type { GatewayPlugin } from './gateway-plugin.js';

/**
 * Takes the place of Yoga's parse, validate and execute hooks, so that a repeated operation costs
 * one look-up, and so that limits come between parsing and validation.
 */
export function useOperations(parts: OperationParts): GatewayPlugin {
  const queryOf = querySource(parts.config);
  return {
    onParams({ params, context: { exchange }, setParams, setParamsHandler }) {
      const { operationName, variables, extensions } = params;
      const resolved = { query: queryOf(params), operationName, variables, extensions };
      exchange.params = resolved;
      setParams(resolved);
      setParamsHandler(() => runOperation(exchange, resolved, parts));
    },
  };
}
