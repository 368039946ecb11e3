import {
  type ASTNode,
  type FieldNode,
  getArgumentValues,
  type GraphQLField,
  type GraphQLResolveInfo,
  Kind,
  visit,
} from 'graphql';
import type { Pausable } from '../../model/pausable.js';
import { Selection } from '../../planning/reads/selection.js';
import { type Step, StepFailure } from '../../planning/writes/plan-steps.js';
import type { Write } from '../../planning/writes/write.js';
import { badInput, GatewayError, toError } from '../../wapi/gateway-error.js';
import { argumentsAsJson } from '../schema-writer.js';
import { usesOf } from './directives.js';

/** What one operation may write or allocate, with each bulk write at its `max`. */
const MAX_OBJECTS = 10_000;
/** What its arguments may come to as JSON, counted once for each object that they are sent for. */
const MAX_CHARACTERS = 20_000_000;

/** In a field's extensions, it marks a mutation as the gateway's and not one of `extendSchema`. */
export class OwnMutation {
  constructor(readonly write: Write) {}
}

export function writeOf(field: GraphQLField<unknown, unknown> | undefined): Write | undefined {
  const own = field?.extensions.ownMutation;
  return own instanceof OwnMutation ? own.write : undefined;
}

export interface CollectedSteps {
  /** By alias, as a step or as what is wrong with it; undefined for a field of `extendSchema`. */
  readonly steps: ReadonlyMap<string, Step | StepFailure | undefined>;
  readonly objects: number;
}

/** Every field of the running mutation. Throws if together they are too large to plan. */
export function* collectSteps(info: GraphQLResolveInfo): Pausable<CollectedSteps> {
  const root = Selection.ofOperation(info);
  const byAlias = new Map<string, FieldNode[]>();
  for (const node of root.fields().filter(({ name }) => name.value !== '__typename')) {
    const alias = (node.alias ?? node.name).value;
    const nodes = byAlias.get(alias);
    if (nodes) nodes.push(node);
    else byAlias.set(alias, [node]);
  }

  let [objects, characters] = [0, 0];
  const toStep = (alias: string, nodes: readonly FieldNode[]): Step | StepFailure | undefined => {
    const { parentType, variableValues } = info;
    const [node] = nodes;
    const field = parentType.getFields()[node?.name.value ?? ''];
    const write = writeOf(field);
    if (!node || !field || !write) return undefined;
    try {
      refuseMissingVariables(node, variableValues);
      const args = argumentsAsJson(getArgumentValues(field, node, variableValues));
      const size = write.size?.(args) ?? { objects: 1 };
      objects += size.objects;
      characters += JSON.stringify(args).length;
      characters += JSON.stringify(size.repeated ?? '').length * size.objects;
      const uses = usesOf(nodes, field, variableValues);
      const selection = root.under(alias, nodes);
      return { alias, mutationName: field.name, write, args, uses, selection };
    } catch (error) {
      return new StepFailure(alias, toError(error));
    }
  };
  const steps = new Map<string, Step | StepFailure | undefined>();
  for (const [alias, nodes] of byAlias) {
    steps.set(alias, toStep(alias, nodes));
    if (objects > MAX_OBJECTS) throw tooLarge(`write or allocate more than ${MAX_OBJECTS} objects`);
    if (characters > MAX_CHARACTERS) throw tooLarge(`send more than ${MAX_CHARACTERS / 1e6} MB`);
    yield;
  }
  return { steps, objects };
}

function tooLarge(what: string): GatewayError {
  return new GatewayError(
    'LIMIT_EXCEEDED',
    `The mutation could ${what}; nothing was sent. Split it into several requests.`,
  );
}

/** GraphQL drops a term whose variable was not supplied, which would widen what a write matches. */
function refuseMissingVariables(
  node: FieldNode,
  variables: GraphQLResolveInfo['variableValues'],
): void {
  const check = (part: ASTNode, name: string): void => {
    visit(part, {
      Variable(variable) {
        if (variables[variable.name.value] !== undefined) return;
        throw badInput(
          `"${name}" uses the variable "$${variable.name.value}", which was not supplied.`,
        );
      },
    });
  };
  for (const argument of node.arguments ?? []) {
    const { name, value } = argument;
    if (name.value === 'where' || name.value === 'expect') check(value, name.value);
    if (name.value !== 'items') continue;
    for (const item of value.kind === Kind.LIST ? value.values : [value]) {
      const fields = item.kind === Kind.OBJECT ? item.fields : [];
      for (const field of fields) if (field.name.value === 'where') check(field.value, 'where');
    }
  }
}
