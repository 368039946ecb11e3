/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type BooleanFilter = {
  /** Equals. */
  eq?: boolean | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Equals one of these. */
  in?: Array<boolean> | null | undefined;
  /** Differs from. Scans. */
  neq?: boolean | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<boolean> | null | undefined;
};

export type DateTimeFilter = {
  /** Equals. */
  eq?: string | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Is more than. Scans. */
  gt?: string | null | undefined;
  /** Is at least. Scans. */
  gte?: string | null | undefined;
  /** Equals one of these. */
  in?: Array<string> | null | undefined;
  /** Is less than. Scans. */
  lt?: string | null | undefined;
  /** Is at most. Scans. */
  lte?: string | null | undefined;
  /** Differs from. Scans. */
  neq?: string | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<string> | null | undefined;
};

/** A test of one extensible attribute, which only `exists: false` passes without it. The grid compares integers and dates, and matches patterns on the other types; comparing text makes the gateway scan. */
export type ExtattrFilter = {
  /** Holds this text, taken literally. */
  contains?: string | null | undefined;
  /** Ends with this text, taken literally. */
  endsWith?: string | null | undefined;
  /** Equals. */
  eq?: string | number | (string | number)[] | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Is more than. */
  gt?: string | number | (string | number)[] | null | undefined;
  /** Is at least. */
  gte?: string | number | (string | number)[] | null | undefined;
  /** Holds this text, in any letter case. */
  iContains?: string | null | undefined;
  /** Equals, in any letter case. */
  iEq?: string | null | undefined;
  /** Matches this regular expression, in any letter case. */
  iRegex?: string | null | undefined;
  /** Equals one of these. */
  in?: Array<string | number | (string | number)[]> | null | undefined;
  /** Is less than. */
  lt?: string | number | (string | number)[] | null | undefined;
  /** Is at most. */
  lte?: string | number | (string | number)[] | null | undefined;
  name: string;
  /** Differs from. */
  neq?: string | number | (string | number)[] | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<string | number | (string | number)[]> | null | undefined;
  /** Matches this regular expression, which is not anchored. */
  regex?: string | null | undefined;
  /** Starts with this text, taken literally. */
  startsWith?: string | null | undefined;
  /** Is an address or a network inside this network. Scans. */
  within?: string | null | undefined;
};

export type IntFilter = {
  /** Equals. */
  eq?: number | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Is more than. Scans. */
  gt?: number | null | undefined;
  /** Is at least. Scans. */
  gte?: number | null | undefined;
  /** Equals one of these. */
  in?: Array<number> | null | undefined;
  /** Is less than. Scans. */
  lt?: number | null | undefined;
  /** Is at most. Scans. */
  lte?: number | null | undefined;
  /** Differs from. Scans. */
  neq?: number | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<number> | null | undefined;
};

export type NetworkDhcpUtilizationStatusEnum =
  | 'FULL'
  | 'HIGH'
  | 'LOW'
  | 'NORMAL';

export type NetworkDhcpUtilizationStatusEnumFilter = {
  /** Equals. */
  eq?: NetworkDhcpUtilizationStatusEnum | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Equals one of these. */
  in?: Array<NetworkDhcpUtilizationStatusEnum> | null | undefined;
  /** Differs from. Scans. */
  neq?: NetworkDhcpUtilizationStatusEnum | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<NetworkDhcpUtilizationStatusEnum> | null | undefined;
};

export type NetworkDiscoverNowStatusEnum =
  | 'COMPLETE'
  | 'FAILED'
  | 'NONE'
  | 'PENDING'
  | 'RUNNING';

export type NetworkDiscoverNowStatusEnumFilter = {
  /** Equals. */
  eq?: NetworkDiscoverNowStatusEnum | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Equals one of these. */
  in?: Array<NetworkDiscoverNowStatusEnum> | null | undefined;
  /** Differs from. Scans. */
  neq?: NetworkDiscoverNowStatusEnum | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<NetworkDiscoverNowStatusEnum> | null | undefined;
};

export type NetworkDiscoveryEngineTypeEnum =
  | 'NETMRI'
  | 'NETWORK_INSIGHT'
  | 'NONE'
  | 'UNKNOWN'
  | 'VDISCOVERY';

