import { paramsResolver } from '../operations/params-resolver.js';
import { runOperation, type OperationParts } from '../operations/run-operation.js';
import type { GatewayPlugin } from './gateway-plugin.js';

/**
 * Takes the place of Yoga's parse, validate and execute hooks, so that a repeated operation costs
 * one look-up, and so that limits come between parsing and validation.
 */
export function useOperations(parts: OperationParts): GatewayPlugin {
  const resolveParams = paramsResolver(parts.config);
  return {
    onParams({ params, context: { exchange }, setParams, setParamsHandler }) {
      const resolved = resolveParams(params);
      setParams(resolved);
      setParamsHandler(() => runOperation(exchange, resolved, parts));
    },
  };
}
