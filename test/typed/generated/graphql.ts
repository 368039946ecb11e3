/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type LeaseBindingStateEnum =
  | 'ABANDONED'
  | 'ACTIVE'
  | 'BACKUP'
  | 'DECLINED'
  | 'EXPIRED'
  | 'FREE'
  | 'OFFERED'
  | 'RELEASED'
  | 'RESET'
  | 'STATIC';

export type NetworkValuesQueryVariables = Exact<{
  network: string;
}>;


export type NetworkValuesQuery = { network: { dhcpUtilization: number | null, extattr: { value: string | number | (string | number)[] | null } | null, leases: { nodes: Array<{ bindingState: LeaseBindingStateEnum | null, ends: string | null }> } | null } | null };

export type AddressOwnersQueryVariables = Exact<{
  address: string;
}>;


export type AddressOwnersQuery = { ipv4Address: { objects: Array<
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
      | { __typename: 'FixedAddress', mac: string | null }
      | { __typename: 'ForwardZone' }
      | { __typename: 'Grid' }
      | { __typename: 'GridDhcpProperties' }
      | { __typename: 'GridDns' }
      | { __typename: 'GridServiceRestartRequestChangedObject' }
      | { __typename: 'Host' }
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
     | null> | null } | null };

export type SetTtlMutationVariables = Exact<{
  name: string;
  ttl?: number | null | undefined;
}>;


export type SetTtlMutation = { updateHost: { host: { ttl: number | null, useTtl: boolean | null } | null } | null };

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

export const NetworkValuesDocument = new TypedDocumentString(`
    query NetworkValues($network: String!) {
  network(network: $network) {
    dhcpUtilization
    extattr(name: "Cost Center") {
      value
    }
    leases(first: 1) {
      nodes {
        bindingState
        ends
      }
    }
  }
}
    `) as unknown as TypedDocumentString<NetworkValuesQuery, NetworkValuesQueryVariables>;
export const AddressOwnersDocument = new TypedDocumentString(`
    query AddressOwners($address: String!) {
  ipv4Address(ipAddress: $address) {
    objects {
      __typename
      ... on FixedAddress {
        mac
      }
    }
  }
}
    `) as unknown as TypedDocumentString<AddressOwnersQuery, AddressOwnersQueryVariables>;
export const SetTtlDocument = new TypedDocumentString(`
    mutation SetTtl($name: String!, $ttl: UnsignedInt) {
  updateHost(where: {name: {eq: $name}}, input: {ttl: $ttl}) {
    host {
      ttl
      useTtl
    }
  }
}
    `) as unknown as TypedDocumentString<SetTtlMutation, SetTtlMutationVariables>;