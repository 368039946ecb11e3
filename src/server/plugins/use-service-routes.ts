import { HttpRefusal } from '../errors/http-refusal.js';
import type { GatewayParts } from '../gateway-parts.js';
import { isCallerRoute } from '../http/route-of.js';
import { errorResponse, type GatewayPlugin } from './gateway-plugin.js';

/** Answers every route that needs no login: the probes, the metrics, and what is not found. */
export function useServiceRoutes(parts: GatewayParts): GatewayPlugin {
  const endpoint = `${parts.config.basePath}/graphql`;
  return {
    async onRequest({ serverContext: { route, exchange }, endResponse, fetchAPI }) {
      if (isCallerRoute(route)) return;
      const { Response } = fetchAPI;
      if (route === 'healthz') {
        endResponse(new Response(null));
      } else if (route === 'readyz') {
        const state = await readiness(parts);
        endResponse(Response.json(state, { status: state.ready ? 200 : 503 }));
      } else if (route === 'metrics') {
        const { text, contentType } = await parts.metrics.render();
        endResponse(new Response(text, { headers: { 'content-type': contentType } }));
      } else if (route === 'root') {
        endResponse(new Response(null, { status: 302, headers: { location: endpoint } }));
      } else {
        const refusal = new HttpRefusal(404, 'NOT_FOUND', `GraphQL is served at ${endpoint}.`);
        endResponse(errorResponse(refusal, exchange, fetchAPI));
      }
    },
  };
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
