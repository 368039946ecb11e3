import type { KeyDerivation } from '../model.js';

/** Search terms on the target, each with the source's field that gives its value. */
export type KeySpec = Readonly<Record<string, string | readonly [string, KeyDerivation]>>;

export interface RelationSpec {
  /** Type patterns. One relation is made for each pair of types that match. */
  readonly from: string;
  readonly to: string;
  /** Left out, it is the target's plural. A name that starts with `parent` links to one object. */
  readonly name?: string;
  /** The first that this grid's `_schema` can serve is used. With none, there is no relation. */
  readonly keys: readonly KeySpec[];
  readonly listedIn?: string;
}

/** The fields that give a zone's name. That of a classless reverse zone has its prefix in it. */
export const ZONE_NAME_FIELDS = { fqdn: 'fqdn', prefix: 'prefix' } as const;

const view = { view: 'view' };
const networkView = { network_view: 'network_view' };
const inZone: KeySpec = { zone: ['fqdn', 'zoneName'], ...view };
const zoneOfRecord: KeySpec = { fqdn: ['zone', 'zoneFqdn'], ...view };
const sameNetwork: KeySpec = { network: 'network', ...networkView };
const inContainer: KeySpec = { network_container: 'network', ...networkView };

/** A lease may be of either family, and a top-level network has the container "/". */
function networkIn(field: string, family: 4 | 6): KeySpec {
  return { network: [field, `ipv${family}Cidr`], ...networkView };
}

function withinNetwork(field: string): KeySpec {
  return {
    [`${field}>`]: ['network', 'firstAddress'],
    [`${field}<`]: ['network', 'lastAddress'],
    ...networkView,
  };
}

const DNS_RECORDS = 'record:*,!record:rpz:*,!record:host_*';

export const RELATIONS: readonly RelationSpec[] = [
  { from: '*', to: 'view', name: 'parentView', keys: [{ name: 'view' }] },
  { from: '*', to: 'networkview', name: 'parentNetworkView', keys: [{ name: 'network_view' }] },

  {
    from: `${DNS_RECORDS},allrecords,bulkhost`,
    to: 'zone_auth',
    name: 'parentZone',
    keys: [zoneOfRecord],
  },
  { from: 'record:rpz:*,allrpzrecords', to: 'zone_rp', name: 'parentZone', keys: [zoneOfRecord] },
  {
    from: 'zone_auth,zone_delegated,zone_forward,zone_stub',
    to: 'zone_auth',
    name: 'parentZone',
    keys: [{ fqdn: ['parent', 'zoneFqdn'], ...view }],
  },
  { from: 'zone_auth', to: DNS_RECORDS, keys: [inZone] },
  { from: 'zone_auth', to: 'allrecords', name: 'records', keys: [inZone] },
  { from: 'zone_rp', to: 'record:rpz:*', keys: [inZone] },
  { from: 'zone_rp', to: 'allrpzrecords', name: 'records', keys: [inZone] },
  { from: 'view', to: 'zone_*,!zone_auth_discrepancy', keys: [{ view: 'name' }] },

  // An address does not say its DNS view, and each view can have a host of that name.
  ...['ipv4addr', 'ipv6addr'].map((address) => ({
    from: `record:host_${address}`,
    to: 'record:host',
    name: 'parentHost',
    keys: [{ name: 'host' }],
    listedIn: `${address}s`,
  })),

  { from: 'networkview', to: 'view', keys: [{ network_view: 'name' }] },
  {
    from: 'networkview',
    to: 'network,ipv6network,networkcontainer,ipv6networkcontainer',
    keys: [{ network_view: 'name' }],
  },

  {
    from: 'network,networkcontainer',
    to: 'networkcontainer',
    name: 'parentContainer',
    keys: [networkIn('network_container', 4)],
  },
  { from: 'networkcontainer', to: 'network', name: 'networks', keys: [inContainer] },
  { from: 'networkcontainer', to: 'networkcontainer', name: 'containers', keys: [inContainer] },
  {
    from: 'range,fixedaddress,lease,ipv4address,record:host_ipv4addr',
    to: 'network',
    name: 'parentNetwork',
    keys: [networkIn('network', 4)],
  },
  { from: 'network', to: 'range', name: 'ranges', keys: [sameNetwork] },
  { from: 'network', to: 'fixedaddress', name: 'fixedAddresses', keys: [sameNetwork] },
  { from: 'network', to: 'ipv4address', name: 'addresses', keys: [sameNetwork] },
  { from: 'network', to: 'record:host', keys: [sameNetwork, withinNetwork('ipv4addr')] },

  {
    from: 'ipv6network,ipv6networkcontainer',
    to: 'ipv6networkcontainer',
    name: 'parentContainer',
    keys: [networkIn('network_container', 6)],
  },
  { from: 'ipv6networkcontainer', to: 'ipv6network', name: 'networks', keys: [inContainer] },
  {
    from: 'ipv6networkcontainer',
    to: 'ipv6networkcontainer',
    name: 'containers',
    keys: [inContainer],
  },
  {
    from: 'ipv6range,ipv6fixedaddress,ipv6address,record:host_ipv6addr',
    to: 'ipv6network',
    name: 'parentNetwork',
    keys: [networkIn('network', 6)],
  },
  { from: 'lease', to: 'ipv6network', name: 'parentIpv6Network', keys: [networkIn('network', 6)] },
  { from: 'ipv6network', to: 'ipv6range', name: 'ranges', keys: [sameNetwork] },
  { from: 'ipv6network', to: 'ipv6fixedaddress', name: 'fixedAddresses', keys: [sameNetwork] },
  { from: 'ipv6network', to: 'ipv6address', name: 'addresses', keys: [sameNetwork] },
  { from: 'ipv6network', to: 'record:host', keys: [withinNetwork('ipv6addr')] },

  // Leases can be searched by network from WAPI 2.11 on.
  { from: 'network,ipv6network', to: 'lease', keys: [sameNetwork, withinNetwork('address')] },
  {
    from: 'range,ipv6range',
    to: 'lease',
    keys: [{ 'address>': 'start_addr', 'address<': 'end_addr', ...networkView }],
  },
];
