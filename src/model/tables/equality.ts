/** When two values of a field are the same, beyond what its text format already says. */
export interface EqualityRule {
  /** The objects or structs that it applies to, as a type pattern. */
  readonly owners: string;
  readonly fields: readonly string[];
  readonly text?:
    /** A series of strings, each in quotes or not. */
    | 'txt'
    | 'anyCase'
    | 'dnsName'
    /** A name without a dot stands for that name in the object's zone. */
    | 'nameInZone';
  /** The order of the list means nothing. Left out it does, as in an access list. */
  readonly isSet?: boolean;
  readonly holdsDhcpOptions?: boolean;
}

/** Where several entries set the same thing for a field, the last one wins. */
export const EQUALITY_RULES: readonly EqualityRule[] = [
  { owners: '*:txt', fields: ['text'], text: 'txt' },
  { owners: 'record:host', fields: ['aliases'], text: 'nameInZone', isSet: true },
  { owners: '*:naptr', fields: ['replacement'], text: 'dnsName' },
  { owners: 'dtc:lbdn', fields: ['patterns'], text: 'dnsName', isSet: true },
  { owners: 'dtc:server', fields: ['host'], text: 'dnsName' },
  { owners: 'zone_*', fields: ['soa_email'], text: 'anyCase' },
  { owners: 'record:tlsa', fields: ['certificate_data'], text: 'anyCase' },
  { owners: 'record:caa', fields: ['ca_tag'], text: 'anyCase' },
  { owners: '*', fields: ['duid', 'ipv6_duid'], text: 'anyCase' },

  {
    owners: '*',
    fields: ['options', 'ipv6_options', 'option_list'],
    isSet: true,
    holdsDhcpOptions: true,
  },
  {
    owners: '*',
    fields: [
      ...['members', 'networks', 'vlans', 'exclude', 'zone_associations', 'ms_options'],
      ...['grid_primary', 'grid_secondaries', 'external_secondaries', 'delegate_to'],
      ...['forwarding_servers', 'stub_members', 'monitors', 'auth_zones'],
    ],
    isSet: true,
  },
  { owners: 'record:ns', fields: ['addresses'], isSet: true },
  { owners: 'dtc:lbdn', fields: ['types'], isSet: true },
  { owners: 'adminuser', fields: ['admin_groups'], isSet: true },
  { owners: 'admingroup', fields: ['roles', 'access_method', 'email_addresses'], isSet: true },
  { owners: 'extensibleattributedef', fields: ['allowed_object_types'], isSet: true },
  {
    owners: 'superhost',
    fields: ['dhcp_associated_objects', 'dns_associated_objects'],
    isSet: true,
  },
];

/** The option that a grid puts in every list of DHCP options, switched off. */
export const OPTION_ADDED_BY_GRID = { name: 'dhcp-lease-time', num: 51 } as const;

/** The option spaces that a grid gives an option which names none. */
export const STANDARD_OPTION_SPACES: readonly string[] = ['DHCP', 'DHCPv6'];

/** The time of day with which a grid reads back a date attribute. */
export const ATTRIBUTE_TIME_OF_DAY = 'T11:01:00Z';
