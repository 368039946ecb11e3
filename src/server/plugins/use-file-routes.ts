import { DEFAULT_GRID_LIMITS } from '../../wapi/options.js';
import { TransferSlots, type Slot } from '../files/transfer-slots.js';
import type { GatewayParts } from '../gateway-parts.js';
import { onRoutes, type GatewayPlugin } from './gateway-plugin.js';

/** Each holds a page of rows in memory for as long as its caller takes to read it. */
const SEARCH_EXPORTS = 64;

export function useFileRoutes({ config, served, telemetry, events }: GatewayParts): GatewayPlugin {
  const {
    concurrency = DEFAULT_GRID_LIMITS.concurrency,
    timeoutMs = DEFAULT_GRID_LIMITS.timeoutMs,
  } = config.wapi;
  // Half, since the call that prepares a file can hold one of the grid's slots for minutes.
  const half = Math.max(1, Math.floor(concurrency / 2));
  const slots = new TransferSlots(half, timeoutMs, 'file transfers (half of WAPI_CONCURRENCY)');
  const searchSlots = new TransferSlots(SEARCH_EXPORTS, timeoutMs, 'exports of searches');
  return onRoutes(
    (route) => route === 'files',
    async ({ request: { method, headers }, serverContext: { state } }) => {
      state.kind = 'file';
      const { handleFileRequest } = await import('../files/handle-file-request.js');
      const { caller, connection } = state.entry;
      const takeSlot = async (): Promise<Slot> => {
        const slot = await slots.take(caller.name, state.signal);
        void slot.released.then(connection.beginTransfer());
        return slot;
      };
      return handleFileRequest(
        { method, url: state.target, headers, signal: state.signal, body: state.body.stream() },
        {
          connection,
          model: served().model,
          access: caller.access,
          readOnly: config.readOnly,
          maxUploadBytes: config.limits.maxUploadBytes,
          timeoutMs,
          takeSlot,
          takeSearchSlot: () => searchSlots.take(caller.name, state.signal),
          onWrite(write) {
            telemetry.wrote(state, write);
            events.emit('write', write);
          },
        },
      );
    },
  );
}
