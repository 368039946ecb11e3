import type { EventEmitter } from 'node:events';
import type { WriteRecord } from '../planning/operation.js';
import type { ScanStore } from '../planning/reads/scan-store.js';
import type { Grid } from '../wapi/grid.js';
import type { WorkTracker } from '../wapi/work-tracker.js';
import type { Admission } from './callers/admission.js';
import type { GatewayConfig, Logger } from './options/gateway-options.js';
import type { Coordination } from './redis/coordination.js';
import type { ServedSchema } from './served-schema.js';
import type { Metrics } from './telemetry/metrics.js';
import type { Telemetry } from './telemetry/telemetry.js';

export interface GatewayEvents {
  /** A write was sent to the grid, or planned in a dry run. */
  write: [WriteRecord];
  /** `served()` has begun to give another schema. */
  reload: [];
}

/** What lives as long as the gateway does. */
export interface GatewayParts {
  readonly config: GatewayConfig;
  readonly grid: Grid;
  readonly admission: Admission;
  readonly telemetry: Telemetry;
  readonly isClosing: () => boolean;
  readonly served: () => ServedSchema;
  readonly events: EventEmitter<GatewayEvents>;
  /** The requests under way, for which closing waits. */
  readonly work: WorkTracker;
  /** The scans that operations share. Every write call makes it forget them. */
  readonly scans: ScanStore;
  readonly coordination: Coordination;
  readonly logger: Logger;
  readonly metrics: Metrics;
}
