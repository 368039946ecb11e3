import type { GatewayParts } from '../gateway-parts.js';
import type { GatewayPlugin } from '../plugins/gateway-plugin.js';

/**
 * Serves GraphiQL to a browser. Its page and files hold no grid data, so they need no login. Their
 * code is loaded when a browser first asks.
 */
export function useExplorer({ config, served }: GatewayParts): GatewayPlugin {
  if (!config.explorer) return {};
  const page = async ({ url }: Request): Promise<Response> => {
    const { explorerPage } = await import('./explorer-page.js');
    return explorerPage(new URL(url), config.auth.mode, served().schema);
  };
  const file = async (request: Request): Promise<Response | undefined> =>
    (await import('./explorer-file.js')).explorerFile(request);
  return {
    // Not async, which would cost every other request a promise.
    onRequest(event) {
      const { request, serverContext } = event;
      const { route } = serverContext.state;
      if (request.method !== 'GET') return undefined;
      const wantsPage = route === 'graphql' && request.headers.get('accept')?.includes('text/html');
      if (!wantsPage && route !== 'explorer') return undefined;
      return (wantsPage ? page : file)(request).then((response) => {
        if (response) event.endResponse(response);
      });
    },
  };
}
