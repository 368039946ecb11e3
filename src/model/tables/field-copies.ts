import { wordsOf } from './rows.js';

export interface FieldCopies {
  /** As in `WAPI_HIDDEN_FIELDS`. */
  readonly originals: readonly string[];
  readonly copies: readonly string[];
}

function copied(originals: string, copies: string): FieldCopies {
  return { originals: wordsOf(originals), copies: wordsOf(copies) };
}

/**
 * Fields that show, or search by, the value of another field. Hiding an original hides its copies,
 * or else a caller could read the value in a listing, or guess at it with a filter.
 */
export const FIELD_COPIES: readonly FieldCopies[] = [
  copied('comment', 'search.search_string'),
  copied('extattrs', 'search.extattrs'),
  copied('record:*.comment', 'allrecords.comment allrpzrecords.comment'),
  copied('record:*.comment *fixedaddress.comment', 'ipv4address.comment ipv6address.comment'),
  copied('record:*.extattrs *fixedaddress.extattrs', 'ipv4address.extattrs ipv6address.extattrs'),
  copied('record:*.ttl', 'allrecords.ttl allrpzrecords.ttl'),
  copied('record:*.ddns_principal', 'allrecords.ddns_principal'),
  copied('record:host.aliases', 'record:host.alias record:host.dns_aliases'),
  copied('record:host.aliases record:*.name', 'search.fqdn search.search_string'),
  copied('record:*.name', 'allrecords.name ipv4address.names ipv6address.names'),
  copied('record:host.name', 'record:host_*.host'),
  copied('lease.client_hostname', 'ipv4address.names ipv6address.names search.search_string'),
  copied('lease.username', 'ipv4address.username'),
  copied('lease.fingerprint', 'ipv4address.fingerprint ipv6address.fingerprint'),
  copied('record:host.ipv4addrs record:host_ipv4addr.ipv4addr', 'record:host.ipv4addr'),
  copied('record:host.ipv6addrs record:host_ipv6addr.ipv6addr', 'record:host.ipv6addr'),
  copied('record:host.ipv4addr record:host.ipv6addr', 'allrecords.address search.address'),
  copied('record:a.ipv4addr record:aaaa.ipv6addr', 'allrecords.address search.address'),
  copied('record:host.ipv4addrs record:host_*.mac', 'record:host.mac'),
  copied(
    'record:host_*.mac fixedaddress.mac lease.hardware',
    'ipv4address.mac_address search.mac_address search.search_string',
  ),
  copied(
    'record:host_*.duid ipv6fixedaddress.duid lease.ipv6_duid',
    'ipv6address.duid search.duid',
  ),
  copied('network.members', 'network.member'),
  copied('namedacl.access_list', 'namedacl.exploded_access_list'),
];
