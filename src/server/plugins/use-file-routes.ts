import { DEFAULT_GRID_LIMITS } from '../../wapi/options.js';
import { TransferSlots, type Slot } from '../files/transfer-slots.js';
import type { GatewayParts } from '../gateway-parts.js';
import { onRoutes, type GatewayPlugin } from './gateway-plugin.js';

export function useFileRoutes({ config, served, telemetry, events }: GatewayParts): GatewayPlugin {
  const {
    concurrency = DEFAULT_GRID_LIMITS.concurrency,
    timeoutMs = DEFAULT_GRID_LIMITS.timeoutMs,
  } = config.wapi;
  const slots = new TransferSlots(concurrency, timeoutMs);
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
          onWrite(write) {
            telemetry.wrote(state, write);
            events.emit('write', write);
          },
        },
      );
    },
  );
}
