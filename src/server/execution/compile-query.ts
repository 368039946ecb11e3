import {
  getNamedType,
  getNullableType,
  getVariableValues,
  GraphQLScalarType,
  isAbstractType,
  isInputObjectType,
  isListType,
  isNonNullType,
  Kind,
  parseType,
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
import { compileQuery as compile, isCompiledQuery, type CompiledQuery } from 'graphql-jit';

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
  const compiled = compileWithoutCoercion(schema, document, definition);
  if (!isCompiledQuery(compiled)) return undefined;
  const { variableDefinitions = [] } = definition;
  return (args) => {
    const given = args.variableValues ?? {};
    const { coerced } = getVariableValues(schema, variableDefinitions, given, { maxErrors: 0 });
    // Inside an object or a list, it would pass an absent variable on as null, and null unchecked.
    if (!coerced || nestedVariables.some((name) => (coerced[name] ?? null) === null)) {
      return interpret(args);
    }
    return compiled.query(args.rootValue, args.contextValue, coerced);
  };
}

const COERCED = new GraphQLScalarType({ name: 'CoercedVariable' });
const COERCED_TYPE = parseType(COERCED.name);

/**
 * graphql-jit writes code for each path through a variable's type, and a filter, with its `and`,
 * `or` and `not`, has more paths than fit in memory. It also coerces in its own way. So it is told
 * that each variable is a scalar which takes anything, and gets what graphql-js has coerced.
 */
function compileWithoutCoercion(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): CompiledQuery | ExecutionResult {
  const variableDefinitions = operation.variableDefinitions?.map((definition) => ({
    ...definition,
    type: COERCED_TYPE,
    defaultValue: undefined,
  }));
  const fragments = document.definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION);
  const definitions = [{ ...operation, variableDefinitions }, ...fragments];
  const getType = (name: string): unknown =>
    name === COERCED.name ? COERCED : schema.getType(name);
  const knowing = new Proxy(schema, {
    get: (target, name): unknown => (name === 'getType' ? getType : Reflect.get(target, name)),
  });
  return compile(knowing, { ...document, definitions }, undefined, {
    resolverInfoEnricher: () => ({ schema, operation, isCompiled: true }),
  });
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
