import { HttpRefusal } from '../errors/http-refusal.js';
import type { GatewayParts } from '../gateway-parts.js';
import { isCallerRoute } from '../request-state.js';
import { onRoutes, type GatewayPlugin } from './gateway-plugin.js';

/** Answers every route that needs no login: the probes, the metrics, and what is not found. */
export function useServiceRoutes(parts: GatewayParts): GatewayPlugin {
  const endpoint = `${parts.config.basePath}/graphql`;
  return onRoutes(
    (route) => !isCallerRoute(route),
    async ({ serverContext, fetchAPI: { Response } }) => {
      const { route } = serverContext.state;
      if (route === 'healthz') return new Response(null, { headers: { 'x-yoga-id': 'yoga' } });
      if (route === 'root')
        return new Response(null, { status: 302, headers: { location: endpoint } });
      if (route === 'readyz') {
        const state = await readiness(parts);
        return Response.json(state, { status: state.ready ? 200 : 503 });
      }
      if (route === 'metrics') {
        const { text, contentType } = await parts.metrics.render();
        return new Response(text, { headers: { 'content-type': contentType } });
      }
      throw new HttpRefusal(404, 'NOT_FOUND', `GraphQL is served at ${endpoint}.`);
    },
  );
}

/** Redis is reported and decides nothing: reads go on without it. */
async function readiness(
  parts: GatewayParts,
): Promise<{ ready: boolean; grid?: boolean; redis?: boolean | undefined; draining?: true }> {
  if (parts.isClosing()) return { ready: false, draining: true };
  const grid = await parts.grid.probe();
  const redis = parts.config.redisUrl === undefined ? undefined : parts.coordination.isShared;
  return { ready: grid, grid, redis };
}
