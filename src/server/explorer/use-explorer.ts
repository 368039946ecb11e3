import type { GatewayParts } from '../gateway-parts.js';
import { toResponse, type GatewayPlugin } from '../plugins/gateway-plugin.js';

/**
 * Serves GraphiQL to a browser. Its page and files hold no grid data, so they need no login. Their
 * code is loaded when a browser first asks.
 */
export function useExplorer({ config, served }: GatewayParts): GatewayPlugin {
  if (!config.explorer) return {};
  return {
    async onRequest({ request, serverContext: { route }, endResponse, fetchAPI }) {
      if (request.method !== 'GET') return;
      if (route === 'explorer') {
        const { answerFile } = await import('./answer-file.js');
        const answer = await answerFile(request);
        if (answer) endResponse(toResponse(answer, fetchAPI));
      } else if (route === 'graphql' && request.headers.get('accept')?.includes('text/html')) {
        const { answerPage } = await import('./answer-page.js');
        const answer = answerPage(new URL(request.url), config.auth.mode, served().schema);
        endResponse(toResponse(answer, fetchAPI));
      }
    },
  };
}
