import {
  getNamedType,
  getNullableType,
  getVariableValues,
  isAbstractType,
  isInputObjectType,
  isListType,
  isNonNullType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLOutputType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { compileQuery as compile, isCompiledQuery } from 'graphql-jit';

export type Executor = (args: ExecutionArgs) => ExecutionResult | Promise<ExecutionResult>;

/**
 * Compiles a query if graphql-jit gives the very result that graphql-js does. The compiled query
 * leaves to `interpret` the variables with which it would not.
 */
export function compileQuery(
  { schema, document }: ExecutionArgs,
  definition: OperationDefinitionNode,
  interpret: Executor,
): Executor | undefined {
  const { isFaithful, nestedVariables } = survey(schema, document);
  if (!isFaithful) return undefined;
  const compiled = compile(schema, document, definition.name?.value);
  if (!isCompiledQuery(compiled)) return undefined;
  const { variableDefinitions = [] } = definition;
  return (args) => {
    const variables = args.variableValues ?? {};
    // Inside an object or a list, it would pass an absent variable on as null, and null unchecked.
    if (nestedVariables.some((name) => (variables[name] ?? null) === null)) return interpret(args);
    // It words and accepts variables in its own way.
    if (getVariableValues(schema, variableDefinitions, variables, { maxErrors: 0 }).errors) {
      return interpret(args);
    }
    const result = compiled.query(args.rootValue, args.contextValue, variables);
    // The variables have passed graphql-js, yet it refuses some, such as a required one that is
    // left to its default. It does so before any resolver has run.
    return 'then' in result || 'data' in result ? result : interpret(args);
  };
}

/** Each check stands for a fault of graphql-jit. */
function survey(
  schema: GraphQLSchema,
  document: DocumentNode,
): { isFaithful: boolean; nestedVariables: string[] } {
  const types = new TypeInfo(schema);
  const nestedVariables = new Set<string>();
  const fieldsByResolverName = new Map<string, unknown>();
  let isFaithful = true;
  const check = (holds: boolean): void => void (isFaithful &&= holds);
  const visitor = visitWithTypeInfo(types, {
    // It loses a fragment that is skipped in one place and spread in another.
    Directive: ({ name }) => check(name.value === 'cached'),
    // Generated code would take a name such as `__proto__` for JavaScript's own.
    Name: ({ value }) => check(!(value in Object.prototype)),
    // It does not look for variables in the value of a custom scalar.
    ObjectValue: () => check(isInputObjectType(getNamedType(types.getInputType()))),
    ListValue: () => check(isListType(getNullableType(types.getParentInputType()))),
    Field({ alias, name }) {
      if (name.value === '__typename') return;
      // It finds a field's selection by the field's path, joined with `_`.
      check(!name.value.startsWith('_') && !(alias ?? name).value.includes('_'));
      const field = types.getFieldDef();
      // Under an interface or a union, fields of different types have one path.
      check(!isAbstractType(getNamedType(field?.type)));
      // It puts the null of a list entry that fails late at the end of the list.
      check(!field?.resolve || !hasNullableEntries(field.type));
      // It finds a resolver by the names of type and field, with nothing between them.
      const resolverName = `${types.getParentType()?.name ?? ''}${name.value}`;
      check((fieldsByResolverName.get(resolverName) ?? field) === field);
      fieldsByResolverName.set(resolverName, field);
    },
    Variable({ name }, _key, parent) {
      // It joins the paths within variables with `_` too.
      check(!name.value.includes('_'));
      const isNested = parent && (!('kind' in parent) || parent.kind === Kind.OBJECT_FIELD);
      if (isNested) nestedVariables.add(name.value);
    },
  });
  visit(document, visitor);
  return { isFaithful, nestedVariables: [...nestedVariables] };
}

function hasNullableEntries(type: GraphQLOutputType): boolean {
  const list = getNullableType(type);
  return isListType(list) && (!isNonNullType(list.ofType) || hasNullableEntries(list.ofType));
}
