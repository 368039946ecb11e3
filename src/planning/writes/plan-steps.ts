import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { isJsonList, type Json, type JsonObject, listOf, objectOf } from '../../wapi/json.js';
import type { Selection } from '../reads/selection.js';
import { sourcesIn } from './named-sources.js';
import { type Transaction, valueAt } from './transaction.js';
import type { EarlierStep, Planning, StepContext, Write, WriteCall, WritePlan } from './write.js';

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

/** Thrown when a transaction fails, with the step at fault where that can be told. */
export class StepFailure extends Error {
  constructor(
    readonly alias: string | undefined,
    readonly reason: Error,
  ) {
    super(reason.message);
  }
}

export function usesEarlierStep({ uses, args }: Step): boolean {
  return uses.length > 0 || sourcesIn(args).some(({ step }) => step);
}

/** A step with its plans: one, or for a bulk write one for each object. */
export interface PlannedStep {
  readonly step: Step;
  readonly plans: readonly WritePlan[];
  readonly isBulk: boolean;
}

/** Plans all steps at once, so that the reads which they need share a batch. */
export function planSteps(
  planning: Planning,
  transaction: Transaction,
  steps: readonly Step[],
): Promise<PlannedStep>[] {
  const planned = new Map<string, Promise<PlannedStep>>();
  const positions = new Map(steps.map(({ alias }, position) => [alias, position]));
  const planOfCall = new Map<WriteCall, WritePlan>();

  const presentValue = async (text: string): Promise<string | undefined> => {
    const origin = transaction.originOf(text);
    if (!origin) return text;
    const id = planOfCall.get(origin.call)?.existingId;
    if (!origin.returnField || id === undefined) return id;
    const read = { wapiType: origin.call.wapiType, id, fields: [origin.returnField] };
    return valueAt((await planning.operation.read(read))[0], origin.path);
  };

  const planStep = async (step: Step, position: number): Promise<PlannedStep> => {
    const earlierStep = async (alias: string): Promise<EarlierStep> => {
      const isEarlier = (positions.get(alias) ?? Infinity) < position;
      const earlier = isEarlier ? await planned.get(alias) : undefined;
      if (!earlier) throw badInput(`"${alias}" is not an earlier step of a "mutation @atomic".`);
      const [plan] = earlier.plans;
      const call = plan?.calls.at(-1);
      if (earlier.isBulk || !plan || !call) {
        throw badInput(`"${alias}" writes many objects, so no step can take a value from it.`);
      }
      return { plan, placeholderFor: (output) => transaction.placeholderFor(call, output) };
    };

    let args: Json = step.args;
    let networkView: string | undefined;
    for (const use of step.uses) {
      const { plan } = await earlierStep(use.step);
      const wapiType = plan.calls.at(-1)?.wapiType;
      const isTarget = use.into.join() === 'id';
      if (isTarget && wapiType !== step.write.wapiType) {
        throw badInput(
          `"${use.step}" gives a "${wapiType ?? ''}", not a "${step.write.wapiType ?? ''}".`,
        );
      }
      const placeholder = placeholderFor(transaction, use, plan);
      // The value of an upsert that changes nothing is known, and can be compared by a later one.
      const isKnown = plan.calls.every((call) => call.onlyLooks) && plan.existingId !== undefined;
      const value = isKnown ? await presentValue(placeholder) : undefined;
      args = withValue(args, use.into, value ?? placeholder, use);
      if (use.take !== 'id' || isTarget) networkView ??= plan.networkView;
    }

    const context: StepContext = {
      ...planning,
      planning,
      networkView,
      isPlaceholder: (text) => transaction.isPlaceholder(text),
      placeholderFor: (call, output) => transaction.placeholderFor(call, output),
      presentValue,
      earlierStep,
    };
    const result = await step.write.plan(context, objectOf(args), step.selection);
    const plans = [result].flat();
    for (const plan of plans) {
      for (const call of plan.calls) {
        planOfCall.set(call, plan);
        transaction.refuseLookalikes(call);
      }
    }
    return { step, plans, isBulk: Array.isArray(result) };
  };

  for (const [position, step] of steps.entries()) {
    const plan = planning.operation.inTurn(() => planStep(step, position));
    planned.set(step.alias, position === 0 ? plan : plan.catch(explainNotFound));
  }
  return [...planned.values()];
}

function explainNotFound(error: unknown): never {
  if (!(error instanceof GatewayError) || error.code !== 'NOT_FOUND') throw error;
  const hint = 'If an earlier step makes it, name that step with "step" or @use.';
  throw new GatewayError(error.code, `${error.message} ${hint}`, error);
}

function placeholderFor(
  transaction: Transaction,
  { step: alias, take }: Use,
  plan: WritePlan,
): string {
  const [, name = '', index] = /^(\w+)(?:\[(\d+)\])?$/.exec(take) ?? [];
  const output = plan.output(name, index === undefined ? undefined : Number(index));
  const call = output && plan.calls[output.call];
  if (call) return transaction.placeholderFor(call, output);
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
