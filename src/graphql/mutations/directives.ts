import {
  DirectiveLocation,
  type FieldNode,
  getArgumentValues,
  getNullableType,
  GraphQLDirective,
  type GraphQLField,
  type GraphQLInputType,
  GraphQLNonNull,
  type GraphQLResolveInfo,
  GraphQLString,
  isInputObjectType,
  isListType,
  isScalarType,
} from 'graphql';
import { ALLOCATION_INPUTS } from '../../planning/writes/encode-input.js';
import type { Use } from '../../planning/writes/plan-steps.js';
import { badInput } from '../../wapi/gateway-error.js';

export const AtomicDirective = new GraphQLDirective({
  name: 'atomic',
  description: 'Sends all fields of the mutation as one transaction: all take effect, or none.',
  locations: [DirectiveLocation.MUTATION],
});

export const DryRunDirective = new GraphQLDirective({
  name: 'dryRun',
  description: 'Checks and plans every field of the mutation, and sends no write.',
  locations: [DirectiveLocation.MUTATION],
});

const requiredText = new GraphQLNonNull(GraphQLString);

export const UseDirective = new GraphQLDirective({
  name: 'use',
  description:
    "On a field of a `mutation @atomic`: puts an earlier step's result into an argument.",
  locations: [DirectiveLocation.FIELD],
  isRepeatable: true,
  args: {
    step: { type: requiredText, description: 'The alias of the earlier step.' },
    take: { type: requiredText, description: '`id`, a text field such as `network`, or `ips[0]`.' },
    into: { type: requiredText, description: '`id`, or a path such as `input.servers[0].server`.' },
  },
});

export const MUTATION_DIRECTIVES = [AtomicDirective, DryRunDirective, UseDirective];

export function usesOf(
  nodes: readonly FieldNode[],
  field: GraphQLField<unknown, unknown>,
  variables: GraphQLResolveInfo['variableValues'],
): Use[] {
  return nodes
    .flatMap((node) => node.directives ?? [])
    .filter((directive) => directive.name.value === UseDirective.name)
    .map((directive) => {
      const values = getArgumentValues(UseDirective, directive, variables);
      const [step = '', take = '', into = ''] = [values.step, values.take, values.into].map(String);
      return { step, take, into: parseDestination(field, into, take) };
    });
}

function parseDestination(
  field: GraphQLField<unknown, unknown>,
  into: string,
  take: string,
): Use['into'] {
  const path = into
    .split(/\.|(?=\[)/)
    .map((part) => (/^\[\d+\]$/.test(part) ? +part.slice(1, -1) : part));
  if (path[0] === 'from' || Object.values(ALLOCATION_INPUTS).some((name) => path.includes(name))) {
    throw badInput(`@use cannot fill "${into}"; name the earlier step in the source's "step".`);
  }
  const root =
    path[0] === 'id' || path[0] === 'input'
      ? field.args.find(({ name }) => name === path[0])
      : undefined;
  const type = path.slice(1).reduce(typeAt, root?.type);
  const leaf = type && getNullableType(type);
  if (!isScalarType(leaf) || !['ID', 'String', 'ExtattrValue'].includes(leaf.name)) {
    throw badInput(
      `@use cannot fill "${into}": it is not the "id" or a text in the "input" of "${field.name}".`,
    );
  }
  if (leaf.name === 'ID' && take !== 'id')
    throw badInput(`"${into}" takes an "id", not "${take}".`);
  return path;
}

function typeAt(
  holder: GraphQLInputType | undefined,
  key: string | number,
): GraphQLInputType | undefined {
  const type = holder && getNullableType(holder);
  if (typeof key === 'number') return isListType(type) ? type.ofType : undefined;
  return isInputObjectType(type) ? type.getFields()[key]?.type : undefined;
}
