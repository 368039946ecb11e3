/** A field of the owner (`_ref` for its id), or the first or last address of the network in one. */
export type ContentKey = string | readonly [field: string, part: 'first' | 'last'];

/** Objects that go when their owner is deleted. */
export interface ContentRule {
  readonly owners: readonly string[];
  readonly types: readonly string[];
  /** Search terms on those types, each with what gives its value. */
  readonly keys: Readonly<Record<string, ContentKey>>;
  /** It finds them at any depth, so what lies in between need not be asked again. */
  readonly findsAll?: boolean;
  /** Not every grid has these types, or can search them so. */
  readonly isOptional?: boolean;
  /** The option of the delete which, when false, spares them. */
  readonly sparedBy?: string;
  /** They are hosts, of which only the addresses in this list and between the keys go. */
  readonly onlyAddressesIn?: string;
  /** The type lists the records of a zone, whatever their own types are. */
  readonly isListing?: boolean;
}

const ZONES = ['zone_auth', 'zone_delegated', 'zone_forward', 'zone_stub'];
const networkView = { network_view: 'network_view' };
const inZone = { zone: 'display_domain', view: 'view' };

function between(field: string): ContentRule['keys'] {
  return {
    [`${field}>`]: ['network', 'first'],
    [`${field}<`]: ['network', 'last'],
    ...networkView,
  };
}

function addressRules(prefix: '' | 'ipv6', address: string): ContentRule[] {
  const [network, container] = [`${prefix}network`, `${prefix}networkcontainer`];
  const dhcp = [`${prefix}range`, `${prefix}fixedaddress`];
  return [
    {
      owners: [container],
      types: [container, network],
      keys: { network_container: 'network', ...networkView },
      sparedBy: 'remove_subnets',
    },
    { owners: [network], types: dhcp, keys: { network: 'network', ...networkView } },
    // Leases can be searched by network only from WAPI 2.11 on.
    { owners: [network], types: ['lease'], keys: between('address') },
    {
      owners: [network],
      types: ['record:host'],
      keys: between(address),
      onlyAddressesIn: `${address}s`,
    },
    {
      owners: ['networkview'],
      types: [container, network, ...dhcp],
      keys: { network_view: 'name' },
      findsAll: true,
    },
  ];
}

export const CONTENT_RULES: readonly ContentRule[] = [
  { owners: ['zone_auth'], types: ['allrecords'], keys: inZone, isListing: true },
  { owners: ['zone_rp'], types: ['allrpzrecords'], keys: inZone, isListing: true },
  { owners: ['zone_auth'], types: ZONES, keys: { parent: 'display_domain', view: 'view' } },
  { owners: ['view'], types: [...ZONES, 'zone_rp'], keys: { view: 'name' }, findsAll: true },

  ...addressRules('', 'ipv4addr'),
  ...addressRules('ipv6', 'ipv6addr'),
  {
    owners: ['networkview'],
    types: ['view', 'lease', 'record:host'],
    keys: { network_view: 'name' },
    findsAll: true,
  },
  {
    owners: ['networkview'],
    types: ['sharednetwork', 'ipv6sharednetwork', 'roaminghost'],
    keys: { network_view: 'name' },
    isOptional: true,
  },

  { owners: ['vlanview'], types: ['vlanrange'], keys: { vlan_view: '_ref' }, isOptional: true },
  {
    owners: ['vlanview', 'vlanrange'],
    types: ['vlan'],
    keys: { parent: '_ref' },
    isOptional: true,
  },
  {
    owners: ['filtermac'],
    types: ['macfilteraddress'],
    keys: { filter: 'name' },
    isOptional: true,
  },
];

/** A host goes with its last address. */
export const HOST_ADDRESS_LISTS: ReadonlyMap<string, string> = new Map([
  ['ipv4addrs', 'ipv4addr'],
  ['ipv6addrs', 'ipv6addr'],
]);

/** How a record that the grid made by itself, such as a zone's SOA, is marked. */
export const MADE_BY_GRID = { field: 'creator', value: 'SYSTEM', listings: ['allrecords'] };

/** The DNS view that the grid makes for a new network view is named by this and that view's name. */
export const OWN_VIEW_PREFIX = 'default.';

/** Record types that a zone's listing calls unsupported, though they have objects. */
export const UNLISTED_RECORD_TYPES: readonly string[] = [
  'record:alias',
  'record:caa',
  'record:ns',
  'record:tlsa',
];

/** A zone lists these, but they belong to their group and outlast it. */
export const BORROWED_RECORDS = /^sharedrecord:/;

/** Types whose objects lie inside one another, with the field that tells how deep one is. */
export const NESTED_BY: ReadonlyMap<string, string> = new Map([
  ['zone_auth', 'display_domain'],
  ['networkcontainer', 'network'],
  ['ipv6networkcontainer', 'network'],
]);
