import type { GraphQLParams } from 'graphql-yoga';
import { z } from 'zod';
import { GatewayError } from '../../wapi/gateway-error.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import type { GatewayConfig } from '../options/gateway-options.js';

/** The id as the GraphQL over HTTP draft sends it, or as Apollo Client and urql do. */
const persistedId = z.union([
  z.object({ documentId: z.string() }).transform(({ documentId }) => documentId),
  z
    .object({ extensions: z.object({ persistedQuery: z.object({ sha256Hash: z.string() }) }) })
    .transform(({ extensions }) => extensions.persistedQuery.sha256Hash),
]);

/** Gives a request's operation text: its own, or the persisted one that it names. */
export function querySource({
  persistedOperations,
}: GatewayConfig): (params: GraphQLParams) => string {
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
    if (id === undefined) throw new HttpRefusal(400, 'BAD_USER_INPUT', 'The request has no query.');
    // Clients look for this very word, and then send the text.
    throw new HttpRefusal(200, 'NOT_FOUND', 'PersistedQueryNotFound');
  };
}

function otherSpelling(id: string): string {
  return id.startsWith('sha256:') ? id.slice('sha256:'.length) : `sha256:${id}`;
}
