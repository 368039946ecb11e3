import type { Pausable } from '../../model/pausable.js';
import { SAFE_LOOK_SIZE } from '../../model/tables/allocation.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { badInput, GatewayError, toError } from '../../wapi/gateway-error.js';
import type { Json } from '../../wapi/json.js';
import type { RunningOperation } from '../running-operation.js';
import { addressLocks } from './address-locks.js';
import { gridsThatCapLooks } from './allocation-function.js';
import { failureOf } from './blame.js';
import { foreseeAnswers } from './dry-run.js';
import type { TakenValues } from './free-values.js';
import { namesIn, sourcesIn } from './named-sources.js';
import { type PlannedStep, planSteps, type Step, StepFailure } from './plan-steps.js';
import { fieldOfKey } from './present-state.js';
import { settleDemands } from './settle-demands.js';
import { Transaction } from './transaction.js';
import { recordWrites } from './record-writes.js';
import { answersIn, judgeFailure } from './write-answers.js';
import { aboutItem, type LockKeys, PlanFailure, type Planning, type WritePlan } from './write.js';

/** How often the objects that a guarded write names may turn out to be others, once it has their locks. */
const MAX_LOCKINGS = 3;

export interface RunMode {
  readonly isAtomic: boolean;
  /** Set for a dry run: what its earlier fields would have taken. */
  readonly dryRun: TakenValues | undefined;
}

interface Planned {
  readonly planning: Planning;
  readonly transaction: Transaction;
  readonly steps: readonly PlannedStep[];
  readonly plans: readonly WritePlan[];
}

/**
 * Runs steps as one WAPI call, and resolves to the payload of each. Rejects with a StepFailure.
 *
 * Locks are taken in two rounds that share no key. Those of upserts come before anything is read.
 * Those of objects and addresses follow from the plans, and are held while the call is under way.
 */
export async function runSteps(
  operation: RunningOperation,
  steps: readonly Step[],
  { isAtomic, dryRun }: RunMode,
): Promise<object[]> {
  const upsertLocks = await operation.budget.pacer.run(checkSteps(operation, steps, isAtomic));
  const isDryRun = dryRun !== undefined;
  const capsLooks = gridsThatCapLooks.has(operation.model);
  const run = new StepRun(steps, { operation, isAtomic, isDryRun, isLocked: isDryRun, capsLooks });
  try {
    return dryRun
      ? await run.foresee(dryRun)
      : await operation.options.locks.withLocks(upsertLocks, () => run.write());
  } catch (error) {
    throw run.toStepFailure(error);
  } finally {
    if (!dryRun) operation.forgetReads();
  }
}

/** Refuses what is wrong on its face, and gives the locks of the upserts. */
function* checkSteps(
  { budget }: RunningOperation,
  steps: readonly Step[],
  isAtomic: boolean,
): Pausable<string[]> {
  const locks: string[] = [];
  const upserts = new Map<string, string>();
  const sources = new Set<string>();
  for (const { alias, mutationName, write, args } of steps) {
    try {
      const obstacle = isAtomic ? write.obstacleToAtomic?.(args) : undefined;
      if (obstacle) throw badInput(`"${mutationName}" cannot be part of @atomic: ${obstacle}.`);
      for (const source of sourcesIn(args)) {
        for (const name of namesIn(source)) sources.add(name);
        budget.expectReads(sources.size);
        yield;
      }
      for (const { key, item, locks: own } of write.identities?.(args) ?? []) {
        const earlier = upserts.get(key);
        if (earlier) throw aboutItem(item, badInput(`${earlier} upserts the same object.`));
        upserts.set(key, item ?? 'An earlier step');
        locks.push(...own);
        yield;
      }
    } catch (error) {
      throw new StepFailure(alias, toError(error));
    }
    yield;
  }
  return locks;
}

class StepRun {
  /** The last plans that were made whole. */
  private planned: Planned | undefined;

  constructor(
    private readonly steps: readonly Step[],
    private settings: Planning,
  ) {}

  async foresee(taken: TakenValues): Promise<object[]> {
    const planned = await this.plan(true);
    const { operation } = this.settings;
    const answers = await foreseeAnswers(operation, planned.transaction, planned.plans, taken);
    recordWrites(operation, planned.steps, 'PLANNED');
    return payloadsOf(planned, answers);
  }

  /** A refused call took no effect, so in two cases it is planned and sent once more. */
  async write(): Promise<object[]> {
    try {
      return await this.lockAndSend(await this.plan(false));
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      const { planned, reason } = error;
      if (reason.code === 'BAD_USER_INPUT' && planned.plans.some(looksForMany)) {
        this.settings = { ...this.settings, capsLooks: true };
        const payloads = await this.lockAndSend(await this.plan(false)).catch(blame);
        gridsThatCapLooks.add(this.settings.operation.model);
        return payloads;
      }
      // Someone outside our locks may have made an upsert's object since we looked.
      const creating = ({ plans }: Planned): number =>
        plans.filter((plan) => plan.createsIfMissing).length;
      if (reason.code !== 'CONFLICT' || creating(planned) === 0) return blame(error);
      const replanned = await this.plan(false);
      if (creating(replanned) === creating(planned)) return blame(error);
      return this.lockAndSend(replanned).catch(blame);
    }
  }

