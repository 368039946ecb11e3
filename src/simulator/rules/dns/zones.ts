import { breaks, type Context, type RulesByType, type TypeRules } from '../../context.js';
import { listOf, textOf, type JsonObject } from '../../json.js';
import { formatAddress, IPV4, IPV6 } from '../../net/address.js';
import { formatCidr, requireCidr } from '../../net/cidr.js';
import {
  arpaName,
  bitsPerLabel,
  canonicalName,
  parseArpaName,
  punycode,
  reverseLabels,
} from '../../net/dns-name.js';
import { rewriteRow } from '../../objects/put-row.js';
import { deleteRows, updateRow } from '../../objects/rows.js';
import { conflictError, invalidValue, missingField } from '../../refusal.js';
import { refName } from '../../store/ref.js';
import type { Row } from '../../store/table.js';
import { noParent, placeInView, viewKeyOf } from '../find-view.js';
import { recordsIn, recordTypes, ZONE_TYPES, zoneAround, zoneNamed } from './find-zone.js';

/** A reverse zone's `fqdn` is its network, and `display_domain` the name that DNS knows it by. */
function reverseNames(data: JsonObject): JsonObject {
  const family = data.zone_format === 'IPV4' ? IPV4 : IPV6;
  const named = parseArpaName(textOf(data.fqdn));
  const cidr = named?.family === family ? named : requireCidr(family, 'fqdn', data.fqdn);
  const names = { fqdn: formatCidr(cidr), address: formatAddress(family, cidr.first) };
  if (cidr.prefix % bitsPerLabel(family) === 0) return { ...names, display_domain: arpaName(cidr) };
  if (family === IPV6 || cidr.prefix < 24) {
    throw invalidValue('fqdn', data.fqdn, 'The prefix length does not fit a reverse zone');
  }
  const label = canonicalName(
    'prefix',
    data.prefix ?? `${String(cidr.first & 255n)}/${cidr.prefix}`,
  );
  return { ...names, display_domain: `${label}.${arpaName(cidr)}` };
}

function forwardNames({ fqdn: given }: JsonObject): JsonObject {
  const fqdn = given === '.' ? given : canonicalName('fqdn', given);
  if (fqdn.includes('/') || parseArpaName(fqdn)) {
    throw invalidValue('fqdn', given, 'A reverse zone needs zone_format IPV4 or IPV6');
  }
  return { fqdn, display_domain: fqdn };
}

function parentZone(context: Context, data: JsonObject): Row | undefined {
  const domain = textOf(data.display_domain);
  if (!domain.includes('.')) return undefined;
  return zoneAround(context, textOf(data.view), domain.slice(domain.indexOf('.') + 1));
}

function prepareZone(context: Context, given: JsonObject, before?: Row): JsonObject {
  const isReverse = given.zone_format === 'IPV4' || given.zone_format === 'IPV6';
  const names = isReverse ? reverseNames(given) : forwardNames(given);
  const data = { ...given, ...names, ...placeInView(context, given) };
  const domain = textOf(names.display_domain);
  const holders = ZONE_TYPES.map((type) => zoneNamed(context, type, data.view, domain));
  if (holders.some((holder) => holder && holder !== before)) {
    throw conflictError(
      `Duplicate object '${textOf(names.fqdn)}' of type zone exists in the database.`,
    );
  }
  return { ...data, dns_fqdn: punycode(textOf(names.fqdn)) };
}

function contentsOf(context: Context, zone: Row): Row[] {
  const types = recordTypes(context, zone.type === 'zone_rp' ? 'rpz' : 'dns');
  return types.flatMap((type) => recordsIn(context, type, zone.data));
}

