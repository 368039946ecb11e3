import type { GraphQLParams } from 'graphql-yoga';
import { z } from 'zod';
import { GatewayError } from '../../wapi/gateway-error.js';
import { HttpRefusal, malformed } from '../errors/http-refusal.js';
import type { GatewayConfig } from '../options/gateway-options.js';

/** The id as the GraphQL over HTTP draft sends it, or as Apollo Client and urql do. */
const persistedId = z.union([
  z.object({ documentId: z.string() }).transform(({ documentId }) => documentId),
  z
    .object({ extensions: z.object({ persistedQuery: z.object({ sha256Hash: z.string() }) }) })
    .transform(({ extensions }) => extensions.persistedQuery.sha256Hash),
]);

export interface OperationParams {
  readonly query: string;
  readonly operationName: string | undefined;
  readonly variables: Record<string, unknown>;
}

/** Checks what a request holds, and finds the text of a persisted operation. */
export function paramsResolver(config: GatewayConfig): (params: GraphQLParams) => OperationParams {
  const queryOf = querySource(config);
  return (params) => {
    checkType('query', params.query, 'string');
    checkType('operationName', params.operationName, 'string');
    checkType('variables', params.variables, 'object');
    checkType('extensions', params.extensions, 'object');
    return {
      query: queryOf(params),
      operationName: params.operationName || undefined,
      variables: params.variables ?? {},
    };
  };
}

function checkType(name: string, value: unknown, type: 'string' | 'object'): void {
  if (value === undefined || value === null) return;
  if (typeof value !== type || Array.isArray(value))
    throw malformed(`"${name}" must be a JSON ${type}.`);
}

function querySource({ persistedOperations }: GatewayConfig): (params: GraphQLParams) => string {
  const texts = new Map(Object.entries(persistedOperations?.manifest ?? {}));
  const listed = new Set(texts.values());
  return (params) => {
    const query = params.query ?? undefined;
    if (query !== undefined && (!persistedOperations?.only || listed.has(query))) return query;
    const { data: id } = persistedId.safeParse(params);
    const text = id === undefined ? undefined : (texts.get(id) ?? texts.get(otherSpelling(id)));
    if (text !== undefined) return text;

    if (persistedOperations?.only) {
      throw new GatewayError(
        'FORBIDDEN',
        'This gateway runs only the operations in its manifest (PERSISTED_OPERATIONS_ONLY).',
      );
    }
    if (id === undefined) throw malformed('The request has no query.');
    // Clients look for this very word, and then send the text.
    throw new HttpRefusal(200, 'NOT_FOUND', 'PersistedQueryNotFound');
  };
}

function otherSpelling(id: string): string {
  return id.startsWith('sha256:') ? id.slice('sha256:'.length) : `sha256:${id}`;
}
