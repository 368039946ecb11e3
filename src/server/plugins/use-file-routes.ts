import type { OperationParts } from '../operations/run-operation.js';
import { onRoutes, type GatewayPlugin } from './gateway-plugin.js';

export function useFileRoutes({ config, served, telemetry }: OperationParts): GatewayPlugin {
  return onRoutes(
    (route) => route === 'files',
    async ({ request: { method, url, headers, signal }, serverContext: { exchange, body } }) => {
      exchange.kind = 'file';
      const { handleFileRequest } = await import('../files/handle-file-request.js');
      const { caller, connection } = exchange.entry;
      return handleFileRequest(
        { method, url, headers, signal, body: body.stream() },
        {
          connection,
          model: served().model,
          access: caller.access,
          readOnly: config.readOnly,
          maxUploadBytes: config.limits.maxUploadBytes,
          onWrite: (record) => telemetry.wrote(exchange, record),
        },
      );
    },
  );
}