/** A new zone takes over the records of its parent that lie below it; a moved one takes its own. */
function gatherRecords(context: Context, zone: Row, before?: Row): void {
  const { view, network_view, display_domain: domain } = zone.data;
  if (before) {
    if (before.id === zone.id) return;
    for (const record of contentsOf(context, before)) {
      const name = textOf(record.data.name).slice(0, -textOf(before.data.display_domain).length);
      rewriteRow(context, record, {
        view,
        network_view,
        zone: domain,
        name: name + textOf(domain),
      });
    }
    return;
  }
  const parent = zone.type === 'zone_auth' ? parentZone(context, zone.data) : undefined;
  for (const record of parent ? contentsOf(context, parent) : []) {
    const isBelow = `.${textOf(record.data.name)}`.endsWith(`.${textOf(domain)}`);
    if (isBelow && record.type !== 'record:ns') updateRow(context, record, {});
  }
}

function deleteContents(context: Context, zone: Row): void {
  const subzones = ZONE_TYPES.filter((type) => type !== 'zone_rp').flatMap((type) =>
    context.store.table(type).rows.filter(({ data }) => parentZone(context, data) === zone),
  );
  deleteRows(context, contentsOf(context, zone));
  if (!breaks(context, 'zoneTakesSubzones')) deleteRows(context, subzones);
}

const GRID_TIMERS = {
  soa_default_ttl: 'default_ttl',
  soa_expire: 'expire_after',
  soa_negative_ttl: 'negative_ttl',
  soa_refresh: 'refresh_timer',
  soa_retry: 'retry_timer',
};

const zone: TypeRules = {
  defaults: { zone_format: 'FORWARD' },
  required: ['fqdn'],
  needsRestart: true,
  prepare: prepareZone,
  identify: (context, data) => ({
    key: `dns.zone$${viewKeyOf(context, data)}.${reverseLabels(punycode(textOf(data.display_domain)))}`,
    name: refName(textOf(data.fqdn), textOf(data.view)),
  }),
  computed: {
    parent: (context, { data }) => textOf(parentZone(context, data)?.data.display_domain),
  },
};

const zoneWithRecords: TypeRules = {
  ...zone,
  defaults: { ...zone.defaults, soa_serial_number: 1 },
  afterWrite: gatherRecords,
  beforeDelete: deleteContents,
  computed: {
    ...zone.computed,
    primary_type: (_context, { data }) => {
      if (listOf(data.grid_primary).length > 0) return 'Grid';
      return listOf(data.external_primaries).length > 0 ? 'External' : 'None';
    },
    ...Object.fromEntries(
      Object.entries(GRID_TIMERS).map(([field, gridField]) => [
        field,
        // A value that was stored still shows when its flag is off, though it is not in force.
        ({ store }: Context, { data }: Row) =>
          data[field] ?? store.table('grid:dns').rows[0]?.data[gridField],
      ]),
    ),
  },
};

/** A zone that only points at servers needs them, either listed or as a named group. */
function zoneWithServers(servers: string, group: string, needsParent = false): TypeRules {
  return {
    ...zone,
    prepare(context, given, before) {
      if (listOf(given[servers]).length === 0 && !given[group]) throw missingField(servers);
      const data = prepareZone(context, given, before);
      if (needsParent && !parentZone(context, data)) throw noParent();
      return data;
    },
  };
}

export const ZONE_RULES: RulesByType = {
  zone_auth: zoneWithRecords,
  zone_rp: {
    ...zoneWithRecords,
    defaults: {
      ...zoneWithRecords.defaults,
      rpz_policy: 'GIVEN',
      rpz_severity: 'MAJOR',
      rpz_type: 'LOCAL',
    },
    prepare(context, data, before) {
      if (data.rpz_policy === 'SUBSTITUTE' && !data.substitute_name)
        throw missingField('substitute_name');
      return prepareZone(context, data, before);
    },
  },
  zone_forward: zoneWithServers('forward_to', 'external_ns_group'),
  zone_stub: zoneWithServers('stub_from', 'external_ns_group'),
  zone_delegated: zoneWithServers('delegate_to', 'ns_group', true),
};
