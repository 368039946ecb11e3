/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type HostChangesQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type HostChangesQuery = { changes: { cursor: string, hasMore: boolean, events: Array<{ key: string, type: string, deleted: boolean, node:
        | { __typename: 'ARecord' }
        | { __typename: 'AaaaRecord' }
        | { __typename: 'AdminGroup' }
        | { __typename: 'AdminRole' }
        | { __typename: 'AdminUser' }
        | { __typename: 'AliasRecord' }
        | { __typename: 'CaaRecord' }
        | { __typename: 'CnameRecord' }
        | { __typename: 'CsvImportTask' }
        | { __typename: 'DbObject' }
        | { __typename: 'DelegatedZone' }
        | { __typename: 'DhcidRecord' }
        | { __typename: 'DhcpStatistics' }
        | { __typename: 'DnameRecord' }
        | { __typename: 'DnskeyRecord' }
        | { __typename: 'DsRecord' }
        | { __typename: 'DtcHttpMonitor' }
        | { __typename: 'DtcIcmpMonitor' }
        | { __typename: 'DtcLbdn' }
        | { __typename: 'DtcPdpMonitor' }
        | { __typename: 'DtcPool' }
        | { __typename: 'DtcServer' }
        | { __typename: 'DtcSipMonitor' }
        | { __typename: 'DtcSnmpMonitor' }
        | { __typename: 'DtcTcpMonitor' }
        | { __typename: 'ExtensibleAttributeDefinition' }
        | { __typename: 'FixedAddress' }
        | { __typename: 'ForwardZone' }
        | { __typename: 'Grid' }
        | { __typename: 'GridDhcpProperties' }
        | { __typename: 'GridDns' }
        | { __typename: 'GridServiceRestartRequestChangedObject' }
        | { __typename: 'Host', name: string | null, view: string | null, comment: string | null, ipv4addrs: Array<{ ipv4addr: string | null }> | null }
        | { __typename: 'HostIpv4Address' }
        | { __typename: 'HostIpv6Address' }
        | { __typename: 'HttpsRecord' }
        | { __typename: 'IpamStatistics' }
        | { __typename: 'Ipv4Address' }
        | { __typename: 'Ipv6Address' }
        | { __typename: 'Ipv6FixedAddress' }
        | { __typename: 'Ipv6Network' }
        | { __typename: 'Ipv6NetworkContainer' }
        | { __typename: 'Ipv6Range' }
        | { __typename: 'Ipv6SharedNetwork' }
        | { __typename: 'Lease' }
        | { __typename: 'Member' }
        | { __typename: 'MemberDhcpProperties' }
        | { __typename: 'MemberDns' }
        | { __typename: 'MxRecord' }
        | { __typename: 'NamedAcl' }
        | { __typename: 'NaptrRecord' }
        | { __typename: 'Network' }
        | { __typename: 'NetworkContainer' }
        | { __typename: 'NetworkView' }
        | { __typename: 'NsGroup' }
        | { __typename: 'NsRecord' }
        | { __typename: 'Nsec3Record' }
        | { __typename: 'Nsec3paramRecord' }
        | { __typename: 'NsecRecord' }
        | { __typename: 'Permission' }
        | { __typename: 'PtrRecord' }
        | { __typename: 'Range' }
        | { __typename: 'ResponsePolicyZone' }
        | { __typename: 'RestartServiceStatus' }
        | { __typename: 'RpzAIpAddressRecord' }
        | { __typename: 'RpzARecord' }
        | { __typename: 'RpzAaaaIpAddressRecord' }
        | { __typename: 'RpzAaaaRecord' }
        | { __typename: 'RpzCnameClientIpAddressDnRecord' }
        | { __typename: 'RpzCnameClientIpAddressRecord' }
        | { __typename: 'RpzCnameIpAddressDnRecord' }
        | { __typename: 'RpzCnameIpAddressRecord' }
        | { __typename: 'RpzCnameRecord' }
        | { __typename: 'RpzHttpsRecord' }
        | { __typename: 'RpzMxRecord' }
        | { __typename: 'RpzNaptrRecord' }
        | { __typename: 'RpzPtrRecord' }
        | { __typename: 'RpzRule' }
        | { __typename: 'RpzSrvRecord' }
        | { __typename: 'RpzSvcbRecord' }
        | { __typename: 'RpzTxtRecord' }
        | { __typename: 'RrsigRecord' }
        | { __typename: 'ScheduledTask' }
        | { __typename: 'SharedNetwork' }
        | { __typename: 'SrvRecord' }
        | { __typename: 'StubZone' }
        | { __typename: 'SvcbRecord' }
        | { __typename: 'TlsaRecord' }
        | { __typename: 'TxtRecord' }
        | { __typename: 'UnknownObject' }
        | { __typename: 'UnknownRecord' }
        | { __typename: 'VdiscoveryTask' }
        | { __typename: 'View' }
        | { __typename: 'Vlan' }
        | { __typename: 'VlanRange' }
        | { __typename: 'VlanView' }
        | { __typename: 'Zone' }
        | { __typename: 'ZoneRecord' }
       | null }> } | null };

export type MirroredHostFragment = { name: string | null, view: string | null, comment: string | null, ipv4addrs: Array<{ ipv4addr: string | null }> | null };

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
export const MirroredHostFragmentDoc = new TypedDocumentString(`
    fragment MirroredHost on Host {
  name
  view
  comment
  ipv4addrs {
    ipv4addr
  }
}
    `, {"fragmentName":"MirroredHost"}) as unknown as TypedDocumentString<MirroredHostFragment, unknown>;
export const HostChangesDocument = new TypedDocumentString(`
    query HostChanges($after: String) {
  changes(types: ["Host", "Zone"], first: 500, after: $after) {
    events {
      key
      type
      deleted
      node {
        __typename
        ...MirroredHost
      }
    }
    cursor
    hasMore
  }
}
    fragment MirroredHost on Host {
  name
  view
  comment
  ipv4addrs {
    ipv4addr
  }
}`) as unknown as TypedDocumentString<HostChangesQuery, HostChangesQueryVariables>;