import { isRefusal } from '../../wapi/batching/read.js';
import { badInput, GatewayError, toError } from '../../wapi/gateway-error.js';
import type { Json } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { planAtFault } from './blame.js';
import { isTask } from './object-plan.js';
import { planSteps, type Step } from './plan-steps.js';
import { Transaction } from './transaction.js';
import { answersIn, judgeFailure } from './write-answers.js';
import type { WritePlan } from './write.js';

/** Thrown when a transaction fails, with the step at fault where that can be told. */
export class StepFailure extends Error {
  constructor(
    readonly alias: string | undefined,
    readonly reason: Error,
  ) {
    super(reason.message);
  }
}

/** Runs steps as one WAPI call, and resolves to the payload of each. Rejects with a StepFailure. */
export async function runSteps(
  operation: RunningOperation,
  steps: readonly Step[],
  isAtomic: boolean,
): Promise<object[]> {
  const lockKeys: string[] = [];
  for (const { alias, mutationName, write, args } of steps) {
    try {
      const obstacle = isAtomic ? write.obstacleToAtomic?.(args) : undefined;
      if (obstacle) throw badInput(`"${mutationName}" cannot be part of @atomic: ${obstacle}.`);
      const key = write.planningLock?.(args);
      if (key === undefined) continue;
      if (lockKeys.includes(key)) throw badInput('An earlier step upserts the same object.');
      lockKeys.push(key);
    } catch (error) {
      throw new StepFailure(alias, toError(error));
    }
  }
  try {
    return await withLocks(operation, lockKeys, () => planAndSend(operation, steps, isAtomic));
  } catch (error) {
    throw error instanceof StepFailure ? error : new StepFailure(undefined, toError(error));
  } finally {
    operation.forgetReads();
  }
}

interface Planned {
  readonly transaction: Transaction;
  readonly plans: readonly WritePlan[];
}

async function planAndSend(
  operation: RunningOperation,
  steps: readonly Step[],
  isAtomic: boolean,
): Promise<object[]> {
  const creating = ({ plans }: Planned): number =>
    plans.filter((each) => each.createsIfMissing).length;
  const planned = await plan(operation, steps);
  try {
    return await send(operation, steps, planned, isAtomic);
  } catch (error) {
    const isConflict =
      error instanceof StepFailure && isRefusal(error.reason) && error.reason.code === 'CONFLICT';
    if (!isConflict || creating(planned) === 0) throw error;
    // Someone outside our locks may have made an upsert's object since we looked. Nothing took
    // effect, and the steps go again only if an object that was missing is now there.
    const replanned = await plan(operation, steps);
    if (creating(replanned) === creating(planned)) throw error;
    return send(operation, steps, replanned, isAtomic);
  }
}

async function plan(operation: RunningOperation, steps: readonly Step[]): Promise<Planned> {
  operation.forgetReads();
  const transaction = new Transaction();
  const settled = await Promise.allSettled(planSteps(operation, transaction, steps));
  const plans = settled.map((result, index) => {
    if (result.status === 'fulfilled') return result.value;
    throw new StepFailure(steps[index]?.alias, toError(result.reason));
  });
  return { transaction, plans };
}

async function send(
  operation: RunningOperation,
  steps: readonly Step[],
  { transaction, plans }: Planned,
  isAtomic: boolean,
): Promise<object[]> {
  const calls = plans.flatMap((each) => each.calls);
  const asRequest = isAtomic || calls.length > 1;
  const call = transaction.toCall(calls, asRequest);
  const lockKeys = call.effect === 'write' ? plans.flatMap((each) => each.lockKeys ?? []) : [];

  const answers = await withLocks(operation, lockKeys, async () => {
    try {
      const answer = await operation.options.connection.send(call);
      return answersIn(answer, calls, asRequest);
    } catch (thrown) {
      const error = judgeFailure(toError(thrown), calls);
      audit(operation, steps, plans, error);
      const index = isRefusal(error) ? planAtFault(transaction, plans, error) : undefined;
      throw new StepFailure(steps[index ?? -1]?.alias, error);
    }
  });
  audit(operation, steps, plans, answers);

  let start = 0;
  return plans.map((each) => each.toPayload(answers.slice(start, (start += each.calls.length))));
}

function audit(
  operation: RunningOperation,
  steps: readonly Step[],
  plans: readonly WritePlan[],
  result: readonly Json[] | Error,
): void {
  const calls = plans.flatMap((each, index) =>
    each.calls.map((call) => ({
      call,
      id: each.existingId,
      mutation: steps[index]?.mutationName ?? '',
    })),
  );
  for (const [index, { call, id, mutation }] of calls.entries()) {
    if (call.onlyLooks) continue;
    const { wapiType } = call;
    if (result instanceof Error) {
      const outcome = result instanceof GatewayError ? result.code : 'OUTCOME_UNKNOWN';
      operation.options.onWrite({ mutation, wapiType, ref: id, outcome });
    } else {
      const outcome = isTask(result[index], wapiType) ? 'QUEUED' : 'DONE';
      const ref = call.options?._function === undefined ? refIn(result[index]) : call.target;
      operation.options.onWrite({ mutation, wapiType, ref, outcome });
    }
  }
}

function withLocks<Result>(
  operation: RunningOperation,
  keys: readonly string[],
  work: () => Promise<Result>,
): Promise<Result> {
  return keys.length === 0 ? work() : operation.options.locks.withLocks([...new Set(keys)], work);
}
