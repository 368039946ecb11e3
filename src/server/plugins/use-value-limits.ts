import type { ExecutionArgs } from 'graphql';
import { checkVariableDepth } from '../execution/check-document.js';
import { checkValueLimits } from '../execution/value-limits.js';
import type { Limits } from '../options/limits.js';
import type { GatewayPlugin, OperationContext } from './gateway-plugin.js';

/** Bounds the arguments of a valid operation, before its variables are coerced. */
export function useValueLimits(limits: Limits): GatewayPlugin {
  const check = (event: { args: ExecutionArgs; context: OperationContext }): void => {
    const { state } = event.context;
    checkVariableDepth(event.args.variableValues, limits);
    state.argumentBytes = checkValueLimits(event.args, limits, state.argumentBytes);
  };
  return { onExecute: check, onSubscribe: check };
}
