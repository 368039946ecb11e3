/** The fields that say where an object is. They are part of every key, and no upsert changes them. */
export const PLACE = { view: 'view', networkView: 'network_view' } as const;

/** The name of the DNS view and of the network view that a grid starts with. */
export const DEFAULT_PLACE = 'default';

export const DNS_VIEWS = {
  wapiType: 'view',
  fields: ['is_default', 'name', 'network_view'],
} as const;

/** With this flag off, a host is in a network view alone, and its `view` is a blank. */
export const IN_DNS_FLAG = 'configure_for_dns';

/** The field that holds the zone in which a short name is completed. */
export const ZONE_FIELD = 'zone';

export interface IdentityRule {
  /** The types that it applies to, as a type pattern. */
  readonly owners: string;
  /** Objects that differ in this field are different objects, whatever else they share. */
  readonly namedBy: string;
  /** Others depend on its name, so an upsert may not change it. */
  readonly keepsName?: boolean;
  /** A new one needs at least one of these. */
  readonly needsOneOf?: readonly string[];
}

/** The first that applies to a type is its rule. */
export const IDENTITY_RULES: readonly IdentityRule[] = [
  {
    owners: 'network,ipv6network,networkcontainer,ipv6networkcontainer',
    namedBy: 'network',
    keepsName: true,
  },
  { owners: 'range,ipv6range', namedBy: 'start_addr' },
  { owners: 'fixedaddress', namedBy: 'ipv4addr' },
  { owners: 'ipv6fixedaddress', namedBy: 'ipv6addr' },
  { owners: 'macfilteraddress', namedBy: 'mac' },
  { owners: 'member', namedBy: 'host_name' },
  { owners: 'zone_*', namedBy: 'fqdn' },
  { owners: 'record:ptr', namedBy: 'ptrdname' },
  { owners: 'record:host', namedBy: 'name', needsOneOf: ['ipv4addrs', 'ipv6addrs'] },
  { owners: '*', namedBy: 'name' },
];

/** What a view is to a record: the same name under another holder is another object. */
export const HOLDERS = [
  { owners: 'vlan', field: 'parent' },
  { owners: 'vlanrange', field: 'vlan_view' },
  { owners: 'macfilteraddress', field: 'filter' },
  { owners: 'sharedrecord:*', field: 'shared_record_group' },
  { owners: 'dtc:record:*', field: 'dtc_server' },
  { owners: 'tftpfiledir', field: 'directory' },
] as const;

/** By type: fields that each hold a part of its name, so that to set one is to rename it. */
export const NAME_PARTS: ReadonlyMap<string, readonly string[]> = new Map([
  ['network', ['ipv4addr', 'netmask']],
]);