export type NetworkDiscoveryEngineTypeEnumFilter = {
  /** Equals. */
  eq?: NetworkDiscoveryEngineTypeEnum | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Equals one of these. */
  in?: Array<NetworkDiscoveryEngineTypeEnum> | null | undefined;
  /** Differs from. Scans. */
  neq?: NetworkDiscoveryEngineTypeEnum | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<NetworkDiscoveryEngineTypeEnum> | null | undefined;
};

export type NetworkIgnoreIdEnum =
  | 'CLIENT'
  | 'MACADDR'
  | 'NONE';

export type NetworkIgnoreIdEnumFilter = {
  /** Equals. */
  eq?: NetworkIgnoreIdEnum | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Equals one of these. */
  in?: Array<NetworkIgnoreIdEnum> | null | undefined;
  /** Differs from. Scans. */
  neq?: NetworkIgnoreIdEnum | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<NetworkIgnoreIdEnum> | null | undefined;
};

export type NetworkOrderBy = {
  direction?: OrderDirection | null | undefined;
  /** An attribute's name, in place of `field`. */
  extattr?: string | null | undefined;
  field?: NetworkOrderField | null | undefined;
};

export type NetworkOrderField =
  | 'AUTHORITY'
  | 'BOOTFILE'
  | 'BOOTSERVER'
  | 'CLOUD_SHARED'
  | 'COMMENT'
  | 'CONFLICT_COUNT'
  | 'DDNS_DOMAINNAME'
  | 'DDNS_GENERATE_HOSTNAME'
  | 'DDNS_SERVER_ALWAYS_UPDATES'
  | 'DDNS_TTL'
  | 'DDNS_UPDATE_FIXED_ADDRESSES'
  | 'DDNS_USE_OPTION81'
  | 'DENY_BOOTP'
  | 'DHCP_UTILIZATION'
  | 'DHCP_UTILIZATION_STATUS'
  | 'DISABLE'
  | 'DISCOVERED_BGP_AS'
  | 'DISCOVERED_BRIDGE_DOMAIN'
  | 'DISCOVERED_TENANT'
  | 'DISCOVERED_VLAN_ID'
  | 'DISCOVERED_VLAN_NAME'
  | 'DISCOVERED_VRF_DESCRIPTION'
  | 'DISCOVERED_VRF_NAME'
  | 'DISCOVERED_VRF_RD'
  | 'DISCOVERY_ENGINE_TYPE'
  | 'DISCOVERY_MEMBER'
  | 'DISCOVER_NOW_STATUS'
  | 'DYNAMIC_HOSTS'
  | 'EMAIL_LIST'
  | 'ENABLE_DDNS'
  | 'ENABLE_DHCP_THRESHOLDS'
  | 'ENABLE_DISCOVERY'
  | 'ENABLE_EMAIL_WARNINGS'
  | 'ENABLE_IFMAP_PUBLISHING'
  | 'ENABLE_PXE_LEASE_TIME'
  | 'ENABLE_SNMP_WARNINGS'
  | 'HIGH_WATER_MARK'
  | 'HIGH_WATER_MARK_RESET'
  | 'IGNORE_DHCP_OPTION_LIST_REQUEST'
  | 'IGNORE_ID'
  | 'IGNORE_MAC_ADDRESSES'
  | 'IPAM_EMAIL_ADDRESSES'
  | 'IPV4ADDR'
  | 'LAST_RIR_REGISTRATION_UPDATE_SENT'
  | 'LAST_RIR_REGISTRATION_UPDATE_STATUS'
  | 'LEASE_SCAVENGE_TIME'
  | 'LOW_WATER_MARK'
  | 'LOW_WATER_MARK_RESET'
  | 'MGM_PRIVATE'
  | 'MGM_PRIVATE_OVERRIDABLE'
  | 'NETMASK'
  | 'NETWORK'
  | 'NETWORK_CONTAINER'
  | 'NETWORK_VIEW'
  | 'NEXTSERVER'
  | 'PXE_LEASE_TIME'
  | 'RECYCLE_LEASES'
  | 'RIR'
  | 'RIR_ORGANIZATION'
  | 'RIR_REGISTRATION_STATUS'
  | 'SAME_PORT_CONTROL_DISCOVERY_BLACKOUT'
  | 'STATIC_HOSTS'
  | 'TOTAL_HOSTS'
  | 'UNMANAGED'
  | 'UNMANAGED_COUNT'
  | 'UPDATE_DNS_ON_LEASE_RENEWAL'
  | 'USE_AUTHORITY'
  | 'USE_BLACKOUT_SETTING'
  | 'USE_BOOTFILE'
  | 'USE_BOOTSERVER'
  | 'USE_DDNS_DOMAINNAME'
  | 'USE_DDNS_GENERATE_HOSTNAME'
  | 'USE_DDNS_TTL'
  | 'USE_DDNS_UPDATE_FIXED_ADDRESSES'
  | 'USE_DDNS_USE_OPTION81'
  | 'USE_DENY_BOOTP'
  | 'USE_DISCOVERY_BASIC_POLLING_SETTINGS'
  | 'USE_EMAIL_LIST'
  | 'USE_ENABLE_DDNS'
  | 'USE_ENABLE_DHCP_THRESHOLDS'
  | 'USE_ENABLE_DISCOVERY'
  | 'USE_ENABLE_IFMAP_PUBLISHING'
  | 'USE_IGNORE_DHCP_OPTION_LIST_REQUEST'
  | 'USE_IGNORE_ID'
  | 'USE_IPAM_EMAIL_ADDRESSES'
  | 'USE_IPAM_THRESHOLD_SETTINGS'
  | 'USE_IPAM_TRAP_SETTINGS'
  | 'USE_LEASE_SCAVENGE_TIME'
  | 'USE_LOGIC_FILTER_RULES'
  | 'USE_MGM_PRIVATE'
  | 'USE_NEXTSERVER'
  | 'USE_OPTIONS'
  | 'USE_PXE_LEASE_TIME'
  | 'USE_RECYCLE_LEASES'
  | 'USE_SUBSCRIBE_SETTINGS'
  | 'USE_UPDATE_DNS_ON_LEASE_RENEWAL'
  | 'USE_ZONE_ASSOCIATIONS'
  | 'UTILIZATION'
  | 'UTILIZATION_UPDATE';

