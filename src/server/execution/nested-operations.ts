import {
  execute,
  getOperationAST,
  GraphQLError,
  OperationTypeNode,
  parse,
  validate,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import {
  textOfQuery,
  type GatewayContext,
  type GraphqlContext,
  type NestedResult,
  type OperationRequest,
} from '../../graphql/context.js';
import { stated } from '../../graphql/schema-writer.js';
import { badInput } from '../../wapi/gateway-error.js';
import { checkValueLimits } from './value-limits.js';
import type { Limits } from '../options/limits.js';

const MOST_CHARACTERS_KEPT = 200_000;

/** The context of the operation that a resolver belongs to. */
interface OuterContext extends GraphqlContext {
  readonly definition: OperationDefinitionNode;
  readonly served: { readonly schema: GraphQLSchema };
}

const validDocuments = new WeakMap<GraphQLSchema, LRUCache<string, DocumentNode>>();

/**
 * `context.execute`. The document is the user's own code and not a caller's, so it meets no plugin
 * and no allow-list, and runs at once, in time for its reads to leave with those of its siblings.
 */
export function nestedExecutor(outer: OuterContext, limits: Limits): GatewayContext['execute'] {
  return async <Data, Variables>(request: OperationRequest<Data, Variables>) => {
    const { schema } = outer.served;
    const document = validDocument(schema, textOfQuery(request));
    const { operationName } = request;
    checkType(getOperationAST(document, operationName), outer.definition);
    const variableValues = stated<Record<string, unknown> | undefined>(request.variables);
    checkValueLimits({ document, operationName, variableValues }, limits);

    const own: GraphqlContext = {
      operation: outer.operation.fork(),
    };
    const contextValue: unknown = Object.setPrototypeOf(own, outer);
    const args = { schema, document, operationName, variableValues, contextValue };
    const { data, errors } = await execute(args);
    return stated<NestedResult<Data>>(errors ? { data, errors: errors.map(unplaced) } : { data });
  };
}

function validDocument(schema: GraphQLSchema, text: string): DocumentNode {
  let documents = validDocuments.get(schema);
  if (!documents) {
    documents = new LRUCache({ maxSize: MOST_CHARACTERS_KEPT });
    validDocuments.set(schema, documents);
  }
  const known = documents.get(text);
  if (known) return known;
  const document = parse(text, { noLocation: true });
  const [fault] = validate(schema, document);
  // Not the caller's fault, so it is masked and logged like any other fault in code.
  if (fault) throw new Error(`context.execute was given an invalid document: ${fault.message}`);
  documents.set(text, document, { size: text.length });
  return document;
}

/** A query may come by GET, from a link, and a dry run promises to write nothing. */
function checkType(
  inner: OperationDefinitionNode | null | undefined,
  outer: OperationDefinitionNode,
): void {
  if (!inner || inner.operation === OperationTypeNode.SUBSCRIPTION) {
    throw new Error('context.execute takes one query or mutation; name it with "operationName".');
  }
  if (inner.operation === OperationTypeNode.QUERY) return;
  if (outer.operation !== OperationTypeNode.MUTATION) {
    throw new Error('context.execute runs a mutation only within a mutation.');
  }
  if (outer.directives?.some(({ name }) => name.value === 'dryRun')) {
    throw badInput('This field writes to the grid, which it cannot do under @dryRun.');
  }
}

/** Thrown by a resolver, an error with a path would keep it, though it is in another document. */
function unplaced({ message, originalError, extensions, path }: GraphQLError): GraphQLError {
  if (path) return new GraphQLError(message, { originalError, extensions });
  return new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT' } });
}
