import { OperationTypeNode } from 'graphql';
import { DEFAULT_OPERATION_LIMITS, type OperationLimits } from '../../planning/operation.js';
import { RunningOperation } from '../../planning/running-operation.js';
import { badInput } from '../../wapi/gateway-error.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import { nestedExecutor } from '../execution/nested-operations.js';
import type { GatewayParts } from '../gateway-parts.js';
import type { GatewayConfig } from '../options/gateway-options.js';
import { accepts } from '../request-state.js';
import type { GatewayPlugin, OperationContext } from './gateway-plugin.js';

/** A result's memory goes by rows times fields, and MAX_ROWS is sized for rows this wide. */
const ORDINARY_WIDTH = 25;

/** Gives a valid operation what its resolvers work with: the caller's rights, and one loader. */
export function useOperationContext(parts: GatewayParts): GatewayPlugin {
  const { config, coordination, telemetry, events } = parts;
  return {
    onContextBuilding({ context, extendContext }) {
      const { state, served, definition } = context;
      checkOperationType(context);
      state.kind = state.isBatch ? 'batch' : definition.operation;
      state.operationName ??= definition.name?.value;

      const { caller, connection } = state.entry;
      const operation = new RunningOperation(
        served.model,
        {
          connection,
          access: caller.access,
          limits: operationLimits(config, state.size?.width ?? 1),
          locks: coordination.locks,
          signal: state.signal,
          deleteCascades: config.deleteCascades,
          onWrite(record) {
            telemetry.wrote(state, record);
            events.emit('write', record);
          },
          ...state.operationOptions,
        },
        state.firstOperation,
      );
      state.firstOperation ??= operation;
      extendContext({ operation, execute: nestedExecutor(context, config.limits) });
    },
  };
}

function checkOperationType({ served, definition, state }: OperationContext): void {
  const type = definition.operation;
  if (!served.schema.getRootType(type)) throw badInput(`This gateway serves no ${type}s.`);
  if (type !== OperationTypeNode.SUBSCRIPTION) return;
  if (accepts(state.request, 'text/event-stream') || accepts(state.request, '*/*')) return;
  const advice = 'Send a subscription with "Accept: text/event-stream", or over a WebSocket.';
  throw new HttpRefusal(406, 'BAD_USER_INPUT', advice);
}

function operationLimits({ limits, wapi }: GatewayConfig, width: number): OperationLimits {
  const { maxInValues, maxReads, maxScanRows, maxRows } = limits;
  const values = Math.max(maxRows, DEFAULT_OPERATION_LIMITS.maxRows) * ORDINARY_WIDTH;
  return {
    maxInValues,
    maxReads,
    maxScanRows,
    maxRows: Math.min(maxRows, Math.ceil(values / width)),
    batchSize: wapi.batchSize ?? DEFAULT_OPERATION_LIMITS.batchSize,
  };
}
