import type { OperationParts } from '../operations/run-operation.js';
import { errorResponse, type GatewayPlugin } from './gateway-plugin.js';

export function useFileRoutes({ config, served, telemetry }: OperationParts): GatewayPlugin {
  return {
    async onRequest({ request, serverContext: { route, exchange, body }, endResponse, fetchAPI }) {
      if (route !== 'files') return;
      exchange.kind = 'file';
      try {
        if (body.parsed !== undefined)
          throw new Error('A body parser ran before the gateway and consumed the file.');
        const { handleFileRequest } = await import('../files/handle-file-request.js');
        const { caller, connection } = exchange.entry;
        const { method, url, headers, signal } = request;
        const response = await handleFileRequest(
          { method, url, headers, signal, body: body.chunks },
          {
            connection,
            model: served().model,
            access: caller.access,
            readOnly: config.readOnly,
            maxUploadBytes: config.limits.maxUploadBytes,
            onWrite: (record) => telemetry.wrote(exchange, record),
          },
        );
        endResponse(response);
      } catch (error) {
        endResponse(errorResponse(error, exchange, fetchAPI));
      }
    },
  };
}
