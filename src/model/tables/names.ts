import { wordsOf } from './rows.js';

// These names are public. Changing an entry, or adding a word that splits a name differently,
// breaks the programs that use it; test/model/names.test.ts pins them.

/** Object types whose name the general rules would not give. */
export const OBJECT_NAMES: ReadonlyMap<string, string> = new Map([
  ['allendpoints', 'AnyEndpoint'],
  ['allnsgroup', 'AnyNsGroup'],
  ['allrecords', 'ZoneRecord'],
  ['allrpzrecords', 'RpzRule'],
  ['db_objects', 'DbObject'],
  ['deleted_objects', 'DeletedObject'],
  ['dtc:allrecords', 'DtcRecord'],
  ['dtc:monitor:http', 'DtcHttpMonitor'],
  ['dtc:monitor:icmp', 'DtcIcmpMonitor'],
  ['dtc:monitor:pdp', 'DtcPdpMonitor'],
  ['dtc:monitor:sip', 'DtcSipMonitor'],
  ['dtc:monitor:snmp', 'DtcSnmpMonitor'],
  ['dtc:monitor:tcp', 'DtcTcpMonitor'],
  ['extensibleattributedef', 'ExtensibleAttributeDefinition'],
  ['federatedrealms', 'FederatedRealm'],
  ['fileop', 'FileOp'],
  ['filterfingerprint', 'FingerprintFilter'],
  ['filtermac', 'MacFilter'],
  ['filternac', 'NacFilter'],
  ['filteroption', 'OptionFilter'],
  ['filterrelayagent', 'RelayAgentFilter'],
  ['hsm:allgroups', 'HsmGroupSet'],
  ['ipv6filteroption', 'Ipv6OptionFilter'],
  ['license:gridwide', 'GridWideLicense'],
  ['msserver:adsites:site', 'MsServerAdSite'],
  ['record:dnskey', 'DnskeyRecord'],
  ['record:host', 'Host'],
  ['record:host_ipv4addr', 'HostIpv4Address'],
  ['record:host_ipv6addr', 'HostIpv6Address'],
  ['smartfolder:children', 'SmartFolderChild'],
  ['smartfolder:global', 'GlobalSmartFolder'],
  ['smartfolder:personal', 'PersonalSmartFolder'],
  ['zone_auth', 'Zone'],
  ['zone_auth_discrepancy', 'ZoneDiscrepancy'],
  ['zone_delegated', 'DelegatedZone'],
  ['zone_forward', 'ForwardZone'],
  ['zone_rp', 'ResponsePolicyZone'],
  ['zone_stub', 'StubZone'],
]);

/** Families of record types, by WAPI prefix: `record:rpz:a` is `Rpz` + `A` + `Record`. */
export const RECORD_FAMILIES: readonly (readonly [wapiPrefix: string, namePrefix: string])[] = [
  ['record:', ''],
  ['sharedrecord:', 'Shared'],
  ['dtc:record:', 'Dtc'],
];

/** Types that the schema defines by itself, and whose names no WAPI type may take. */
export const RESERVED_TYPE_NAMES: readonly string[] = wordsOf(`
  Query Mutation Subscription Node Nodes Search PageInfo UnknownObject String Int Float Boolean ID
  JSON DateTime UnsignedInt OrderDirection SearchWhere SearchConnection SearchEdge ApprovalInput
  Extattr ExtattrValue ExtattrInput ExtattrFilter ExtattrsUpdateInput DescendantsActionInput
  NextAvailableIpInput NextAvailableIpPayload NextAvailableNetworkInput NextAvailableNetworkPayload
  IpSourceInput NetworkSourceInput
  LookupAddress LookupName AddressLookup NameLookup EffectiveTtl EffectiveOption
  SearchOrderBy SearchOrderField IpNetwork IpNetworkContainer IpRange IpFixedAddress
  FieldChange DeletedCount IpPoolInput NetworkPoolInput ValueCount ChangePage ChangeEvent Changes Live
`);

/** The words into which run-together names are split. A name that they do not cover stays whole. */
export const WORDS: ReadonlySet<string> = new Set(
  wordsOf(`
  ac access acl acls ad add addr address admin advanced advisor agent alert algorithms all
  allowlist analytics api approval as assoc association associations atp attack attribute
  attributes auth auto automated available aws backup banner basic bfd bgp black blackout blocking
  broker bulk bundle by ca capacity captive capture categories category certificate change changed
  changes child cisco clear cli client cloud cluster collection commands communication complete
  component config consent container control conversion count creation credential csp csr csv
  dashboard data database db ddns def definition delete details detect device dfp dhcp diagnostic
  dir discovery distribution dn dns dns64 dnssec dnstap docker domain domains download dtc dump
  dxl dynamic ea email endpoint entrust exclusion export expression ext extensible failover fed federated
  file files filter fingerprint fireeye fixed folder forward forwarding fqdn ftp gateway generate
  get glue gmc grid group ha hardware health hint hole host hostname http https id if import
  inactive info informational init insight instance interface ip ipam ipv4 ipv6 ise item items
  join kerberos key keys kpi ksk lan lan2 latency lbdn lease level license licensing limiting link
  list local lock lockout log logging logic lom luna mac machine mapped mapping master match
  maxmind member mgmt mitigation mname module monitor monitored ms name named nas nat neighbor
  neighbors network networking node notification ns nshield ntp nxdomain object objects op option
  option60 order ordered outbound param parameter parameters params parental password physical
  policy poll pool port portal ports pre preferred primaries primary principal profile properties
  protection provision provisioning proxy publish qps queries query range ranges rate ratio rdata
  realm rec receivers record relay remote report request reset resolver response restart restore
  rewrite roaming role router rp rpz rrset rte53 rule rules ruleset run safenet saml scan
  scavenging schedule scheduled scope sdn security seed self serial server servers service
  services set setting settings shared show signed site sites smart snapshot snmp snmp3 snmpv3 soa
  sort space stat statistics status step stub sub subfield subnet subscribe subscriber super
  support svc svcb syslog task template tftp thales threat threshold to top tracking traffic
  transfer trap trigger troubleshooting trusted tsig unlock update updates upgrade upload user
  users value values vdiscovery view vlan vm vrf whitelist wide workflow x509 zone zones zsk
`),
);
