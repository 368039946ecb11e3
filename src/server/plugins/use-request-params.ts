import { orRefuse, readParams } from '../http/read-params.js';
import type { GatewayPlugin } from './gateway-plugin.js';

/** Yoga's own size limit pipes every body through a stream, which costs more than a small query. */
export function useRequestParams(maxBodyBytes: number): GatewayPlugin {
  return {
    onRequestParse({ request, serverContext: { body }, requestParser, setRequestParser }) {
      if (request.method === 'POST') {
        setRequestParser(() => readParams(request, body, maxBodyBytes));
      } else if (requestParser) {
        const fault = 'In the URL, "variables" and "extensions" must be JSON.';
        setRequestParser(() => orRefuse(() => requestParser(request), fault));
      }
    },
  };
}
