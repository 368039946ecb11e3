import { OperationTypeNode, type ExecutionResult } from 'graphql';
import { handleStreamOrSingleExecutionResult } from 'graphql-yoga';
import { DEFAULT_OPERATION_LIMITS, type OperationLimits } from '../../planning/operation.js';
import { RunningOperation } from '../../planning/running-operation.js';
import { badInput } from '../../wapi/gateway-error.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import { nestedExecutor } from '../execution/nested-operations.js';
import type { GatewayParts } from '../gateway-parts.js';
import type { GatewayConfig } from '../options/gateway-options.js';
import { accepts } from '../request-state.js';
import type { GatewayPlugin, OperationContext } from './gateway-plugin.js';

/** Whoever raises MAX_ROWS gets room for that many rows of this many fields. */
const ORDINARY_WIDTH = 25;

/** Gives a valid operation what its resolvers work with: the caller's rights, and one loader. */
export function useOperationContext(parts: GatewayParts): GatewayPlugin {
  const { config, coordination, telemetry, events, scans } = parts;
  const limits = operationLimits(config);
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
          limits,
          scans,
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

    onExecute: ({ context }) => ({
      onExecuteDone: (event) =>
        handleStreamOrSingleExecutionResult(event, ({ result, setResult }) =>
          setResult(withExtensions(result, context)),
        ),
    }),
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

function operationLimits({ limits, wapi }: GatewayConfig): OperationLimits {
  const { maxInValues, maxReads, maxScanRows, maxRows } = limits;
  const hasMoreRows = maxRows > DEFAULT_OPERATION_LIMITS.maxRows;
  return {
    maxInValues,
    maxReads,
    maxScanRows,
    maxRows,
    maxValues: Math.max(limits.maxValues, hasMoreRows ? maxRows * ORDINARY_WIDTH : 0),
    batchSize: wapi.batchSize ?? DEFAULT_OPERATION_LIMITS.batchSize,
  };
}

/** What the operation has to say of itself: the age of a scan, and in a trace what it scanned. */
function withExtensions(
  result: ExecutionResult,
  { operation, state }: OperationContext,
): ExecutionResult {
  const scans = state.calls && operation.scanReports;
  const own = scans?.length ? { ...operation.extensions, scans } : operation.extensions;
  return own ? { ...result, extensions: { ...result.extensions, ...own } } : result;
}
