/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type RegisterHostMutationVariables = Exact<{
  name: string;
  network: string;
  view?: string;
}>;


export type RegisterHostMutation = { upsertHost: { host: { ipv4addrs: Array<{ ipv4addr: string | null }> | null } | null } | null };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}

export const RegisterHostDocument = new TypedDocumentString(`
    mutation RegisterHost($name: String!, $network: String!, $view: String! = "default") {
  upsertHost(
    where: {name: {eq: $name}, view: {eq: $view}}
    input: {name: $name, view: $view, ipv4addrs: [{nextAvailableIp: {network: $network}}]}
  ) {
    host {
      ipv4addrs {
        ipv4addr
      }
    }
  }
}
    `, {"hash":"sha256:ace41199c802cbac07ae3bccb3eced6da075acda31f03b08728bcc32bb3ed64f"}) as unknown as TypedDocumentString<RegisterHostMutation, RegisterHostMutationVariables>;