export { ASSUMPTIONS, CONTRARY_BEHAVIOUR, DEFAULT_BEHAVIOUR, type Behaviour } from './behaviour.js';
export { loadDefaultCatalog, type Catalog } from './catalog/catalog.js';
export type { RecordedCall } from './http/web-server.js';
export { startSimulator, type Simulator, type SimulatorOptions } from './start-simulator.js';
export type { SimulatorUser } from './users.js';
