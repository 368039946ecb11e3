import { type FieldNode, getArgumentValues, type GraphQLResolveInfo, visit } from 'graphql';
import { Selection } from '../../planning/reads/selection.js';
import type { RunningOperation } from '../../planning/running-operation.js';
import type { Step } from '../../planning/writes/plan-steps.js';
import { runSteps, StepFailure } from '../../planning/writes/run-steps.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { badInput, GatewayError, toError } from '../../wapi/gateway-error.js';
import { argumentsAsJson } from '../schema-writer.js';
import { AtomicDirective, usesOf } from './directives.js';
import type { Mutations } from './mutation.js';

/**
 * Resolves mutation fields. GraphQL runs them one after another, so under `@atomic` the first to be
 * resolved runs the steps of all, and each field then picks up its own outcome.
 */
export class MutationRunner {
  private readonly transactions = new WeakMap<RunningOperation, Promise<Map<string, object>>>();

  constructor(private readonly mutations: Mutations) {}

  async resolve(operation: RunningOperation, info: GraphQLResolveInfo): Promise<unknown> {
    const alias = String(info.path.key);
    const isAtomic = info.operation.directives?.some(
      ({ name }) => name.value === AtomicDirective.name,
    );
    try {
      if (!isAtomic) {
        const step = this.toStep(alias, info.fieldNodes, Selection.of(info), info);
        return (await runSteps(operation, [step], false))[0];
      }
      let transaction = this.transactions.get(operation);
      if (!transaction)
        this.transactions.set(operation, (transaction = this.runAll(operation, info)));
      return (await transaction).get(alias);
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      throw isAtomic ? errorOfStep(alias, error) : error.reason;
    }
  }

  private async runAll(
    operation: RunningOperation,
    info: GraphQLResolveInfo,
  ): Promise<Map<string, object>> {
    const root = Selection.ofOperation(info);
    const byAlias = new Map<string, FieldNode[]>();
    for (const node of root.fields().filter(({ name }) => name.value !== '__typename')) {
      const alias = (node.alias ?? node.name).value;
      byAlias.set(alias, [...(byAlias.get(alias) ?? []), node]);
    }
    const steps = [...byAlias].map(([alias, nodes]) =>
      this.toStep(alias, nodes, root.within(nodes), info),
    );
    const payloads = await runSteps(operation, steps, true);
    return new Map(payloads.map((payload, index) => [steps[index]?.alias ?? '', payload]));
  }

  private toStep(
    alias: string,
    nodes: readonly FieldNode[],
    selection: Selection,
    { parentType, variableValues }: GraphQLResolveInfo,
  ): Step {
    try {
      const [node] = nodes;
      const mutationName = node?.name.value ?? '';
      const field = parentType.getFields()[mutationName];
      const write = this.mutations[mutationName]?.write;
      if (!node || !field || !write) throw new Error(`There is no mutation "${mutationName}".`);
      refuseMissingVariables(node, variableValues);
      const args = argumentsAsJson(getArgumentValues(field, node, variableValues));
      return {
        alias,
        mutationName,
        write,
        args,
        selection,
        uses: usesOf(nodes, field, variableValues),
      };
    } catch (error) {
      throw new StepFailure(alias, toError(error));
    }
  }
}

/** GraphQL drops a term whose variable was not supplied, which would widen what a write matches. */
function refuseMissingVariables(
  node: FieldNode,
  variables: GraphQLResolveInfo['variableValues'],
): void {
  for (const argument of node.arguments ?? []) {
    if (argument.name.value !== 'where') continue;
    visit(argument, {
      Variable({ name }) {
        if (variables[name.value] !== undefined) return;
        throw badInput(`"where" uses the variable "$${name.value}", which was not supplied.`);
      },
    });
  }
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
