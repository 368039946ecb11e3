export type { GatewayParts as OperationParts } from '../gateway-parts.js';
