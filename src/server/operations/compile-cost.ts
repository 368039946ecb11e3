import {
  getNamedType,
  isAbstractType,
  isObjectType,
  Kind,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import type { PreparedOperation } from './prepare-operation.js';

/**
 * The fields that graphql-jit would write code for, or Infinity past `most`. It writes the
 * selection of an interface once for each type behind it, and `Node` has hundreds.
 */
export function compileCost(
  schema: GraphQLSchema,
  { document, definition }: PreparedOperation,
  most: number,
): number {
  const fragments = new Map(
    document.definitions
      .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
      .map((fragment) => [fragment.name.value, fragment]),
  );
  let cost = 0;

  const objectTypes = (type: GraphQLNamedType | null | undefined): readonly GraphQLObjectType[] => {
    if (isAbstractType(type)) return schema.getPossibleTypes(type);
    return isObjectType(type) ? [type] : [];
  };
  const addField = (field: FieldNode, parent: GraphQLObjectType): void => {
    cost += 1;
    if (!field.selectionSet) return;
    const type = getNamedType(parent.getFields()[field.name.value]?.type);
    // `__schema` and `__type` are large, and gain nothing.
    if (!type) cost = Infinity;
    for (const objectType of objectTypes(type)) addSelections(field.selectionSet, objectType);
  };
  const addSelections = ({ selections }: SelectionSetNode, type: GraphQLObjectType): void => {
    for (const selection of selections) {
      if (cost > most) return;
      if (selection.kind === Kind.FIELD) {
        addField(selection, type);
        continue;
      }
      const fragment =
        selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
      const condition = schema.getType(fragment?.typeCondition?.name.value ?? type.name);
      if (fragment && objectTypes(condition).includes(type)) {
        addSelections(fragment.selectionSet, type);
      }
    }
  };

  for (const root of objectTypes(schema.getQueryType())) {
    addSelections(definition.selectionSet, root);
  }
  return cost > most ? Infinity : cost;
}
