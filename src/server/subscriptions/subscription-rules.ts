import { GraphQLError, OperationTypeNode, visit, type ValidationRule } from 'graphql';
import { INTROSPECTION_FIELDS } from '../execution/measure-document.js';

/** graphql-js fails with a TypeError when a subscription's only field is switched off. */
export const UnconditionalSubscriptionRule: ValidationRule = (context) => ({
  Directive(node) {
    const isOnRoot = context.getParentType() === context.getSchema().getSubscriptionType();
    if (!isOnRoot || !['skip', 'include'].includes(node.name.value)) return;
    const message = `The top field of a subscription cannot have @${node.name.value}.`;
    context.reportError(new GraphQLError(message, { nodes: node }));
  },
});

/** It would cost most of a second in every round, and a reload ends the stream anyway. */
export const NoLiveIntrospectionRule: ValidationRule = (context) => ({
  OperationDefinition(operation) {
    if (operation.operation !== OperationTypeNode.SUBSCRIPTION) return;
    for (const part of [operation, ...context.getRecursivelyReferencedFragments(operation)]) {
      visit(part, {
        Field(node) {
          if (!INTROSPECTION_FIELDS.has(node.name.value)) return;
          const message = `The schema does not change while a subscription is open; ask for "${node.name.value}" in a query.`;
          context.reportError(new GraphQLError(message, { nodes: node }));
        },
      });
    }
  },
});
