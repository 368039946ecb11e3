import { type FieldNode, getArgumentValues, type GraphQLResolveInfo, visit } from 'graphql';
import { Selection } from '../../planning/reads/selection.js';
import type { Step } from '../../planning/writes/plan-steps.js';
import { StepFailure } from '../../planning/writes/run-steps.js';
import { badInput, toError } from '../../wapi/gateway-error.js';
import { argumentsAsJson } from '../schema-writer.js';
import { usesOf } from './directives.js';
import type { Mutations } from './mutation.js';

/** Every field of the running mutation by its alias, as a step or as what is wrong with it. */
export function collectSteps(
  mutations: Mutations,
  info: GraphQLResolveInfo,
): Map<string, Step | StepFailure> {
  const root = Selection.ofOperation(info);
  const byAlias = new Map<string, FieldNode[]>();
  for (const node of root.fields().filter(({ name }) => name.value !== '__typename')) {
    const alias = (node.alias ?? node.name).value;
    byAlias.set(alias, [...(byAlias.get(alias) ?? []), node]);
  }

  const toStep = (alias: string, nodes: readonly FieldNode[]): Step | StepFailure => {
    const { parentType, variableValues } = info;
    const [node] = nodes;
    const mutationName = node?.name.value ?? '';
    const field = parentType.getFields()[mutationName];
    const write = mutations[mutationName]?.write;
    if (!node || !field || !write) throw new Error(`There is no mutation "${mutationName}".`);
    try {
      refuseMissingVariables(node, variableValues);
      const args = argumentsAsJson(getArgumentValues(field, node, variableValues));
      const uses = usesOf(nodes, field, variableValues);
      return { alias, mutationName, write, args, uses, selection: root.under(alias, nodes) };
    } catch (error) {
      return new StepFailure(alias, toError(error));
    }
  };
  return new Map([...byAlias].map(([alias, nodes]) => [alias, toStep(alias, nodes)]));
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
