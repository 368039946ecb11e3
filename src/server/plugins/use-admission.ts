import type { GatewayParts } from '../gateway-parts.js';
import { onRoutes, type GatewayPlugin } from './gateway-plugin.js';

/** Guards every request that gets this far, whatever its route, before its body is read. */
export function useAdmission({ admission, telemetry, scans }: GatewayParts): GatewayPlugin {
  return onRoutes(
    () => true,
    async ({ request: { headers }, serverContext }) => {
      const { state } = serverContext;
      const { caller } = await admission.admit({
        headers,
        address: state.address,
        signal: state.signal,
        onCall(report) {
          if (report.call.effect === 'write') scans.forget();
          telemetry.called(state, report);
        },
        onLogin: (admitted) => (state.admitted = admitted),
      });
      serverContext.caller = { name: caller.name, id: caller.id, access: caller.access };
      return undefined;
    },
  );
}
