import type { Pausable } from '../../model/pausable.js';
import { DEFAULT_PLACE, IN_DNS_FLAG, PLACE } from '../../model/tables/identity.js';
import {
  MISSING_FIELD,
  NAMED_VALUES,
  NO_PARENT_ZONE,
  PARENT_ZONES,
  REFUSAL_RULES,
} from '../../model/tables/refusals.js';
import { typeMatcher } from '../../model/type-pattern.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { textOf } from '../../wapi/json.js';
import type { RunningOperation } from '../running-operation.js';
import { reverseNameOf, zoneFqdnOf } from '../text/dns-names.js';
import { foreseeAnswers } from './dry-run.js';
import { TakenValues } from './free-values.js';
import { type PlannedStep, StepFailure } from './plan-steps.js';
import { textsIn, type Transaction } from './transaction.js';
import { aboutItem, PlanFailure, type WriteCall, type WritePlan } from './write.js';

const SUSPECTS_SHOWN = 5;
const RULES = REFUSAL_RULES.map((rule) => ({ ...rule, writes: typeMatcher(rule.writing ?? '') }));

/**
 * A refused transaction's error, with the step and the item that it is about. A grid is not known
 * to say, so this goes by what the error mentions, and names a step only when that leaves no doubt.
 */
export async function failureOf(
  operation: RunningOperation,
  transaction: Transaction,
  steps: readonly PlannedStep[],
  error: GatewayError,
): Promise<StepFailure> {
  const plans = steps.flatMap((step) => step.plans);
  const suspects = new Set(
    plans.length === 1
      ? plans
      : await operation.budget.pacer.run(suspectsOf(transaction, plans, error)),
  );
  const [step, another] =
    steps.length === 1 ? steps : steps.filter((it) => it.plans.some((plan) => suspects.has(plan)));
  if (!step || another) return new StepFailure(undefined, error);
  if (!step.isBulk) return new StepFailure(step.step.alias, error);

  const culprit =
    suspects.size === 1 ? undefined : await investigate(operation, transaction, step.plans, error);
  const items = (culprit ? [culprit] : [...suspects]).map((plan) => plan.item);
  const more = items.length > SUSPECTS_SHOWN ? ` or ${items.length - SUSPECTS_SHOWN} more` : '';
  const named = items.length > 0 ? items.slice(0, SUSPECTS_SHOWN).join(' or ') + more : undefined;
  // A refused login or a missing right is no item's fault.
  const isGeneral = error.code === 'FORBIDDEN' && named === undefined;
  const label = isGeneral ? undefined : (named ?? 'An item that the grid did not name');
  return new StepFailure(step.step.alias, aboutItem(label, error));
}

function* suspectsOf(
  transaction: Transaction,
  plans: readonly WritePlan[],
  error: GatewayError,
): Pausable<readonly WritePlan[]> {
  const text = error.wapi?.text ?? '';
  const texts = new Map<WritePlan, ReadonlySet<string>>();
  for (const plan of plans) {
    texts.set(plan, new Set(plan.calls.flatMap(textsIn)));
    yield;
  }
  const mentioning = (value: string): WritePlan[] =>
    plans.filter((plan) => texts.get(plan)?.has(value));
  const byKind = RULES.filter((rule) => rule.text.test(text)).map(({ calling, writes }) => {
    const fits = (call: WriteCall, plan: WritePlan): boolean =>
      calling === undefined
        ? writes(call.wapiType) && call.data !== undefined && !call.onlyLooks
        : call.options?._function === calling || texts.get(plan)?.has(calling) === true;
    return plans.filter((plan) => plan.calls.some((call) => fits(call, plan)));
  });
  // The plan that lacks a field is the one that does not mention it.
  const values = text.includes('missing')
    ? []
    : NAMED_VALUES.flatMap((pattern) => [...text.matchAll(pattern)].map(([, value = '']) => value));
  const byValue = [...new Set(values)].map(mentioning).filter((found) => found.length > 0);
  const [first = [], ...others] = [...byKind.filter((found) => found.length > 0), ...byValue];
  const sets = others.map((found) => new Set(found));
  const common = first.filter((plan) => sets.every((set) => set.has(plan)));
  // The value that the error names may have reached a later step through @use.
  const isPassedOn = common.some((plan) => plan.calls.some((call) => transaction.passesText(call)));
  return isPassedOn && byKind.length === 0 ? [] : common;
}

/** Finds the first item of a bulk write that meets an error which names none, by reading. */
async function investigate(
  operation: RunningOperation,
  transaction: Transaction,
  plans: readonly WritePlan[],
  error: GatewayError,
): Promise<WritePlan | undefined> {
  const text = error.wapi?.text ?? '';
  const missing = MISSING_FIELD.exec(text)?.[1];
  const creates = plans.filter(({ calls }) => calls.at(-1)?.method === 'POST');
  if (missing !== undefined)
    return creates.find(({ calls }) => calls.at(-1)?.data?.[missing] === undefined);
  try {
    if (error.code === 'EXHAUSTED') {
      await foreseeAnswers(operation, transaction, plans, new TakenValues());
    } else if (NO_PARENT_ZONE.test(text)) {
      const found = await Promise.all(plans.map(({ calls }) => hasZone(operation, calls.at(-1))));
      return plans[found.indexOf(false)];
    }
  } catch (failure) {
    // The grid's own error says more than a failure to explain it.
    const reason = failure instanceof PlanFailure ? failure.reason : failure;
    if (!(reason instanceof GatewayError)) throw reason;
    if (failure instanceof PlanFailure && reason.code === 'EXHAUSTED') return failure.plan;
  }
  return undefined;
}

async function hasZone(operation: RunningOperation, call: WriteCall | undefined): Promise<boolean> {
  const { wapiType, nameField } = PARENT_ZONES;
  const data = call?.data ?? {};
  const address = textOf(data.ipv4addr ?? data.ipv6addr);
  const name = textOf(data.name ?? data[nameField]) ?? (address && reverseNameOf(address));
  if (!name || data[IN_DNS_FLAG] === false) return true;
  const view = textOf(data[PLACE.view]) ?? (call?.method === 'POST' ? DEFAULT_PLACE : undefined);
  const labels = name.split('.');
  const hasOne = async (domains: readonly string[]): Promise<boolean> => {
    const reads = domains.map((domain) =>
      operation.read({
        wapiType,
        search: [
          [nameField, zoneFqdnOf(domain)],
          ...(view === undefined ? [] : [[PLACE.view, view] as const]),
        ],
        fields: [nameField],
        maxRows: 1,
      }),
    );
    return (await Promise.all(reads)).flat().length > 0;
  };
  // The domains above are much the same for all items, so they are asked first.
  const above = labels.slice(1).map((_label, index) => labels.slice(index + 1).join('.'));
  return (await hasOne(above)) || hasOne([name]);
}