  toStepFailure(error: unknown): StepFailure {
    if (error instanceof StepFailure) return error;
    if (!(error instanceof PlanFailure)) return new StepFailure(undefined, toError(error));
    const { plan, reason } = error;
    const owner = this.planned?.steps.find(({ plans }) => plans.includes(plan));
    return new StepFailure(owner?.step.alias, aboutItem(plan.item, reason));
  }

  private async plan(isLocked: boolean): Promise<Planned> {
    const planning = { ...this.settings, isLocked };
    planning.operation.forgetReads();
    const transaction = new Transaction();
    const settled = await Promise.allSettled(planSteps(planning, transaction, this.steps));
    await planning.operation.budget.pacer.turn();
    const steps = settled.map((result, index) => {
      if (result.status === 'fulfilled') return result.value;
      throw new StepFailure(this.steps[index]?.alias, toError(result.reason));
    });
    const plans = steps.flatMap((step) => step.plans);
    this.planned = { planning, transaction, steps, plans };
    checkOrder(plans);
    return this.planned;
  }

  private async lockAndSend(first: Planned): Promise<object[]> {
    const { locks } = this.settings.operation.options;
    let planned = first;
    for (let locking = 0; locking < MAX_LOCKINGS; locking++) {
      const held = locksOf(planned);
      const send = async (): Promise<object[] | undefined> => {
        if (!planned.plans.some((plan) => plan.needsLockedRead)) return sendPlanned(planned);
        planned = await this.plan(true);
        return covers(held, locksOf(planned)) ? sendPlanned(planned) : undefined;
      };
      const payloads = await locks.withLocks(held.exclusive, send, held.shared);
      if (payloads) return payloads;
    }
    throw new GatewayError(
      'CONFLICT',
      'Others keep changing what "where" matches; nothing was written.',
    );
  }
}

/** The grid's refusal of a call. Any other failure passes as it is, since the locks must see it. */
class Refused extends Error {
  constructor(
    readonly planned: Planned,
    readonly reason: GatewayError,
  ) {
    super(reason.message);
  }
}

async function blame(error: unknown): Promise<never> {
  if (!(error instanceof Refused)) throw error;
  const { planning, transaction, steps } = error.planned;
  throw await failureOf(planning.operation, transaction, steps, error.reason);
}

function looksForMany({ demands = [], calls, answersItself }: WritePlan): boolean {
  const asksAtOnce = !answersItself && calls.length === 1;
  return asksAtOnce && demands.some((it) => it.onlyLooks && it.slots.length > SAFE_LOOK_SIZE);
}

function checkOrder(plans: readonly WritePlan[]): void {
  const earlier = { deleted: new Set<string>(), written: new Set<string>() };
  for (const plan of plans) {
    try {
      plan.check?.(earlier);
    } catch (error) {
      throw new PlanFailure(plan, error);
    }
    const { method, data = {} } = plan.calls.at(-1) ?? {};
    const id = plan.existingId;
    if (id === undefined) continue;
    if (method === 'DELETE') earlier.deleted.add(id);
    for (const key of Object.keys(data)) earlier.written.add(`${id} ${fieldOfKey(key)}`);
  }
}

function locksOf({ planning, plans }: Planned): LockKeys {
  const writes = plans.some((plan) => plan.calls.some((call) => !call.onlyLooks));
  if (!writes) return { exclusive: [], shared: [] };
  const all = [
    addressLocks(planning.operation.model, plans),
    ...plans.flatMap((it) => it.locks ?? []),
  ];
  return {
    exclusive: all.flatMap((keys) => keys.exclusive),
    shared: all.flatMap((keys) => keys.shared),
  };
}

function covers(held: LockKeys, needed: LockKeys): boolean {
  const [exclusive, shared] = [new Set(held.exclusive), new Set(held.shared)];
  return (
    needed.exclusive.every((key) => exclusive.has(key)) &&
    needed.shared.every((key) => exclusive.has(key) || shared.has(key))
  );
}

async function sendPlanned(planned: Planned): Promise<object[]> {
  const { planning, transaction, plans, steps } = planned;
  const { operation, isAtomic } = planning;
  await settleDemands(operation, transaction, plans);
  const answers = new Map<WritePlan, readonly Json[]>();
  for (const plan of plans.filter((each) => each.answersItself)) {
    answers.set(plan, transaction.foresee(plan));
  }
  const toSend = plans.filter((plan) => !plan.answersItself);
  const calls = toSend.flatMap((plan) => plan.calls);
  if (calls.length === 0) return payloadsOf(planned, answers);

  const { pacer } = operation.budget;
  await pacer.turn();
  const asRequest = isAtomic || calls.length > 1;
  const call = transaction.toCall(calls, asRequest);
  let answered: readonly Json[];
  try {
    answered = answersIn(
      await pacer.after(operation.options.connection.send(call)),
      calls,
      asRequest,
    );
  } catch (thrown) {
    const error = judgeFailure(toError(thrown), calls);
    recordWrites(operation, steps, error);
    throw isRefusal(error) ? new Refused(planned, error) : error;
  }
  let start = 0;
  for (const plan of toSend) answers.set(plan, answered.slice(start, (start += plan.calls.length)));
  recordWrites(operation, steps, answers);
  return payloadsOf(planned, answers);
}

function payloadsOf(
  { steps }: Planned,
  answers: ReadonlyMap<WritePlan, readonly Json[]>,
): object[] {
  return steps.map(({ plans, isBulk }) => {
    const payloads = plans.map((plan) => plan.toPayload(answers.get(plan) ?? []));
    return isBulk ? payloads : (payloads[0] ?? {});
  });
}
