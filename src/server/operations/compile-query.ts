import {
  getNamedType,
  getNullableType,
  getVariableValues,
  isInputObjectType,
  isListType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type GraphQLSchema,
} from 'graphql';
import { compileQuery as compile, isCompiledQuery } from 'graphql-jit';
import type { Executor, PreparedOperation } from './prepare-operation.js';

/**
 * Compiles a query wherever graphql-jit gives the very answer that graphql-js does, and leaves
 * the rest to `interpret`.
 */
export function compileQuery(
  schema: GraphQLSchema,
  operation: PreparedOperation,
  interpret: Executor,
): Executor {
  const { isFaithful, nestedVariables } = survey(schema, operation);
  if (!isFaithful) return interpret;
  const compiled = compile(schema, operation.document, operation.definition.name?.value);
  if (!isCompiledQuery(compiled)) return interpret;
  const { variableDefinitions = [] } = operation.definition;
  return (context, variables) => {
    // Inside an object or a list, it would pass an absent variable on as null, and null unchecked.
    if (nestedVariables.some((name) => (variables[name] ?? null) === null)) {
      return interpret(context, variables);
    }
    // It words and accepts variables in its own way.
    if (getVariableValues(schema, variableDefinitions, variables, { maxErrors: 0 }).errors) {
      return interpret(context, variables);
    }
    const result = compiled.query(undefined, context, variables);
    // The variables have passed graphql-js, yet it refuses some, such as a required one that is
    // left to its default. It does so before any resolver has run.
    return 'then' in result || 'data' in result ? result : interpret(context, variables);
  };
}

function survey(
  schema: GraphQLSchema,
  { document }: PreparedOperation,
): { isFaithful: boolean; nestedVariables: string[] } {
  const types = new TypeInfo(schema);
  const nestedVariables = new Set<string>();
  const checks: boolean[] = [];
  const visitor = visitWithTypeInfo(types, {
    // It loses a fragment that is skipped in one place and spread in another.
    Directive: () => void checks.push(false),
    // Generated code would take a name such as `__proto__` for JavaScript's own.
    Name: ({ value }) => void checks.push(!(value in Object.prototype)),
    // It does not look for variables in the value of a custom scalar.
    ObjectValue: () => void checks.push(isInputObjectType(getNamedType(types.getInputType()))),
    ListValue: () => void checks.push(isListType(getNullableType(types.getParentInputType()))),
    Variable({ name }, _key, parent) {
      const isNested = parent && (!('kind' in parent) || parent.kind === Kind.OBJECT_FIELD);
      if (isNested) nestedVariables.add(name.value);
    },
  });
  visit(document, visitor);
  return { isFaithful: checks.every(Boolean), nestedVariables: [...nestedVariables] };
}
