import { createHash } from 'node:crypto';
import type { GraphQLParams } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { GatewayError } from '../../wapi/gateway-error.js';
import { HttpRefusal, malformed } from '../errors/http-refusal.js';
import type { GatewayConfig } from '../options/gateway-options.js';
import type { GatewayPlugin } from './gateway-plugin.js';
import { notAnObject } from './use-body-checks.js';

const MOST_REMEMBERED = 2000;
const MOST_REMEMBERED_CHARACTERS = 8_000_000;

/** The id as the GraphQL over HTTP draft sends it, or as Apollo Client and urql do. */
const persistedId = z.union([
  z.object({ documentId: z.string() }).transform(({ documentId }) => documentId),
  z
    .object({ extensions: z.object({ persistedQuery: z.object({ sha256Hash: z.string() }) }) })
    .transform(({ extensions }) => extensions.persistedQuery.sha256Hash),
]);

/**
 * Checks what a request holds, and finds the text of its operation: in the request, the manifest,
 * or among the automatic persisted queries. Yoga's plugins for the last two exclude each other,
 * and neither lets a listed operation be sent as text.
 */
export function usePersistedOperations({ persistedOperations }: GatewayConfig): GatewayPlugin {
  const manifest = new Map(Object.entries(persistedOperations?.manifest ?? {}));
  const listed = (id: string): string | undefined =>
    manifest.get(id) ?? manifest.get(otherSpelling(id));
  const textOf = persistedOperations?.only
    ? onlyListed(listed, new Set(manifest.values()))
    : listedOrRemembered(listed);
  return {
    onParams({ params, context: { state }, setParams }) {
      checkParams(params);
      // Yoga refuses members that it does not know, which clients have always been free to send.
      const known = {
        query: textOf(params),
        operationName: params.operationName || undefined,
        variables: params.variables ?? {},
        extensions: params.extensions ?? undefined,
      };
      state.params.push(known);
      setParams(known);
    },
  };
}

type Lookup = (id: string) => string | undefined;
type TextSource = (params: GraphQLParams) => string;

function onlyListed(listed: Lookup, texts: ReadonlySet<string>): TextSource {
  return (params) => {
    if (params.query && texts.has(params.query)) return params.query;
    const id = idOf(params);
    const text = id === undefined ? undefined : listed(id);
    if (text !== undefined) return text;
    throw new GatewayError(
      'FORBIDDEN',
      'This gateway runs only the operations in its manifest (PERSISTED_OPERATIONS_ONLY).',
    );
  };
}

function listedOrRemembered(listed: Lookup): TextSource {
  const remembered = new LRUCache<string, string>({
    max: MOST_REMEMBERED,
    maxSize: MOST_REMEMBERED_CHARACTERS,
    sizeCalculation: (text) => text.length + 1,
  });
  return (params) => {
    const { query } = params;
    const id = idOf(params);
    const hash = id?.replace(/^sha256:/, '').toLowerCase();
    if (typeof query === 'string') {
      // Under any id but its own hash, one caller's text could take the place of another's.
      if (hash && hash === createHash('sha256').update(query).digest('hex')) {
        remembered.set(hash, query);
      }
      return query;
    }
    if (id === undefined) throw malformed('The request has no query.');
    const text = listed(id) ?? remembered.get(hash ?? '');
    if (text !== undefined) return text;
    // Clients look for this very word, and then send the text.
    throw new HttpRefusal(200, 'NOT_FOUND', 'PersistedQueryNotFound');
  };
}

function idOf(params: GraphQLParams): string | undefined {
  const mayHaveId = params.extensions !== undefined || 'documentId' in params;
  return mayHaveId ? persistedId.safeParse(params).data : undefined;
}

function otherSpelling(id: string): string {
  return id.startsWith('sha256:') ? id.slice('sha256:'.length) : `sha256:${id}`;
}

/** Whatever their type says, the parameters are as the caller's JSON gave them. */
function checkParams(params: GraphQLParams): void {
  if (kindOf(params) !== 'object') throw notAnObject();
  checkMember('query', params.query, 'string');
  checkMember('operationName', params.operationName, 'string');
  checkMember('variables', params.variables, 'object');
  checkMember('extensions', params.extensions, 'object');
}

function checkMember(name: string, value: unknown, kind: 'string' | 'object'): void {
  if (value === undefined || value === null || kindOf(value) === kind) return;
  throw malformed(`"${name}" must be a JSON ${kind}.`);
}

function kindOf(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}
