// What `_schema` does not say about how a grid searches. `owners` is a type pattern.

interface FieldRule {
  readonly owners: string;
  readonly fields: readonly string[];
}

/** What a search on a field needs to know beyond its modifiers. Later entries add to earlier ones. */
export interface SearchRule extends FieldRule {
  /** For a field that the grid searches but does not send: `field`s or `list.member`s that hold it. */
  readonly heldIn?: readonly string[];
  /** Its value is the type in the row's ref. */
  readonly isTypeOfRef?: boolean;
  /** Lists can be sorted and counted by it, although it is not sent. */
  readonly isSortable?: boolean;
  /** The grid matches more than the values that it sends, so only the grid can test for equality. */
  readonly isMatchedByGrid?: boolean;
  /** A pattern covers the address alone, and a prefix length after it must match exactly. */
  readonly splitsPrefixLength?: boolean;
  /** All the values of a field that is declared as a string. */
  readonly values?: readonly string[];
  /** The values that it is known to have, where a grid may have others. */
  readonly usualValues?: readonly string[];
  /** The only address family that it holds. */
  readonly family?: 4 | 6;
  /** How a name is written, beside the field that holds its zone. */
  readonly nameForm?: 'relative' | 'full';
}

const ADDRESSES = 'ipv4address,ipv6address';
const LISTINGS = 'allrecords,allrpzrecords';
const ADDRESS_FIELDS = ['network', 'network_container', 'ip_address', 'start_addr', 'end_addr'];

export const SEARCH_RULES: readonly SearchRule[] = [
  { owners: 'record:host', fields: ['ipv4addr'], heldIn: ['ipv4addrs.ipv4addr'], isSortable: true },
  { owners: 'record:host', fields: ['ipv6addr'], heldIn: ['ipv6addrs.ipv6addr'], isSortable: true },
  { owners: 'record:host', fields: ['alias'], heldIn: ['aliases'] },
  // An IPv6 address may have a MAC too, which does not come with its host.
  { owners: 'record:host', fields: ['mac'], heldIn: ['ipv4addrs.mac'], isMatchedByGrid: true },
  { owners: 'search', fields: ['objtype'], isTypeOfRef: true, isSortable: true },
  { owners: `search,${LISTINGS}`, fields: ['objtype', 'type'], isMatchedByGrid: true },

  { owners: '*', fields: ['network'], splitsPrefixLength: true },
  { owners: '*', fields: ['ipv4addr'], family: 4 },
  { owners: '*', fields: ['ipv6addr'], family: 6 },
  {
    owners: 'network,networkcontainer,range,fixedaddress,ipv4address',
    fields: ADDRESS_FIELDS,
    family: 4,
  },
  { owners: 'ipv6*', fields: ADDRESS_FIELDS, family: 6 },

  { owners: ADDRESSES, fields: ['status'], values: ['USED', 'UNUSED'] },
  { owners: ADDRESSES, fields: ['usage'], values: ['DHCP', 'DNS'] },
  {
    owners: ADDRESSES,
    fields: ['types'],
    usualValues: [
      ...['A', 'AAAA', 'BROADCAST', 'BULKHOST', 'DHCP_RANGE', 'FA', 'HOST', 'LEASE', 'NETWORK'],
      ...['PTR', 'RESERVATION', 'RESERVED_RANGE', 'UNMANAGED'],
    ],
  },
  {
    owners: ADDRESSES,
    fields: ['lease_state'],
    values: [
      ...['ABANDONED', 'ACTIVE', 'BACKUP', 'DECLINED', 'EXPIRED'],
      ...['FREE', 'OFFERED', 'RELEASED', 'RESET', 'STATIC'],
    ],
  },

  { owners: 'record:*', fields: ['name'], nameForm: 'full' },
  { owners: LISTINGS, fields: ['name'], nameForm: 'relative' },
];

/** The field that holds the zone of a field with a `nameForm`. */
export const ZONE_FIELD = 'zone';

/** Search arguments that a grid takes together with these others and no more. */
export const EXCLUSIVE_TERMS: ReadonlyMap<string, readonly string[]> = new Map([
  ['contains_address', ['network_view']],
]);

/** Types whose rows can share a ref, as a host's addresses do, with the fields that tell them apart. */
export const ROW_KEY_FIELDS: ReadonlyMap<string, readonly string[]> = new Map([
  ['allrecords', ['address']],
]);
