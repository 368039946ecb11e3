import { admit, type AdmissionParts } from '../callers/admission.js';
import { errorResponse, type GatewayPlugin } from './gateway-plugin.js';

export function useAdmission(parts: AdmissionParts): GatewayPlugin {
  return {
    async onRequest({ serverContext: { exchange }, endResponse, fetchAPI }) {
      try {
        await admit(exchange, parts);
      } catch (error) {
        endResponse(errorResponse(error, exchange, fetchAPI));
      }
    },
  };
}
