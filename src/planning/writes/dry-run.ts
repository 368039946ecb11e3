import type { Json } from '../../wapi/json.js';
import type { RunningOperation } from '../running-operation.js';
import { claimsOf } from './address-locks.js';
import type { TakenValues } from './free-values.js';
import { freeValuesFor } from './settle-demands.js';
import type { Transaction } from './transaction.js';
import { answersIn } from './write-answers.js';
import { PlanFailure, type WritePlan } from './write.js';

/**
 * What the grid should answer to each plan. It only asks for free values: to try a write and have
 * it undone would rest on a rollback that no grid is known to promise.
 */
export async function foreseeAnswers(
  operation: RunningOperation,
  transaction: Transaction,
  plans: readonly WritePlan[],
  taken: TakenValues,
): Promise<Map<WritePlan, readonly Json[]>> {
  const demands = plans.flatMap((plan) => plan.demands ?? []);
  const free = freeValuesFor(operation, transaction, plans, taken, demands);
  const answers = new Map<WritePlan, readonly Json[]>();
  for (const plan of plans) {
    try {
      for (const demand of plan.demands ?? []) {
        for (const [index, { value }] of (await free.take(demand)).entries()) {
          transaction.noteAllocated(demand.slots[index] ?? {}, value);
        }
      }
      answers.set(
        plan,
        plan.runsInDryRun
          ? await runLooks(operation, transaction, plan)
          : transaction.foresee(plan),
      );
    } catch (error) {
      throw new PlanFailure(plan, error);
    }
    const claims = plan.calls.flatMap((call) =>
      claimsOf(operation.model, transaction.filledIn(call)),
    );
    for (const claim of claims) taken.add(claim, plan.networkView);
  }
  return answers;
}

async function runLooks(
  operation: RunningOperation,
  transaction: Transaction,
  { calls }: WritePlan,
): Promise<Json[]> {
  const call = transaction.toCall(calls, false);
  if (call.effect !== 'read') throw new Error('A dry run was about to send a write.');
  operation.budget.spendReads(1);
  const answers = answersIn(await operation.options.connection.send(call), calls, false);
  for (const [index, each] of calls.entries()) transaction.noteAnswer(each, answers[index]);
  return answers;
}