export type NetworkRirEnum =
  | 'NONE'
  | 'RIPE';

export type NetworkRirEnumFilter = {
  /** Equals. */
  eq?: NetworkRirEnum | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Equals one of these. */
  in?: Array<NetworkRirEnum> | null | undefined;
  /** Differs from. Scans. */
  neq?: NetworkRirEnum | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<NetworkRirEnum> | null | undefined;
};

export type NetworkRirRegistrationStatusEnum =
  | 'NOT_REGISTERED'
  | 'REGISTERED';

export type NetworkRirRegistrationStatusEnumFilter = {
  /** Equals. */
  eq?: NetworkRirRegistrationStatusEnum | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Equals one of these. */
  in?: Array<NetworkRirRegistrationStatusEnum> | null | undefined;
  /** Differs from. Scans. */
  neq?: NetworkRirRegistrationStatusEnum | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<NetworkRirRegistrationStatusEnum> | null | undefined;
};

/** All terms must hold. */
export type NetworkWhere = {
  /** All of these hold. */
  and?: Array<NetworkWhere> | null | undefined;
  /** Makes the gateway scan. WAPI: `authority` */
  authority?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `bootfile` */
  bootfile?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `bootserver` */
  bootserver?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `cloud_shared` */
  cloudShared?: BooleanFilter | null | undefined;
  /**
   * A free-text note.
   *
   * WAPI: `comment`
   */
  comment?: StringCaseRegexFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `conflict_count` */
  conflictCount?: UnsignedIntFilter | null | undefined;
  /**
   * The grid does not send this, so it takes only `neq`, `notIn` and the operators that do not scan.
   *
   * An address inside the network.
   *
   * WAPI: `contains_address`
   */
  containsAddress?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ddns_domainname` */
  ddnsDomainname?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ddns_generate_hostname` */
  ddnsGenerateHostname?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ddns_server_always_updates` */
  ddnsServerAlwaysUpdates?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ddns_ttl` */
  ddnsTtl?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ddns_update_fixed_addresses` */
  ddnsUpdateFixedAddresses?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ddns_use_option81` */
  ddnsUseOption81?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `deny_bootp` */
  denyBootp?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `dhcp_utilization` */
  dhcpUtilization?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `dhcp_utilization_status` */
  dhcpUtilizationStatus?: NetworkDhcpUtilizationStatusEnumFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `disable` */
  disable?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `discover_now_status` */
  discoverNowStatus?: NetworkDiscoverNowStatusEnumFilter | null | undefined;
  /**
   * The BGP autonomous system that discovery found.
   *
   * WAPI: `discovered_bgp_as`
   */
  discoveredBgpAs?: StringCaseRegexFilter | null | undefined;
  /**
   * The bridge domain that discovery found.
   *
   * WAPI: `discovered_bridge_domain`
   */
  discoveredBridgeDomain?: StringCaseRegexFilter | null | undefined;
  /**
   * The tenant that discovery found.
   *
   * WAPI: `discovered_tenant`
   */
  discoveredTenant?: StringCaseRegexFilter | null | undefined;
  /**
   * The VLAN numbers that discovery found, with commas between.
   *
   * WAPI: `discovered_vlan_id`
   */
  discoveredVlanId?: StringCaseRegexFilter | null | undefined;
  /**
   * The VLAN names that discovery found, with commas between.
   *
   * WAPI: `discovered_vlan_name`
   */
  discoveredVlanName?: StringCaseRegexFilter | null | undefined;
  /**
   * The description of the VRF that discovery found.
   *
   * WAPI: `discovered_vrf_description`
   */
  discoveredVrfDescription?: StringCaseRegexFilter | null | undefined;
  /**
   * The name of the VRF that discovery found.
   *
   * WAPI: `discovered_vrf_name`
   */
  discoveredVrfName?: StringCaseRegexFilter | null | undefined;
  /**
   * The route distinguisher of the VRF that discovery found.
   *
   * WAPI: `discovered_vrf_rd`
   */
  discoveredVrfRd?: StringCaseRegexFilter | null | undefined;
  /**
   * Which kind of discovery found it.
   *
   * WAPI: `discovery_engine_type`
   */
  discoveryEngineType?: NetworkDiscoveryEngineTypeEnumFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `discovery_member` */
  discoveryMember?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `dynamic_hosts` */
  dynamicHosts?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `email_list` */
  emailList?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `enable_ddns` */
  enableDdns?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `enable_dhcp_thresholds` */
  enableDhcpThresholds?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `enable_discovery` */
  enableDiscovery?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `enable_email_warnings` */
  enableEmailWarnings?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `enable_ifmap_publishing` */
  enableIfmapPublishing?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `enable_pxe_lease_time` */
  enablePxeLeaseTime?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `enable_snmp_warnings` */
  enableSnmpWarnings?: BooleanFilter | null | undefined;
  /**
   * Extensible attributes.
   *
   * WAPI: `extattrs`
   */
  extattrs?: Array<ExtattrFilter> | null | undefined;
  /** Makes the gateway scan. WAPI: `high_water_mark` */
  highWaterMark?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `high_water_mark_reset` */
  highWaterMarkReset?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ignore_dhcp_option_list_request` */
  ignoreDhcpOptionListRequest?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ignore_id` */
  ignoreId?: NetworkIgnoreIdEnumFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ignore_mac_addresses` */
  ignoreMacAddresses?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `ipam_email_addresses` */
  ipamEmailAddresses?: StringFilter | null | undefined;
  /**
   * The network's address, without its prefix length.
   *
   * WAPI: `ipv4addr`
   */
  ipv4addr?: StringRegexFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `last_rir_registration_update_sent` */
  lastRirRegistrationUpdateSent?: DateTimeFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `last_rir_registration_update_status` */
  lastRirRegistrationUpdateStatus?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `lease_scavenge_time` */
  leaseScavengeTime?: IntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `low_water_mark` */
  lowWaterMark?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `low_water_mark_reset` */
  lowWaterMarkReset?: UnsignedIntFilter | null | undefined;
  /**
   * The grid does not send this, so it takes only `neq`, `notIn` and the operators that do not scan.
   *
   * A member that serves DHCP for the network.
   *
   * WAPI: `member`
   */
  member?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `mgm_private` */
  mgmPrivate?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `mgm_private_overridable` */
  mgmPrivateOverridable?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `netmask` */
  netmask?: UnsignedIntFilter | null | undefined;
  /**
   * The network, as a CIDR.
   *
   * WAPI: `network`
   */
  network?: StringRegexFilter | null | undefined;
  /**
   * The CIDR of the enclosing container, or "/" at the top.
   *
   * WAPI: `network_container`
   */
  networkContainer?: StringFilter | null | undefined;
  /**
   * The name of the network view.
   *
   * WAPI: `network_view`
   */
  networkView?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `nextserver` */
  nextserver?: StringFilter | null | undefined;
  /** This does not hold. Makes the gateway scan. */
  not?: NetworkWhere | null | undefined;
  /** One of these holds. Scans unless the grid can search for each. */
  or?: Array<NetworkWhere> | null | undefined;
  /** Makes the gateway scan. WAPI: `pxe_lease_time` */
  pxeLeaseTime?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `recycle_leases` */
  recycleLeases?: BooleanFilter | null | undefined;
  /**
   * The internet registry that it is registered with.
   *
   * WAPI: `rir`
   */
  rir?: NetworkRirEnumFilter | null | undefined;
  /**
   * The organisation that it is registered to.
   *
   * WAPI: `rir_organization`
   */
  rirOrganization?: StringFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `rir_registration_status` */
  rirRegistrationStatus?: NetworkRirRegistrationStatusEnumFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `same_port_control_discovery_blackout` */
  samePortControlDiscoveryBlackout?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `static_hosts` */
  staticHosts?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `total_hosts` */
  totalHosts?: UnsignedIntFilter | null | undefined;
  /**
   * Whether discovery found it, and nobody has taken it over.
   *
   * WAPI: `unmanaged`
   */
  unmanaged?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `unmanaged_count` */
  unmanagedCount?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `update_dns_on_lease_renewal` */
  updateDnsOnLeaseRenewal?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_authority` */
  useAuthority?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_blackout_setting` */
  useBlackoutSetting?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_bootfile` */
  useBootfile?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_bootserver` */
  useBootserver?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ddns_domainname` */
  useDdnsDomainname?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ddns_generate_hostname` */
  useDdnsGenerateHostname?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ddns_ttl` */
  useDdnsTtl?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ddns_update_fixed_addresses` */
  useDdnsUpdateFixedAddresses?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ddns_use_option81` */
  useDdnsUseOption81?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_deny_bootp` */
  useDenyBootp?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_discovery_basic_polling_settings` */
  useDiscoveryBasicPollingSettings?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_email_list` */
  useEmailList?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_enable_ddns` */
  useEnableDdns?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_enable_dhcp_thresholds` */
  useEnableDhcpThresholds?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_enable_discovery` */
  useEnableDiscovery?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_enable_ifmap_publishing` */
  useEnableIfmapPublishing?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ignore_dhcp_option_list_request` */
  useIgnoreDhcpOptionListRequest?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ignore_id` */
  useIgnoreId?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ipam_email_addresses` */
  useIpamEmailAddresses?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ipam_threshold_settings` */
  useIpamThresholdSettings?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_ipam_trap_settings` */
  useIpamTrapSettings?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_lease_scavenge_time` */
  useLeaseScavengeTime?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_logic_filter_rules` */
  useLogicFilterRules?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_mgm_private` */
  useMgmPrivate?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_nextserver` */
  useNextserver?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_options` */
  useOptions?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_pxe_lease_time` */
  usePxeLeaseTime?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_recycle_leases` */
  useRecycleLeases?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_subscribe_settings` */
  useSubscribeSettings?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_update_dns_on_lease_renewal` */
  useUpdateDnsOnLeaseRenewal?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `use_zone_associations` */
  useZoneAssociations?: BooleanFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `utilization` */
  utilization?: UnsignedIntFilter | null | undefined;
  /** Makes the gateway scan. WAPI: `utilization_update` */
  utilizationUpdate?: DateTimeFilter | null | undefined;
};

export type OrderDirection =
  | 'ASC'
  | 'DESC';

export type StringCaseRegexFilter = {
  /** Holds this text, taken literally. */
  contains?: string | null | undefined;
  /** Ends with this text, taken literally. */
  endsWith?: string | null | undefined;
  /** Equals. */
  eq?: string | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Is more than. Scans. */
  gt?: string | null | undefined;
  /** Is at least. Scans. */
  gte?: string | null | undefined;
  /** Holds this text, in any letter case. */
  iContains?: string | null | undefined;
  /** Equals, in any letter case. */
  iEq?: string | null | undefined;
  /** Matches this regular expression, in any letter case. */
  iRegex?: string | null | undefined;
  /** Equals one of these. */
  in?: Array<string> | null | undefined;
  /** Is less than. Scans. */
  lt?: string | null | undefined;
  /** Is at most. Scans. */
  lte?: string | null | undefined;
  /** Differs from. Scans. */
  neq?: string | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<string> | null | undefined;
  /** Matches this regular expression, which is not anchored. */
  regex?: string | null | undefined;
  /** Starts with this text, taken literally. */
  startsWith?: string | null | undefined;
  /** Is an address or a network inside this network. Scans. */
  within?: string | null | undefined;
};

export type StringFilter = {
  /** Holds this text, taken literally. Scans. */
  contains?: string | null | undefined;
  /** Ends with this text, taken literally. Scans. */
  endsWith?: string | null | undefined;
  /** Equals. */
  eq?: string | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Is more than. Scans. */
  gt?: string | null | undefined;
  /** Is at least. Scans. */
  gte?: string | null | undefined;
  /** Holds this text, in any letter case. Scans. */
  iContains?: string | null | undefined;
  /** Equals, in any letter case. Scans. */
  iEq?: string | null | undefined;
  /** Matches this regular expression, in any letter case. Scans. */
  iRegex?: string | null | undefined;
  /** Equals one of these. */
  in?: Array<string> | null | undefined;
  /** Is less than. Scans. */
  lt?: string | null | undefined;
  /** Is at most. Scans. */
  lte?: string | null | undefined;
  /** Differs from. Scans. */
  neq?: string | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<string> | null | undefined;
  /** Matches this regular expression, which is not anchored. Scans. */
  regex?: string | null | undefined;
  /** Starts with this text, taken literally. Scans. */
  startsWith?: string | null | undefined;
  /** Is an address or a network inside this network. Scans. */
  within?: string | null | undefined;
};

export type StringRegexFilter = {
  /** Holds this text, taken literally. */
  contains?: string | null | undefined;
  /** Ends with this text, taken literally. */
  endsWith?: string | null | undefined;
  /** Equals. */
  eq?: string | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Is more than. Scans. */
  gt?: string | null | undefined;
  /** Is at least. Scans. */
  gte?: string | null | undefined;
  /** Holds this text, in any letter case. Scans. */
  iContains?: string | null | undefined;
  /** Equals, in any letter case. Scans. */
  iEq?: string | null | undefined;
  /** Matches this regular expression, in any letter case. Scans. */
  iRegex?: string | null | undefined;
  /** Equals one of these. */
  in?: Array<string> | null | undefined;
  /** Is less than. Scans. */
  lt?: string | null | undefined;
  /** Is at most. Scans. */
  lte?: string | null | undefined;
  /** Differs from. Scans. */
  neq?: string | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<string> | null | undefined;
  /** Matches this regular expression, which is not anchored. */
  regex?: string | null | undefined;
  /** Starts with this text, taken literally. */
  startsWith?: string | null | undefined;
  /** Is an address or a network inside this network. Scans. */
  within?: string | null | undefined;
};

export type UnsignedIntFilter = {
  /** Equals. */
  eq?: number | null | undefined;
  /** Is set and not empty. Scans. */
  exists?: boolean | null | undefined;
  /** Is more than. Scans. */
  gt?: number | null | undefined;
  /** Is at least. Scans. */
  gte?: number | null | undefined;
  /** Equals one of these. */
  in?: Array<number> | null | undefined;
  /** Is less than. Scans. */
  lt?: number | null | undefined;
  /** Is at most. Scans. */
  lte?: number | null | undefined;
  /** Differs from. Scans. */
  neq?: number | null | undefined;
  /** Equals none of these. Scans. */
  notIn?: Array<number> | null | undefined;
};

export type NetworksSubscriptionVariables = Exact<{
  where?: NetworkWhere | null | undefined;
  orderBy?: Array<NetworkOrderBy> | NetworkOrderBy | null | undefined;
  first?: number | null | undefined;
}>;


export type NetworksSubscription = { live: { networks: { totalCount: number | null, nodes: Array<{ id: string, network: string | null, networkView: string | null, comment: string | null, dhcpUtilization: number | null, leases: { nodes: Array<{ address: string | null, hardware: string | null, clientHostname: string | null }>, pageInfo: { hasNextPage: boolean } } | null }> } | null } };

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
    subscription Networks($where: NetworkWhere, $orderBy: [NetworkOrderBy!], $first: Int) {
  live(everySeconds: 5) {
    networks(where: $where, orderBy: $orderBy, first: $first) {
      totalCount
      nodes {
        ...NetworkRow
      }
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
}`) as unknown as TypedDocumentString<NetworksSubscription, NetworksSubscriptionVariables>;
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