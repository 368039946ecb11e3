import type { AllocationKind, ScalarKind, TextFormat } from '../model.js';
import type { FieldSchema } from '../snapshot.js';

/** What `_schema` gets wrong about a field, or does not say. */
export interface FieldQuirk {
  /** The objects or structs that it applies to, as a type pattern. */
  readonly owners: string;
  readonly fields: readonly string[];
  /** Its GraphQL name, where its WAPI name would give none that people understand. */
  readonly name?: string;
  readonly scalar?: ScalarKind;
  /** It holds refs or objects of these types; of any type when empty. */
  readonly refersTo?: readonly string[];
  readonly moreEnumValues?: readonly string[];
  readonly isList?: boolean;
  readonly isAlwaysSet?: boolean;
  readonly isChild?: boolean;
  readonly hasNestedFields?: boolean;
  readonly comesWhole?: boolean;
  readonly wrapsRef?: boolean;
  /** Schema version 1 does not mark the fields that the grid can fill. */
  readonly allocates?: AllocationKind;
  readonly format?: TextFormat;
}

/** What a listing of records gives as the type of those that WAPI has none for, such as SOA. */
export const UNSUPPORTED_TYPE = 'UNSUPPORTED';

const NETWORKS = 'network,ipv6network,networkcontainer,ipv6networkcontainer';
const IN_NETWORKS = 'range,ipv6range,*fixedaddress,lease,ipv*address,record:host*,ipam:statistics';
const NAMED_RECORDS =
  'record:host,record:a,record:aaaa,record:cname,record:mx,record:ns,record:srv,record:txt';
const ZONES = 'zone_*,!zone_auth_discrepancy';
const LISTINGS = 'allrecords,allrpzrecords,dtc:allrecords';
const ACCESS_ENTRIES = 'addressac,tsigac';
const RECORDS = 'record:*,sharedrecord:*,dtc:record:*,allrecords,allrpzrecords';

