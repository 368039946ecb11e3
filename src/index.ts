import type { startSimulator as start } from './simulator/index.js';

export type { GatewayCaller, GatewayContext } from './graphql/context.js';
export {
  defineExtension,
  type ExtendSchema,
  type ExtensionBuilder,
  type ExtensionPlugin,
  type GridObject,
} from './graphql/extension.js';
export { printGatewaySchema } from './graphql/print-schema.js';
export type { Snapshot } from './model/snapshot.js';
export { createGateway, type Gateway, type GatewayOptions } from './server/create-gateway.js';
export { OptionsError, type OptionFault } from './server/options/options-error.js';
export type { Logger } from './server/options/gateway-options.js';
export { CONTRARY_BEHAVIOUR, DEFAULT_BEHAVIOUR, type Behaviour } from './simulator/behaviour.js';
export type {
  RecordedCall,
  Simulator,
  SimulatorOptions,
  SimulatorUser,
} from './simulator/index.js';
export { ERROR_CODES, type ErrorCode } from './wapi/gateway-error.js';

/** Starts a simulated grid. Its code is loaded on first use, so a gateway never carries it. */
export const startSimulator: typeof start = async (options) =>
  (await import('./simulator/index.js')).startSimulator(options);
