import { GatewayError } from '../../wapi/gateway-error.js';
import type { RunningOperation } from '../running-operation.js';
import { type Claim, claimsOf, takesRoomOf } from './address-locks.js';
import { allocateInline } from './allocation-function.js';
import { FreeValues, TakenValues } from './free-values.js';
import type { Transaction } from './transaction.js';
import { type Demand, PlanFailure, type Source, type WritePlan } from './write.js';

/** Stated addresses that the allocations of one transaction may be told to leave out, all counted. */
const MAX_EXCLUSIONS = 1_000_000;

/**
 * Settles, under the locks, which source each allocation takes from, and what it must leave for a
 * later call that states an address. The grid still picks the value, inside the write.
 */
export async function settleDemands(
  operation: RunningOperation,
  transaction: Transaction,
  plans: readonly WritePlan[],
): Promise<void> {
  if (!plans.some((plan) => plan.demands?.length)) return;
  const chosen = new Map<object, Source>();
  const counted = demandsToCount(plans);
  const free = freeValuesFor(operation, transaction, plans, new TakenValues(), [...counted]);
  for (const plan of counted.size > 0 ? plans : []) {
    for (const demand of plan.demands?.filter((each) => counted.has(each)) ?? []) {
      const found = await free.take(demand).catch((error: unknown) => {
        throw new PlanFailure(plan, error);
      });
      for (const [index, { source, value }] of found.entries()) {
        const slot = demand.slots[index] ?? {};
        if (plan.answersItself) transaction.noteAllocated(slot, value);
        else chosen.set(slot, source);
      }
    }
  }

  const claimsByPlan = plans.map(({ calls }) =>
    calls.flatMap((call) => claimsOf(operation.model, call)).filter(({ text }) => text),
  );
  const later: Claim[] = [];
  const progress = new Map<Source, { checked: number; texts: string[] }>();
  let exclusions = 0;
  for (const [index, { demands = [] }] of [...plans.entries()].reverse()) {
    for (const claim of claimsByPlan[index] ?? []) later.push(claim);
    for (const demand of demands.filter((each) => !each.onlyLooks)) {
      for (const slot of demand.slots) {
        const source = chosen.get(slot) ?? demand.sources[0];
        if (!source) continue;
        const { checked, texts } = progress.get(source) ?? { checked: 0, texts: [] };
        for (const claim of later.slice(checked)) {
          if (source.span && takesRoomOf(claim, demand.kind, source.span))
            texts.push(claim.text ?? '');
        }
        progress.set(source, { checked: later.length, texts });
        if ((exclusions += texts.length) > MAX_EXCLUSIONS) throw tooManyExclusions();
        allocateInline(slot, { ...demand, exclude: [...demand.exclude, ...texts] }, source);
      }
    }
  }
}

function tooManyExclusions(): GatewayError {
  return new GatewayError(
    'LIMIT_EXCEEDED',
    'Too many allocations come before stated addresses of the same network; put the stated ones first.',
  );
}

/** Those of pools and of looks, and all others that use up the room of the same networks. */
function demandsToCount(plans: readonly WritePlan[]): Set<Demand> {
  const networkOf = ({ network, networkView }: Source): string =>
    `${network?.first ?? ''} ${networkView ?? ''}`;
  const needsCount = (plan: WritePlan, demand: Demand): boolean =>
    plan.answersItself === true || demand.sources.length > 1;
  const pools = plans.flatMap((plan) =>
    (plan.demands ?? []).filter((demand) => needsCount(plan, demand)).map(({ sources }) => sources),
  );
  const networks = new Set([...new Set(pools)].flat().map(networkOf));
  const demands = plans.flatMap((plan) =>
    (plan.demands ?? []).filter(
      (demand) =>
        needsCount(plan, demand) ||
        (!demand.onlyLooks && demand.sources.some((each) => networks.has(networkOf(each)))),
    ),
  );
  return new Set(demands);
}

/** Starts from what the plans state, which no allocation may take. */
export function freeValuesFor(
  operation: RunningOperation,
  transaction: Transaction,
  plans: readonly WritePlan[],
  taken: TakenValues,
  demands: readonly Demand[],
): FreeValues {
  for (const { calls, networkView } of plans) {
    for (const claim of calls.flatMap((call) => claimsOf(operation.model, call))) {
      if (claim.text !== undefined) taken.add(claim, networkView);
    }
  }
  return new FreeValues(operation, transaction, taken, demands);
}
