/** Where objects of some types hold a name or an address, and how they are searched for it. */
export interface ValuePlace {
  /** A type pattern. A type without the field is passed over. */
  readonly types: string;
  /** The field that holds the value, and then the member if that field is a list of children. */
  readonly path: readonly [field: string, member?: string];
  /** The search term, where it is not the field itself. */
  readonly term?: string;
}

/** The types that tell of an address of one family. */
export interface AddressTypes {
  readonly network: string;
  readonly container: string;
  readonly range: string;
  readonly fixedAddress: ValuePlace;
  readonly lease: ValuePlace;
  readonly records: readonly ValuePlace[];
}

const LEASE: ValuePlace = { types: 'lease', path: ['address'] };

export const ADDRESS_TYPES: Readonly<Record<4 | 6, AddressTypes>> = {
  4: {
    network: 'network',
    container: 'networkcontainer',
    range: 'range',
    fixedAddress: { types: 'fixedaddress', path: ['ipv4addr'] },
    lease: LEASE,
    records: [
      { types: 'record:host', path: ['ipv4addrs', 'ipv4addr'], term: 'ipv4addr' },
      { types: 'record:a,record:ptr', path: ['ipv4addr'] },
    ],
  },
  6: {
    network: 'ipv6network',
    container: 'ipv6networkcontainer',
    range: 'ipv6range',
    fixedAddress: { types: 'ipv6fixedaddress', path: ['ipv6addr'] },
    lease: LEASE,
    records: [
      { types: 'record:host', path: ['ipv6addrs', 'ipv6addr'], term: 'ipv6addr' },
      { types: 'record:aaaa,record:ptr', path: ['ipv6addr'] },
    ],
  },
};

/** The WAPI names by which an address is placed. They are the same in both families. */
export const PLACEMENT = {
  dnsViewType: 'view',
  dnsViewName: 'name',
  dnsView: 'view',
  networkView: 'network_view',
  network: 'network',
  container: 'network_container',
  containsAddress: 'contains_address',
  rangeStart: 'start_addr',
  rangeEnd: 'end_addr',
} as const;

/** An address has a lease for each failover peer, and may keep those that have ended. */
export const LEASE_STATE = { field: 'binding_state', inUse: 'ACTIVE', ends: 'ends' } as const;

export const NAMED_BY: readonly ValuePlace[] = [
  // A policy rule's name is a pattern, and `record:dtclbdn` can be searched by zone alone.
  { types: 'record:*,!record:rpz:*,!record:dtclbdn', path: ['name'] },
  { types: 'record:host', path: ['aliases'], term: 'alias' },
];

export const POINTING_BY: readonly ValuePlace[] = [
  'canonical',
  'mail_exchanger',
  'nameserver',
  'ptrdname',
  'replacement',
  'target',
  'target_name',
].map((field) => ({ types: 'record:*', path: [field] }));

/** A record's TTL is its own, or else its zone's, or else the grid's. A flag means "override". */
export const TTL_SOURCES = {
  types: 'record:*',
  own: { value: 'ttl', flag: 'use_ttl' },
  zoneRelation: 'parentZone',
  zone: { value: 'soa_default_ttl', flag: 'use_grid_zone_timer' },
  grid: { type: 'grid:dns', value: 'default_ttl' },
} as const;

export const INHERITED_OPTIONS = {
  types: 'network,ipv6network,*networkcontainer,range,ipv6range,fixedaddress,ipv6fixedaddress',
  field: 'options',
  /** The flag of those few options that have one. */
  flag: 'use_option',
  /** The first WAPI version that takes `_inheritance`. */
  since: '2.10.2',
} as const;
