import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import { print, type DocumentNode, type GraphQLError } from 'graphql';
import type { Access } from '../planning/operation.js';
import type { RunningOperation } from '../planning/running-operation.js';

/** One for each GraphQL operation, so that nothing read is shared between callers. */
export interface GraphqlContext {
  readonly operation: RunningOperation;
}

/** Who is calling. It holds no secret. */
export interface GatewayCaller {
  /** As in the log: a grid user, the name of an API key, or the subject of a token. */
  readonly name: string;
  /** The same for callers of one name with the same rights, so it can key a cache. */
  readonly id: string;
  /** What the caller's scopes allow, by WAPI type. */
  readonly access: Access;
}

/** Data whose type is not known. */
export type Untyped = Record<string, unknown>;

export interface OperationRequest<Data = Untyped, Variables = Untyped> {
  /** Its text, or a document. One from graphql-codegen gives types to the variables and the data. */
  readonly query:
    string | (DocumentTypeDecoration<Data, Variables> & (DocumentNode | { toString(): string }));
  readonly variables?: NoInfer<Variables>;
  readonly operationName?: string;
}

export interface NestedResult<Data> {
  readonly data?: Data | null;
  /** A resolver may throw one of these as its own. */
  readonly errors?: readonly GraphQLError[];
}

/** What a user's resolvers and plugins find in the context. */
export interface GatewayContext {
  readonly caller: GatewayCaller;
  readonly request: Request;
  /** Runs an operation as the caller: under their scopes, and in the batch and limits of this one. */
  readonly execute: <Data = Untyped, Variables = Untyped>(
    request: OperationRequest<Data, Variables>,
  ) => Promise<NestedResult<Data>>;
}

export function textOfQuery<Data, Variables>({ query }: OperationRequest<Data, Variables>): string {
  return typeof query === 'object' && 'kind' in query ? print(query) : query.toString();
}
