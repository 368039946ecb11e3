import type { Context } from '../../context.js';
import { textOf, type JsonObject } from '../../json.js';
import { FAMILIES, IPV4, type Address } from '../../net/address.js';
import { cidrAround, formatCidr } from '../../net/cidr.js';
import { arpaNameOfAddress, domainsOf } from '../../net/dns-name.js';
import type { Index, Row } from '../../store/table.js';

export const ZONE_TYPES = ['zone_auth', 'zone_forward', 'zone_delegated', 'zone_stub', 'zone_rp'];

const byDomain: Index = (data) => [`${textOf(data.view)}|${textOf(data.display_domain)}`];
const byZone: Index = (data) => [`${textOf(data.view)}|${textOf(data.zone)}`];

export function zoneNamed(
  { store }: Context,
  type: string,
  view: string,
  domain: string,
): Row | undefined {
  return store.table(type).lookup(byDomain, `${view}|${domain}`)[0];
}

/** The nearest authoritative zone at or above a name. */
export function zoneAround(context: Context, view: string, name: string): Row | undefined {
  for (const domain of domainsOf(name)) {
    const zone = zoneNamed(context, 'zone_auth', view, domain);
    if (zone) return zone;
  }
  return undefined;
}

/** The name of an address's PTR record, which lies in a classless zone if one covers it. */
export function pointerName({ store }: Context, view: string, address: Address): string {
  for (let prefix = 31; address.family === IPV4 && prefix > 24; prefix--) {
    const fqdn = formatCidr(cidrAround(IPV4, address.value, prefix));
    const zone = store
      .table('zone_auth')
      .where('fqdn', fqdn)
      .find(({ data }) => data.view === view);
    if (zone) return `${String(address.value & 255n)}.${textOf(zone.data.display_domain)}`;
  }
  return arpaNameOfAddress(address);
}

export function recordsIn({ store }: Context, type: string, zone: JsonObject): readonly Row[] {
  return store.table(type).lookup(byZone, `${textOf(zone.view)}|${textOf(zone.display_domain)}`);
}

/** The types of record that the grid holds, apart from a host's addresses. */
export function recordTypes({ store }: Context, kind: 'dns' | 'rpz'): string[] {
  return store.types.filter(
    (type) =>
      type.startsWith('record:') &&
      type.startsWith('record:rpz:') === (kind === 'rpz') &&
      !FAMILIES.some((family) => family.hostAddress === type),
  );
}
