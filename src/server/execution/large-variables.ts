import {
  coerceInputValue,
  type ExecutionArgs,
  type ExecutionResult,
  getNullableType,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  type DocumentNode,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLSchema,
  isInputObjectType,
  isInputType,
  isListType,
  isRequiredInputField,
  Kind,
  type OperationDefinitionNode,
  parseType,
  typeFromAST,
  type VariableDefinitionNode,
} from 'graphql';
import type { GraphqlContext } from '../../graphql/context.js';
import { JsonScalar } from '../../graphql/scalars.js';

// For each input object, graphql-js looks at every field that its type has, and makes a copy. Filters
// have hundreds of fields, so a megabyte of `{}` would hold the event loop for seconds. Here large
// variables are walked by the fields that they give, and copied only where coercion changes them.
// graphql-js still judges every scalar, and every object that is not plainly in order.

/** As `checkValueLimits` counts them. Below this, graphql-js takes ten milliseconds at worst. */
const LARGE_ARGUMENT_BYTES = 10_000;
const ANY_VALUE = parseType(JsonScalar.name, { noLocation: true });

type Members = Readonly<Record<string, unknown>>;

/** Runs an operation, after its variables have been coerced here if they are large. */
export function withVariables<Result>(
  args: ExecutionArgs,
  { state, operation }: GraphqlContext & { readonly state: { readonly argumentBytes: number } },
  run: (args: ExecutionArgs) => Result | Promise<Result>,
): Result | Promise<Result | ExecutionResult> {
  if (state.argumentBytes < LARGE_ARGUMENT_BYTES) return run(args);
  return operation.inTurn<Result | ExecutionResult>(() => {
    const coerced = coerceVariables(args);
    return coerced instanceof GraphQLError ? { errors: [coerced] } : run(coerced);
  });
}

/** The same operation with its variables coerced, and declared as `JSON` so that they stay so. */
export function coerceVariables(args: ExecutionArgs): ExecutionArgs | GraphQLError {
  const { schema, document } = args;
  const operation = getOperationAST(document, args.operationName);
  if (!operation?.variableDefinitions?.length || !schema.getType(JsonScalar.name)) return args;
  try {
    const values = operation.variableDefinitions.flatMap((definition) =>
      Object.entries(coerceVariable(schema, definition, args.variableValues ?? {})),
    );
    const variableValues = Object.fromEntries(values);
    return { ...args, document: withUntypedVariables(document, operation), variableValues };
  } catch (error) {
    if (error instanceof GraphQLError) return error;
    throw error;
  }
}

/** Its value under its name, or nothing for a variable that is absent. */
function coerceVariable(
  schema: GraphQLSchema,
  definition: VariableDefinitionNode,
  given: Members,
): Members {
  const name = definition.variable.name.value;
  const value = Object.hasOwn(given, name) ? given[name] : undefined;
  const type = typeFromAST(schema, definition.type);
  if (isObject(value) && isInputType(type)) {
    return { [name]: new Coercion(definition).coerce(value, type) };
  }
  const { coerced = {}, errors = [] } = getVariableValues(schema, [definition], given);
  for (const error of errors) throw error;
  return coerced;
}

/** Of one variable. It stops at the first fault. */
class Coercion {
  private readonly path: (string | number)[] = [];

  constructor(private readonly definition: VariableDefinitionNode) {}

  coerce(value: unknown, type: GraphQLInputType): unknown {
    if (!isObject(value)) return this.coerceWhole(value, type);
    const inner = getNullableType(type);
    if (isListType(inner)) {
      if (!Array.isArray(value)) return [this.coerce(value, inner.ofType)];
      return value.map((entry: unknown, index) => this.coerceAt(index, entry, inner.ofType));
    }
    if (!isInputObjectType(inner) || Array.isArray(value)) return this.coerceWhole(value, type);
    // It throws for what is wrong with the object itself, and lists could only slow that down.
    if (!hasFittingNames(value, inner)) this.coerceWhole(withEmptyLists(value), type);
    return this.coerceMembers(value, inner);
  }

  private coerceMembers(object: Members, type: GraphQLInputObjectType): Members {
    const fields = type.getFields();
    let changed: Record<string, unknown> | undefined;
    for (const name in object) {
      const [field, given] = [fields[name], object[name]];
      const member = field && given !== undefined ? this.coerceAt(name, given, field.type) : given;
      if (member !== given) (changed ??= { ...object })[name] = member;
    }
    for (const { name, defaultValue } of fieldsNeedingValue(type)) {
      if (object[name] === undefined) (changed ??= { ...object })[name] = defaultValue;
    }
    return changed ?? object;
  }

  private coerceAt(key: string | number, value: unknown, type: GraphQLInputType): unknown {
    this.path.push(key);
    const coerced = this.coerce(value, type);
    this.path.pop();
    return coerced;
  }

  private coerceWhole(value: unknown, type: GraphQLInputType): unknown {
    return coerceInputValue(value, type, this.refuse);
  }

  /** In the words of graphql-js, which would begin its path at the piece that it was given. */
  private readonly refuse = (
    below: readonly (string | number)[],
    value: unknown,
    originalError: GraphQLError,
  ): never => {
    const name = this.definition.variable.name.value;
    const keys = [...this.path, ...below].map((key) =>
      typeof key === 'number' ? `[${key}]` : `.${key}`,
    );
    const place = keys.length > 0 ? ` at "${name}${keys.join('')}"` : '';
    throw new GraphQLError(
      `Variable "$${name}" got invalid value ${JSON.stringify(value)}${place}; ${originalError.message}`,
      { nodes: this.definition, originalError },
    );
  };
}

function hasFittingNames(object: Members, type: GraphQLInputObjectType): boolean {
  const fields = type.getFields();
  return (
    !type.isOneOf &&
    Object.keys(object).every((name) => name in fields) &&
    fieldsNeedingValue(type).every(
      ({ name, defaultValue }) => defaultValue !== undefined || object[name] !== undefined,
    )
  );
}

const needingValue = new WeakMap<GraphQLInputObjectType, readonly GraphQLInputField[]>();

/** Those that are required or have a default. */
function fieldsNeedingValue(type: GraphQLInputObjectType): readonly GraphQLInputField[] {
  const fields =
    needingValue.get(type) ??
    Object.values(type.getFields()).filter(
      (field) => isRequiredInputField(field) || field.defaultValue !== undefined,
    );
  needingValue.set(type, fields);
  return fields;
}

function withEmptyLists(value: unknown): unknown {
  if (Array.isArray(value)) return [];
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, it]) => [name, withEmptyLists(it)]));
}

function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}

/** Kept, since a compiled query and what is known of a selection last as long as their node. */
const untypedDocuments = new WeakMap<OperationDefinitionNode, DocumentNode>();

function withUntypedVariables(
  document: DocumentNode,
  operation: OperationDefinitionNode,
): DocumentNode {
  const known = untypedDocuments.get(operation);
  if (known) return known;
  const variableDefinitions = operation.variableDefinitions?.map((definition) => ({
    ...definition,
    type: ANY_VALUE,
    defaultValue: undefined,
  }));
  const fragments = document.definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION);
  const untyped = {
    ...document,
    definitions: [{ ...operation, variableDefinitions }, ...fragments],
  };
  untypedDocuments.set(operation, untyped);
  return untyped;
}
