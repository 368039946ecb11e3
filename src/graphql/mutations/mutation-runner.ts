import type { GraphQLResolveInfo } from 'graphql';
import type { RunningOperation } from '../../planning/running-operation.js';
import { type Step, usesEarlierStep } from '../../planning/writes/plan-steps.js';
import { runSteps, StepFailure } from '../../planning/writes/run-steps.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { collectSteps } from './collect-steps.js';
import { AtomicDirective } from './directives.js';
import type { Mutations } from './mutation.js';

type RunField = (alias: string) => Promise<object | undefined>;
type Steps = ReadonlyMap<string, Step | StepFailure>;

/**
 * Resolves mutation fields. GraphQL runs them one after another, so the first to be resolved looks
 * at them all. Under `@atomic` it runs them all too, and each field then picks up its own outcome.
 */
export class MutationRunner {
  private readonly running = new WeakMap<RunningOperation, RunField>();

  constructor(private readonly mutations: Mutations) {}

  resolve(operation: RunningOperation, info: GraphQLResolveInfo): Promise<unknown> {
    let runField = this.running.get(operation);
    if (!runField) {
      const isAtomic = info.operation.directives?.some(
        ({ name }) => name.value === AtomicDirective.name,
      );
      runField = (isAtomic ? together : oneByOne)(operation, collectSteps(this.mutations, info));
      this.running.set(operation, runField);
    }
    return runField(String(info.path.key));
  }
}

function oneByOne(operation: RunningOperation, steps: Steps): RunField {
  // Running the steps before it would leave just the half-done state that its author fears.
  const [linked] =
    [...steps].find(([, step]) => !(step instanceof StepFailure) && usesEarlierStep(step)) ?? [];
  return async (alias) => {
    if (linked !== undefined) {
      throw badInput(
        `"${linked}" uses an earlier step, which needs "mutation @atomic"; nothing was sent.`,
      );
    }
    try {
      return (await runSteps(operation, soundSteps([steps.get(alias)]), false))[0];
    } catch (error) {
      throw error instanceof StepFailure ? error.reason : error;
    }
  };
}

function together(operation: RunningOperation, steps: Steps): RunField {
  const aliases = [...steps.keys()];
  let payloads: Promise<object[]> | undefined;
  return async (alias) => {
    try {
      payloads ??= runSteps(operation, soundSteps([...steps.values()]), true);
      return (await payloads)[aliases.indexOf(alias)];
    } catch (error) {
      throw error instanceof StepFailure ? errorOfStep(alias, error) : error;
    }
  };
}

function soundSteps(steps: readonly (Step | StepFailure | undefined)[]): Step[] {
  return steps.flatMap((step) => {
    if (step instanceof StepFailure) throw step;
    return step ?? [];
  });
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
