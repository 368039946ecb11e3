import type { AdmissionParts } from './callers/admission.js';
import type { OperationParts } from './operations/run-operation.js';
import type { Coordination } from './redis/coordination.js';
import type { Logger } from './telemetry/logger.js';
import type { Metrics } from './telemetry/metrics.js';

/** What lives as long as the gateway does. */
export interface GatewayParts extends AdmissionParts, OperationParts {
  readonly coordination: Coordination;
  readonly logger: Logger;
  readonly metrics: Metrics;
}
