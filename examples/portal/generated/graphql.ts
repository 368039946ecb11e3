/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type NetworksQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type NetworksQuery = { networks: { nodes: Array<{ id: string, network: string | null, networkView: string | null, comment: string | null, dhcpUtilization: number | null, leases: { nodes: Array<{ address: string | null, hardware: string | null, clientHostname: string | null }>, pageInfo: { hasNextPage: boolean } } | null }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } | null };

export type NetworkRowFragment = { id: string, network: string | null, networkView: string | null, comment: string | null, dhcpUtilization: number | null, leases: { nodes: Array<{ address: string | null, hardware: string | null, clientHostname: string | null }>, pageInfo: { hasNextPage: boolean } } | null };

export type AllocateHostMutationVariables = Exact<{
  name: string;
  network: string | number;
}>;


export type AllocateHostMutation = { createHost: { host: { name: string | null, ipv4addrs: Array<{ ipv4addr: string | null }> | null } | null } | null };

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
export const NetworkRowFragmentDoc = new TypedDocumentString(`
    fragment NetworkRow on Network {
  id
  network
  networkView
  comment
  dhcpUtilization
  leases(first: 50, orderBy: [{field: ADDRESS}]) {
    nodes {
      address
      hardware
      clientHostname
    }
    pageInfo {
      hasNextPage
    }
  }
}
    `, {"fragmentName":"NetworkRow"}) as unknown as TypedDocumentString<NetworkRowFragment, unknown>;
export const NetworksDocument = new TypedDocumentString(`
    query Networks($after: String) {
  networks(first: 10, after: $after, orderBy: [{field: NETWORK}]) {
    nodes {
      ...NetworkRow
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    fragment NetworkRow on Network {
  id
  network
  networkView
  comment
  dhcpUtilization
  leases(first: 50, orderBy: [{field: ADDRESS}]) {
    nodes {
      address
      hardware
      clientHostname
    }
    pageInfo {
      hasNextPage
    }
  }
}`) as unknown as TypedDocumentString<NetworksQuery, NetworksQueryVariables>;
export const AllocateHostDocument = new TypedDocumentString(`
    mutation AllocateHost($name: String!, $network: ID!) {
  createHost(input: {name: $name, ipv4addrs: [{nextAvailableIp: {id: $network}}]}) {
    host {
      name
      ipv4addrs {
        ipv4addr
      }
    }
  }
}
    `) as unknown as TypedDocumentString<AllocateHostMutation, AllocateHostMutationVariables>;