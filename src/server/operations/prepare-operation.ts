import {
  getOperationAST,
  GraphQLError,
  Kind,
  parse,
  validate,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import type { GraphqlContext } from '../../graphql/context.js';
import { badInput } from '../../wapi/gateway-error.js';
import { limitExceeded } from '../errors/http-refusal.js';
import type { Limits } from '../options/limits.js';
import { checkDocumentLimits, tooDeep } from './check-document-limits.js';

/** Each error searches the schema for names to suggest. */
const MOST_VALIDATION_ERRORS = 20;

/** All that can be known of an operation without its variables or its caller. */
export interface PreparedOperation {
  readonly document: DocumentNode;
  readonly definition: OperationDefinitionNode;
  /** The number of fields under the largest root field. */
  readonly width: number;
  /** It asks about the schema alone, so its answer is the same for everyone. */
  readonly isConstant: boolean;
}

export type Executor = (
  context: GraphqlContext,
  variables: Record<string, unknown>,
) => ExecutionResult | Promise<ExecutionResult>;

/** Throws what is wrong with the operation; an AggregateError when there are several faults. */
export function prepareOperation(
  schema: GraphQLSchema,
  query: string,
  operationName: string | undefined,
  limits: Limits,
): PreparedOperation {
  try {
    const document = parse(query, { maxLexicalTokens: limits.maxTokens });
    const width = checkDocumentLimits(document, limits);
    const errors = validate(schema, document, undefined, { maxErrors: MOST_VALIDATION_ERRORS });
    if (errors.length > 0) throw new AggregateError(errors);
    const definition = pickOperation(schema, document, operationName);
    return { document, definition, width, isConstant: isConstant(definition) };
  } catch (error) {
    // The parser and the validator recurse, and a few thousand brackets overflow the stack.
    if (error instanceof RangeError) throw tooDeep(limits);
    if (error instanceof GraphQLError && error.message.endsWith('tokens. Parsing aborted.')) {
      throw limitExceeded('The document has more tokens', 'MAX_TOKENS', limits.maxTokens);
    }
    throw error;
  }
}

function pickOperation(
  schema: GraphQLSchema,
  document: DocumentNode,
  name: string | undefined,
): OperationDefinitionNode {
  const definition = getOperationAST(document, name);
  if (!definition) {
    throw badInput(
      name === undefined
        ? 'The document has several operations; choose one with "operationName".'
        : `The document has no operation named ${JSON.stringify(name)}.`,
    );
  }
  if (schema.getRootType(definition.operation)) return definition;
  throw badInput(`This gateway serves no ${definition.operation}s.`);
}

function isConstant({ variableDefinitions = [], selectionSet }: OperationDefinitionNode): boolean {
  return (
    variableDefinitions.length === 0 &&
    selectionSet.selections.every(
      (field) => field.kind === Kind.FIELD && field.name.value.startsWith('__'),
    )
  );
}
