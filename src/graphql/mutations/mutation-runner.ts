import type { GraphQLDirective, GraphQLResolveInfo } from 'graphql';
import type { Pausable } from '../../model/pausable.js';
import type { RunningOperation } from '../../planning/running-operation.js';
import { TakenValues } from '../../planning/writes/free-values.js';
import { type Step, StepFailure, usesEarlierStep } from '../../planning/writes/plan-steps.js';
import { type RunMode, runSteps } from '../../planning/writes/run-steps.js';
import type { Write } from '../../planning/writes/write.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { badInput, GatewayError, toError } from '../../wapi/gateway-error.js';
import type { FieldSpec } from '../schema-writer.js';
import { type CollectedSteps, collectSteps } from './collect-steps.js';
import { AtomicDirective, DryRunDirective } from './directives.js';

/** A mutation field: its look in the schema, and what it does. */
export interface Mutation extends Omit<FieldSpec<unknown>, 'resolve'> {
  readonly write: Write;
}

export type Mutations = Record<string, Mutation>;

/** By the variables too, which tell apart the operations that a resolver runs inside its own. */
const runs = new WeakMap<RunningOperation, WeakMap<object, MutationRun>>();

export function runOf(operation: RunningOperation, info: GraphQLResolveInfo): MutationRun {
  const byVariables = runs.get(operation) ?? new WeakMap<object, MutationRun>();
  const run = byVariables.get(info.variableValues) ?? new MutationRun(operation, info);
  runs.set(operation, byVariables.set(info.variableValues, run));
  return run;
}

/**
 * One execution of a mutation. GraphQL runs its fields one after another, so the first to be resolved
 * looks at them all. Under `@atomic` it runs them all too, and each field picks up its own outcome.
 */
class MutationRun {
  private readonly mode: RunMode;
  private readonly collected: Promise<void>;
  private steps: CollectedSteps['steps'] = new Map();
  /** Once it is set, no further field runs. */
  private refusal: Error | undefined;
  private transaction: Promise<Map<string, object | undefined>> | undefined;

  constructor(
    private readonly operation: RunningOperation,
    info: GraphQLResolveInfo,
  ) {
    const has = (directive: GraphQLDirective): boolean =>
      info.operation.directives?.some(({ name }) => name.value === directive.name) ?? false;
    this.mode = {
      isAtomic: has(AtomicDirective),
      dryRun: has(DryRunDirective) ? new TakenValues() : undefined,
    };
    this.collected = operation.budget.pacer.run(this.collect(info));
  }

  async resolveOwn({ path }: GraphQLResolveInfo): Promise<unknown> {
    await this.collected;
    if (this.refusal) throw this.refusal;
    const alias = String(path.key);
    try {
      if (this.mode.isAtomic) return (await (this.transaction ??= this.runAll())).get(alias);
      return (await runSteps(this.operation, [this.stepOf(alias)], this.mode))[0];
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      if (this.mode.isAtomic) throw errorOfStep(alias, error);
      this.noteFailure(alias, error.reason);
      throw error.reason;
    }
  }

  /** For a field of `extendSchema`, which the gateway can neither plan nor undo. */
  async resolveAdded(
    { path, fieldName }: GraphQLResolveInfo,
    resolve: () => unknown,
  ): Promise<unknown> {
    await this.collected;
    if (this.refusal) throw this.refusal;
    const alias = String(path.key);
    if (this.mode.isAtomic) throw notAtomic(fieldName);
    if (this.mode.dryRun) {
      throw badInput(
        `"${fieldName}" was not run: it is no write to the grid that @dryRun could plan.`,
      );
    }
    try {
      return await resolve();
    } catch (error) {
      this.noteFailure(alias, toError(error));
      throw error;
    }
  }

  private *collect(info: GraphQLResolveInfo): Pausable<void> {
    try {
      const { steps, objects } = yield* collectSteps(info);
      this.operation.budget.spendRows(objects);
      this.steps = steps;
      if (!this.mode.isAtomic) yield* refuseLinkedSteps(steps);
    } catch (error) {
      this.refusal = toError(error);
    }
  }

  private async runAll(): Promise<Map<string, object | undefined>> {
    const steps = [...this.steps.keys()].map((alias) => this.stepOf(alias));
    const payloads = await runSteps(this.operation, steps, this.mode);
    return new Map(steps.map(({ alias }, index) => [alias, payloads[index]]));
  }

  private stepOf(alias: string): Step {
    const step = this.steps.get(alias) ?? new StepFailure(alias, notAtomic(alias));
    if (step instanceof StepFailure) throw step;
    return step;
  }

  /**
   * A field that the grid refused leaves the others to run. One that was dropped before the grid
   * could judge it stops them, or a delete would run without the create that was to replace it.
   */
  private noteFailure(alias: string, error: Error): void {
    const cause = error instanceof GatewayError ? error : undefined;
    const isDropped =
      cause?.code === 'GRID_UNAVAILABLE' ||
      cause?.retryAfterSeconds !== undefined ||
      this.operation.options.signal?.aborted === true;
    if (!isDropped) return;
    this.refusal = new GatewayError(
      cause?.code === 'LIMIT_EXCEEDED' ? cause.code : 'GRID_UNAVAILABLE',
      `This field was not run, because "${alias}" before it did not get through to the grid.`,
      { retryAfterSeconds: cause?.retryAfterSeconds },
    );
  }
}

/** Running the steps before such a one would leave just the half-done state that its author fears. */
function* refuseLinkedSteps(steps: CollectedSteps['steps']): Pausable<void> {
  for (const [alias, step] of steps) {
    yield;
    if (!step || step instanceof StepFailure || !usesEarlierStep(step)) continue;
    throw badInput(
      `"${alias}" uses an earlier step, which needs "mutation @atomic"; nothing was sent.`,
    );
  }
}

function notAtomic(name: string): GatewayError {
  return badInput(`"${name}" cannot be part of @atomic: the grid's transaction could not undo it.`);
}

function errorOfStep(alias: string, { alias: atFault, reason }: StepFailure): Error {
  if (alias === atFault) return reason;
  if (atFault !== undefined) {
    return new GatewayError(
      'ROLLED_BACK',
      `This step took no effect, because "${atFault}" failed.`,
    );
  }
  // A dead grid, a lost answer or a refused login is every step's own error.
  if (!isRefusal(reason) || reason.code === 'FORBIDDEN') return reason;
  return new GatewayError(
    'ROLLED_BACK',
    `No step took effect, and the grid did not say which one failed. ${reason.message}`,
    { wapi: reason.wapi },
  );
}
