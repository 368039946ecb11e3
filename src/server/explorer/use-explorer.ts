import type { GatewayParts } from '../gateway-parts.js';
import type { Answer } from '../http/answer.js';
import { toResponse, type GatewayPlugin } from '../plugins/gateway-plugin.js';

/**
 * Serves GraphiQL to a browser. Its page and files hold no grid data, so they need no login. Their
 * code is loaded when a browser first asks.
 */
export function useExplorer({ config, served }: GatewayParts): GatewayPlugin {
  if (!config.explorer) return {};
  const page = async ({ url }: Request): Promise<Answer> =>
    (await import('./answer-page.js')).answerPage(new URL(url), config.auth.mode, served().schema);
  const file = async (request: Request): Promise<Answer | undefined> =>
    (await import('./answer-file.js')).answerFile(request);
  return {
    // Not async, which would cost every other request a promise.
    onRequest(event) {
      const {
        request,
        serverContext: { route },
      } = event;
      if (request.method !== 'GET') return undefined;
      const wantsPage = route === 'graphql' && request.headers.get('accept')?.includes('text/html');
      if (!wantsPage && route !== 'explorer') return undefined;
      return (wantsPage ? page : file)(request).then((answer) => {
        if (answer) event.endResponse(toResponse(answer, event.fetchAPI));
      });
    },
  };
}