/** Where several entries set the same thing for a field, the last one wins. */
export const FIELD_QUIRKS: readonly FieldQuirk[] = [
  // Declared as one thing, sent as another.
  { owners: 'ipv4address,ipv6address', fields: ['objects'], refersTo: [], isList: true },
  { owners: LISTINGS, fields: ['record'], refersTo: [], comesWhole: true },
  { owners: LISTINGS, fields: ['type'], moreEnumValues: [UNSUPPORTED_TYPE] },
  { owners: 'db_objects', fields: ['object'], refersTo: [], comesWhole: true },
  { owners: 'dtc:object,permission', fields: ['object'], refersTo: [] },
  { owners: 'record:dtclbdn', fields: ['lbdn'], refersTo: ['dtc:lbdn'] },
  { owners: 'grid', fields: ['restart_status'], scalar: 'json' },
  { owners: 'grid:servicerestart:group', fields: ['status'], scalar: 'json' },
  {
    owners: 'member:dhcpproperties',
    fields: ['failover_association_utilization'],
    scalar: 'float',
  },
  { owners: 'extensibleattributedef', fields: ['default_value'], scalar: 'extattrValue' },
  { owners: 'dtc:record:*', fields: ['auto_created'], scalar: 'bool' },
  { owners: 'dnsserver', fields: ['forwarders'], isList: true },
  { owners: 'vlan', fields: ['parent'], refersTo: ['vlanview', 'vlanrange'] },
  { owners: 'vlanrange', fields: ['vlan_view'], refersTo: ['vlanview'] },
  { owners: 'vlanlink', fields: ['vlan'], refersTo: ['vlan'] },
  { owners: 'scheduledtask', fields: ['predecessor_task'], refersTo: ['scheduledtask'] },
  { owners: ACCESS_ENTRIES, fields: ['_ref'], name: 'namedAcl', refersTo: ['namedacl'] },

  // Refs that some versions declare as strings, or as just one of the types that they may be.
  { owners: 'dtc:server:link', fields: ['server'], refersTo: ['dtc:server'] },
  { owners: 'dtc:pool:link', fields: ['pool'], refersTo: ['dtc:pool'] },
  {
    owners: 'dtc:pool,dtc:pool:*,dtc:server:monitor,setting:dynamicratio',
    fields: ['monitor', 'monitors'],
    refersTo: [],
  },
  { owners: 'authpolicy', fields: ['auth_services'], refersTo: [] },
  {
    owners: 'superhost',
    fields: ['dhcp_associated_objects', 'dns_associated_objects'],
    refersTo: [],
  },
  { owners: 'grid:cloudapi:vmaddress', fields: ['associated_objects'], refersTo: [] },
  { owners: 'vlan', fields: ['assigned_to'], refersTo: [] },
  { owners: 'zone_auth', fields: ['network_associations'], refersTo: [] },
  {
    owners: 'discovery:device,discoverytask,msserver:adsites:site',
    fields: ['networks'],
    refersTo: [],
  },

  // Children. Dotted return fields are documented for a host's IPv4 addresses alone.
  { owners: 'record:host', fields: ['ipv4addrs'], isChild: true, hasNestedFields: true },
  { owners: 'record:host', fields: ['ipv6addrs'], isChild: true },
  { owners: 'dtc:topology', fields: ['rules'], isChild: true },

  // Infoblox's own clients write these as `{ _ref }`.
  { owners: 'sharednetwork,ipv6sharednetwork', fields: ['networks'], wrapsRef: true },

  // What an object cannot exist without. An IPv6 entry may have a prefix in place of an address.
  { owners: `${NAMED_RECORDS},view,networkview`, fields: ['name'], isAlwaysSet: true },
  { owners: `${NAMED_RECORDS},record:ptr,${ZONES}`, fields: ['view', 'fqdn'], isAlwaysSet: true },
  {
    owners: `${NAMED_RECORDS},record:ptr`,
    fields: ['canonical', 'mail_exchanger', 'nameserver', 'ptrdname', 'target'],
    isAlwaysSet: true,
  },
  {
    owners: 'record:a,record:aaaa,record:host_ipv4addr,fixedaddress',
    fields: ['ipv4addr', 'ipv6addr'],
    isAlwaysSet: true,
  },
  { owners: NETWORKS, fields: ['network'], isAlwaysSet: true },
  {
    owners: `${NETWORKS},range,ipv6range,*fixedaddress,lease,ipv4address,ipv6address`,
    fields: ['network_view', 'address', 'ip_address'],
    isAlwaysSet: true,
  },
  { owners: 'range', fields: ['start_addr', 'end_addr'], isAlwaysSet: true },

  { owners: NETWORKS, fields: ['network'], allocates: 'network' },
  {
    owners: 'fixedaddress,ipv6fixedaddress,record:a,record:aaaa,record:ptr,record:host_*',
    fields: ['ipv4addr', 'ipv6addr'],
    allocates: 'ip',
  },

  { owners: '*', fields: ['comment', 'text'], format: 'freeText' },
  { owners: '*', fields: ['ipv4addr', 'ipv6addr', 'contains_address'], format: 'ip' },
  // A Microsoft server may be known by its host name.
  { owners: 'msdhcpserver', fields: ['ipv4addr'], format: 'looseAddress' },
  { owners: '*', fields: ['address', 'start_address', 'end_address'], format: 'looseAddress' },
  { owners: 'range,ipv6range,bulkhost', fields: ['start_addr', 'end_addr'], format: 'ip' },
  {
    owners: 'ipv4address,ipv6address,lease,search',
    fields: ['ip_address', 'address'],
    format: 'ip',
  },
  {
    owners: `${NETWORKS},${IN_NETWORKS}`,
    fields: ['network', 'network_container'],
    format: 'cidr',
  },
  {
    owners: `${IN_NETWORKS},roaminghost,macfilteraddress,search`,
    fields: ['mac', 'mac_address', 'hardware'],
    format: 'mac',
  },
  {
    owners: RECORDS,
    fields: [
      ...['name', 'alias', 'aliases', 'canonical', 'target', 'target_name', 'mail_exchanger'],
      ...['nameserver', 'ptrdname', 'rp_zone'],
    ],
    format: 'dnsName',
  },
  { owners: 'search,ipv4address,ipv6address', fields: ['fqdn', 'names'], format: 'dnsName' },
  {
    owners: 'ipv4address,ipv6address',
    fields: ['status', 'types', 'usage', 'lease_state'],
    format: 'keyword',
  },
  { owners: 'member,member:*', fields: ['host_name'], format: 'dnsName' },
  {
    owners: 'dhcpmember,memberserver,extserver,forwardingmemberserver',
    fields: ['name'],
    format: 'dnsName',
  },
  { owners: 'zone_rp', fields: ['substitute_name'], format: 'dnsName' },
  { owners: `${RECORDS},bulkhost`, fields: ['zone'], format: 'zoneName' },
  { owners: 'zone_*,zoneassociation', fields: ['fqdn'], format: 'zoneFqdn' },
];

