import { OperationTypeNode, type ExecutionResult } from 'graphql';
import { createContext } from '../../graphql/context.js';
import { DEFAULT_OPERATION_LIMITS, type OperationLimits } from '../../planning/operation.js';
import type { Locks } from '../../wapi/locks.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import type { Exchange } from '../exchange.js';
import type { GatewayConfig } from '../options/gateway-options.js';
import type { ServedSchema } from '../served-schema.js';
import type { Telemetry } from '../telemetry/telemetry.js';
import type { OperationParams } from './params-resolver.js';
import { checkVariableDepth } from './check-variables.js';

/** An answer's memory goes by rows times fields, and MAX_ROWS is sized for rows this wide. */
const ORDINARY_WIDTH = 25;

export interface OperationParts {
  readonly config: GatewayConfig;
  readonly served: () => ServedSchema;
  readonly locks: Locks;
  readonly telemetry: Telemetry;
}

/** Throws when the operation is refused before it runs. */
export async function runOperation(
  exchange: Exchange,
  params: OperationParams,
  parts: OperationParts,
): Promise<ExecutionResult> {
  const { config, locks, telemetry } = parts;
  const { model, operations, constantAnswers } = parts.served();
  const { caller, connection } = exchange.entry;
  exchange.params = params;
  const operation = await operations.get(params.query, params.operationName);
  const { definition } = operation;
  if (definition.operation === OperationTypeNode.MUTATION && exchange.request.method !== 'POST') {
    const headers = { allow: 'POST' };
    throw new HttpRefusal(405, 'BAD_USER_INPUT', 'A mutation must be sent by POST.', { headers });
  }
  exchange.kind = definition.operation;
  exchange.operationName = definition.name?.value;
  if (operation.isConstant) return constantAnswers.get(operation);

  const { variables } = params;
  checkVariableDepth(variables, config.limits);
  const context = createContext(model, {
    connection,
    access: caller.access,
    limits: operationLimits(config, operation.width),
    locks,
    onWrite: (record) => telemetry.wrote(exchange, record),
  });
  const result = await operation.execute(context, variables);
  return result;
}

function operationLimits({ limits, wapi }: GatewayConfig, width: number): OperationLimits {
  const { maxInValues, maxReads, maxScanRows, maxRows } = limits;
  const values = Math.max(maxRows, DEFAULT_OPERATION_LIMITS.maxRows) * ORDINARY_WIDTH;
  return {
    maxInValues,
    maxReads,
    maxScanRows,
    maxRows: Math.min(maxRows, Math.ceil(values / width)),
    batchSize: wapi.batchSize,
  };
}
