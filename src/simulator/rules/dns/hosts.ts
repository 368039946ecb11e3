import { isDeepStrictEqual } from 'node:util';
import { breaks, type Context, type RulesByType } from '../../context.js';
import { epochSeconds, objectsOf, textOf, textsOf, type JsonObject } from '../../json.js';
import { FAMILIES } from '../../net/address.js';
import { canonicalName, punycode, reverseLabels } from '../../net/dns-name.js';
import { conflictError, missingField } from '../../refusal.js';
import { refName } from '../../store/ref.js';
import type { Index, Row } from '../../store/table.js';
import { defaultView, networkViewKeyOf, placeInNetworkView, viewKeyOf } from '../find-view.js';
import { networkOf } from '../ipam/find-network.js';
import {
  addressRows,
  dropAddressRows,
  prepareAddresses,
  storeAddressRows,
} from './host-addresses.js';
import { checkAliasClash, duplicateRecord, placeRecord } from './place-record.js';

/** The view and the zone of a host that is not in DNS. */
const NOWHERE = ' ';

function entriesOfHost(data: JsonObject): JsonObject[] {
  return FAMILIES.flatMap((family) => objectsOf(data[family.hostField]));
}

function byAddressField(field: string): Index {
  return (data) => entriesOfHost(data).flatMap((entry) => textsOf(entry[field]));
}

function placeHost(context: Context, data: JsonObject, before?: Row): JsonObject {
  if (data.configure_for_dns === false) {
    const name = canonicalName('name', data.name);
    const network_view = placeInNetworkView(
      context,
      breaks(context, 'hostInNetworkView') ? {} : data,
    );
    return { ...data, name, dns_name: punycode(name), view: NOWHERE, zone: NOWHERE, network_view };
  }
  const hasView = data.view !== undefined && data.view !== NOWHERE;
  const view = hasView ? data.view : defaultView(context, placeInNetworkView(context, data));
  const placed = placeRecord(context, 'record:host', { ...data, view }, before);
  if (!before && data.network_view !== undefined && data.network_view !== placed.network_view) {
    throw conflictError(
      `View ${textOf(view)} is not in network view ${textOf(data.network_view)}.`,
    );
  }
  placed.aliases = textsOf(data.aliases).map((alias) =>
    canonicalName('aliases', alias.includes('.') ? alias : `${alias}.${textOf(placed.zone)}`),
  );
  checkAliasClash(context, 'record:host', placed, before);
  return placed;
}

function hostKey(context: Context, data: JsonObject): string {
  const root =
    data.view === NOWHERE
      ? `.non_DNS_host_root.${networkViewKeyOf(context, data)}`
      : viewKeyOf(context, data);
  return `${root}.${reverseLabels(punycode(textOf(data.name)))}`;
}

const ADDRESS_SOURCES = ['name', 'view', 'zone', 'network_view', 'ipv4addrs', 'ipv6addrs'];

export const HOST_RULES: RulesByType = {
  'record:host': {
    defaults: { configure_for_dns: true, rrset_order: 'cyclic' },
    required: ['name'],
    prepare(context, given, before) {
      if (entriesOfHost(given).length === 0) throw missingField('ipv4addrs');
      const data = placeHost(context, given, before);
      for (const family of FAMILIES)
        data[family.hostField] = prepareAddresses(context, family, data);
      data.creation_time ??= epochSeconds();
      return data;
    },
    identify: (context, data) => ({
      key: `dns.host$${hostKey(context, data)}`,
      name: refName(textOf(data.name), textOf(data.view)),
    }),
    duplicate: duplicateRecord,
    afterWrite(context, row, before) {
      const isSame = (field: string): boolean =>
        isDeepStrictEqual(before?.data[field], row.data[field]);
      if (!ADDRESS_SOURCES.every(isSame))
        storeAddressRows(context, row, hostKey(context, row.data));
    },
    afterDelete: dropAddressRows,
    inline: Object.fromEntries(
      FAMILIES.map((family) => [
        family.hostField,
        (context: Context, row: Row) => addressRows(context, family, row),
      ]),
    ),
    computed: { dns_aliases: (_context, { data }) => textsOf(data.aliases).map(punycode) },
    omitWhenEmpty: ['aliases', 'dns_aliases'],
    searchIndexes: {
      alias: (data) => textsOf(data.aliases),
      ...Object.fromEntries(
        ['ipv4addr', 'ipv6addr', 'mac', 'network'].map((field) => [field, byAddressField(field)]),
      ),
    },
    parent(context, data) {
      const entry = entriesOfHost(data).find((it) => it.use_for_ea_inheritance);
      return (
        entry && networkOf(context, { network: entry.network, network_view: data.network_view })
      );
    },
  },
};