/** Members that `_schema` leaves out, by a pattern of struct types. */
export const UNDECLARED_MEMBERS: ReadonlyMap<string, FieldSchema> = new Map([
  // An entry of an access list may be nothing but the ref of a named ACL.
  [ACCESS_ENTRIES, { name: '_ref', type: ['namedacl'] }],
]);

/** What a grid sends for some enums and references that are not set. */
export const UNSET_TEXT = 'None';

/** The one look-up field that is no part of what identifies an object. */
export const NOTE_FIELD = 'comment';

/** Types that exist only as part of another. */
export const OWNER_OF_PART: ReadonlyMap<string, string> = new Map([
  ['record:host_ipv4addr', 'record:host'],
  ['record:host_ipv6addr', 'record:host'],
]);

/** Listings of other objects, with the field that holds each row's real type. */
export const ROW_TYPE_FIELDS: ReadonlyMap<string, string> = new Map([
  ['allrecords', 'type'],
  ['allrpzrecords', 'type'],
  ['dtc:allrecords', 'type'],
  ['db_objects', 'object_type'],
]);

/** Deleting one of these deletes the objects in this field, so the caller must be allowed to. */
export const DELETED_WITH: ReadonlyMap<string, string> = new Map([
  ['ipv4address', 'objects'],
  ['ipv6address', 'objects'],
]);

/** Options of a delete that extend it to objects of another type. */
export const DELETED_BY_OPTION: ReadonlyMap<string, string> = new Map([
  ['remove_associated_ptr', 'record:ptr'],
]);

export const SINGLETONS: ReadonlySet<string> = new Set([
  'grid',
  'grid:dhcpproperties',
  'grid:dns',
  'grid:filedistribution',
]);

/**
 * `_schema` merges the members of a field with several struct types. These are each type's own. An
 * input that fits several gets the first.
 */
export const STRUCT_MEMBERS: ReadonlyMap<string, readonly string[]> = new Map([
  ['addressac', ['address', 'permission']],
  ['tsigac', ['tsig_key', 'tsig_key_alg', 'tsig_key_name', 'use_tsig_key_name']],
  ['dhcpmember', ['ipv4addr', 'ipv6addr', 'name']],
  ['msdhcpserver', ['ipv4addr']],
]);

/** Only a few DHCP options take `use_option`, and the others are refused when it is sent. */
export const FLAGS_NEVER_IMPLIED: ReadonlySet<string> = new Set(['use_option']);

/** Functions that change nothing. They alone are known to work inside a transaction. */
export const LOOKING_FUNCTIONS: ReadonlySet<string> = new Set([
  'next_available_ip',
  'next_available_network',
  'next_available_vlan_id',
]);

/** The types to allocate from, by kind and address family. The first is the one a CIDR names. */
export const ALLOCATION_SOURCES = {
  ip: { 4: ['network', 'range'], 6: ['ipv6network', 'ipv6range'] },
  network: { 4: ['networkcontainer', 'network'], 6: ['ipv6networkcontainer', 'ipv6network'] },
} as const;

/** `fileop` functions that hand out no data, and change no object, of another type. */
export const SELF_CONTAINED_FILE_FUNCTIONS: ReadonlySet<string> = new Set([
  'downloadcertificate',
  'downloadcomplete',
  'uploadcertificate',
  'uploadinit',
]);

/** `fileop` functions that only hand out data. */
export const READING_FILE_FUNCTIONS =
  /^(get.*|download.*|read|csv_export|csv_error_log|csv_uploaded_file|csv_snapshot_file)$/;
