import { GatewayError } from '../../wapi/gateway-error.js';
import type { Json } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { isTask } from './object-plan.js';
import type { PlannedStep } from './plan-steps.js';
import type { WritePlan } from './write.js';

/** Tells the audit log of each write: by its answer, by the error of all, or as part of a dry run. */
export function recordWrites(
  { options }: RunningOperation,
  steps: readonly PlannedStep[],
  result: ReadonlyMap<WritePlan, readonly Json[]> | Error | 'PLANNED',
): void {
  for (const { step, plans } of steps) {
    for (const plan of plans) {
      for (const [index, call] of plan.calls.entries()) {
        if (call.onlyLooks) continue;
        const { wapiType } = call;
        const record = { mutation: step.mutationName, wapiType, ref: plan.existingId };
        if (result === 'PLANNED') {
          options.onWrite({ ...record, outcome: result, dryRun: true });
        } else if (result instanceof Error) {
          const outcome = result instanceof GatewayError ? result.code : 'OUTCOME_UNKNOWN';
          options.onWrite({ ...record, outcome });
        } else {
          const answer = result.get(plan)?.[index];
          const ref = call.options?._function === undefined ? refIn(answer) : call.target;
          options.onWrite({
            ...record,
            ref,
            outcome: isTask(answer, wapiType) ? 'QUEUED' : 'DONE',
          });
        }
      }
    }
  }
}
