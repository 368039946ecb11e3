import { admit, type AdmissionParts } from '../callers/admission.js';
import { onRoutes, type GatewayPlugin } from './gateway-plugin.js';

/** Guards every request that gets this far, whatever its route. */
export function useAdmission(parts: AdmissionParts): GatewayPlugin {
  return onRoutes(
    () => true,
    ({ serverContext }) => admit(serverContext.exchange, parts),
  );
}
