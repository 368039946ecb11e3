import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { isJsonList, type Json, type JsonObject, listOf, objectOf } from '../../wapi/json.js';
import type { Selection } from '../reads/selection.js';
import type { RunningOperation } from '../running-operation.js';
import { ALLOCATION_INPUTS } from './encode-input.js';
import type { Transaction } from './transaction.js';
import type { EarlierStep, Write, WritePlan } from './write.js';

/** A value of an earlier step, and the place in this step's arguments where it goes. */
export interface Use {
  readonly step: string;
  readonly take: string;
  readonly into: readonly (string | number)[];
}

export interface Step {
  /** Its key in the answer, by which later steps name it. */
  readonly alias: string;
  readonly mutationName: string;
  readonly write: Write;
  readonly args: JsonObject;
  readonly uses: readonly Use[];
  readonly selection: Selection;
}

export function usesEarlierStep({ uses, args }: Step): boolean {
  const sourceNames = ['from', ...Object.values(ALLOCATION_INPUTS)];
  const hasStepSource = (value: Json | undefined): boolean =>
    typeof value === 'object' &&
    value !== null &&
    (sourceNames.some((name) => objectOf(objectOf(value)[name]).step) ||
      Object.values(value).some(hasStepSource));
  return uses.length > 0 || hasStepSource(args);
}

/** Plans all steps at once, so that the reads which they need share a batch. */
export function planSteps(
  operation: RunningOperation,
  transaction: Transaction,
  steps: readonly Step[],
): Promise<WritePlan>[] {
  const plans: Promise<WritePlan>[] = [];

  const planStep = async (step: Step, position: number): Promise<WritePlan> => {
    const earlierStep = async (alias: string): Promise<EarlierStep> => {
      const index = steps.findIndex((each) => each.alias === alias);
      const plan = index < position ? await plans[index] : undefined;
      if (!plan) throw badInput(`"${alias}" is not an earlier step of a "mutation @atomic".`);
      return { plan, take: (name) => standInFor(transaction, alias, plan, name) };
    };

    let args: Json = step.args;
    let networkView: string | undefined;
    for (const use of step.uses) {
      const earlier = await earlierStep(use.step);
      const wapiType = earlier.plan.calls.at(-1)?.wapiType;
      if (use.into.join() === 'id' && wapiType !== step.write.wapiType) {
        throw badInput(
          `"${use.step}" gives a "${wapiType ?? ''}", not a "${step.write.wapiType ?? ''}".`,
        );
      }
      args = withValue(args, use.into, earlier.take(use.take), use);
      if (use.take !== 'id' || use.into.join() === 'id') networkView ??= earlier.plan.networkView;
    }

    const isStandIn = (text: string): boolean => transaction.isStandIn(text);
    const context = { operation, networkView, isStandIn, earlierStep };
    const plan = await step.write.plan(context, objectOf(args), step.selection);
    for (const call of plan.calls) transaction.refuseLookalikes(call);
    return plan;
  };

  for (const [position, step] of steps.entries()) {
    const plan = planStep(step, position);
    plans.push(position === 0 ? plan : plan.catch(explainNotFound));
  }
  return plans;
}

function explainNotFound(error: unknown): never {
  if (!(error instanceof GatewayError) || error.code !== 'NOT_FOUND') throw error;
  const hint = 'If an earlier step makes it, name that step with "step" or @use.';
  throw new GatewayError(error.code, `${error.message} ${hint}`, error);
}

function standInFor(
  transaction: Transaction,
  alias: string,
  plan: WritePlan,
  take: string,
): string {
  const [, name = '', index] = /^(\w+)(?:\[(\d+)\])?$/.exec(take) ?? [];
  const output = plan.output(name, index === undefined ? undefined : Number(index));
  const call = output && plan.calls[output.call];
  if (call) return transaction.standInFor(call, output);
  throw badInput(
    `"${alias}" has no "${take}" to take. A step gives its "id", a text field other than a comment, or one entry of a list, such as "ips[0]".`,
  );
}

function withValue(holder: Json | undefined, path: Use['into'], value: string, use: Use): Json {
  const [key, ...rest] = path;
  if (key === undefined) {
    // An empty text holds the place of a required field.
    if (holder === undefined || holder === '') return value;
    throw badInput(
      `"${use.into.join('.')}" has a value already, and also takes one from "${use.step}".`,
    );
  }
  if (typeof key === 'string') {
    return { ...objectOf(holder), [key]: withValue(objectOf(holder)[key], rest, value, use) };
  }
  const list = isJsonList(holder) ? [...holder] : [];
  if (key > list.length) throw badInput(`"${use.into.join('.')}" would leave a gap in the list.`);
  list[key] = withValue(listOf(holder)[key], rest, value, use);
  return list;
}
