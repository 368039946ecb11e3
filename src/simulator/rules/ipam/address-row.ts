import type { Context } from '../../context.js';
import { entriesOf, objectOf, textOf, textsOf, type JsonObject } from '../../json.js';
import { formatAddress, IPV4, type Family } from '../../net/address.js';
import { holds } from '../../net/cidr.js';
import { computedRow } from '../../objects/rows.js';
import { refName } from '../../store/ref.js';
import { spanOf } from '../../store/row-span.js';
import type { Row } from '../../store/table.js';
import { hostOf } from '../dns/host-addresses.js';
import { networkViewKeyOf } from '../find-view.js';
import { holdersOf, isServed, occupies } from './address-use.js';
import { usableSpan } from './allocation.js';
import { rowsOn } from './find-network.js';

function kindOf(family: Family, { type, data }: Row): string {
  if (type === family.hostAddress) return 'HOST';
  if (type === family.fixedAddress) return data.match_client === 'RESERVED' ? 'RESERVATION' : 'FA';
  return type.replace('record:', '').toUpperCase();
}

function usageOf(family: Family, holder: Row): string[] {
  const isInDns = holder.type.startsWith('record:') && holder.data.view !== ' ';
  const isInDhcp = isServed(family, holder) || holder.type === 'lease';
  return [...(isInDns ? ['DNS'] : []), ...(isInDhcp ? ['DHCP'] : [])];
}

function nameOf({ data }: Row): string[] {
  return textsOf(data.host ?? data.ptrdname ?? data.client_hostname ?? data.name);
}

function unique(values: string[]): string[] {
  return [...new Set(values)];
}

/** The `ipv4address` or `ipv6address` object for one address of a network. */
export function addressRow(
  context: Context,
  family: Family,
  network: Row,
  value: bigint,
  order: number,
): Row {
  const address = formatAddress(family, value);
  const view = textOf(network.data.network_view);
  const all = holdersOf(context, family, view, address);
  const holders = all.filter(occupies);
  const owners = holders.map((it) => (it.type === family.hostAddress ? hostOf(context, it) : it));
  const range = rowsOn(context, family.range, view, textOf(network.data.network)).find((it) =>
    holds(spanOf(it), value),
  );
  const isBroadcast = value > usableSpan(family, network).last;
  const macs = unique(holders.flatMap(({ data }) => textsOf(data.mac ?? data.hardware)));
  const lease = all.find((it) => it.type === 'lease');
  const data: JsonObject = {
    ip_address: address,
    network: network.data.network,
    network_view: view,
    status: holders.length > 0 || isBroadcast ? 'USED' : 'UNUSED',
    is_conflict: macs.length > 1,
    conflict_types: macs.length > 1 ? ['MAC_ADDRESS'] : [],
    mac_address: macs[0] ?? '',
    duid: holders.flatMap(({ data: it }) => textsOf(it.duid ?? it.ipv6_duid))[0] ?? '',
    names: unique(holders.flatMap(nameOf)),
    objects: owners.map((owner) => owner.ref),
    types: unique([
      ...holders.map((holder) => kindOf(family, holder)),
      ...(range
        ? [range.data.server_association_type === 'NONE' ? 'RESERVED_RANGE' : 'DHCP_RANGE']
        : []),
      ...(isBroadcast ? ['BROADCAST'] : []),
    ]),
    usage: unique(holders.flatMap((holder) => usageOf(family, holder))),
    lease_state:
      lease?.data.binding_state ??
      (holders.some((it) => isServed(family, it)) ? 'FREE' : undefined),
    fingerprint: lease?.data.fingerprint,
    comment: owners[0]?.data.comment,
    extattrs: Object.fromEntries(
      entriesOf(objectOf(owners[0]?.data.extattrs)).map(([name, it]) => [
        name,
        { value: objectOf(it).value },
      ]),
    ),
  };
  const key = `..ipv${family === IPV4 ? 4 : 6}_address$${address}/${networkViewKeyOf(context, data)}`;
  return computedRow(family.address, order, { key, name: refName(address) }, data);
}
