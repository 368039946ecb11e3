import { breaks, type Context, type RulesByType, type TypeRules } from '../../context.js';
import { objectOf, textOf, type JsonObject } from '../../json.js';
import { FAMILIES } from '../../net/address.js';
import { relativeName } from '../../net/dns-name.js';
import { fixedValue, type Term } from '../../objects/query.js';
import { computedRow } from '../../objects/rows.js';
import { rowsAfter } from '../../objects/search.js';
import { renderStandard } from '../../objects/selection.js';
import { keyOf, makeRef, refName } from '../../store/ref.js';
import type { Row } from '../../store/table.js';
import { defaultView } from '../find-view.js';
import { recordsIn, recordTypes, zoneNamed } from './find-zone.js';
import { addressRows, hostOf } from './host-addresses.js';
import { policyRuleName } from './policy-rules.js';

const KEY_PREFIX = 'dns.zone_search_index$';
/** Rows are ordered by their source's place in the listing, then by their own order there. */
const SOURCE_STRIDE = 2 ** 32;
/** The records that a zone is created with. They are no objects of their own. */
const AUTOMATIC = ['soa', 'ns'];

interface Listing {
  readonly type: string;
  readonly zoneType: string;
  readonly sourceTypes: (context: Context) => string[];
  readonly automatic: readonly string[];
}

function listedType(context: Context, listing: Listing, type: string): string {
  const known = context.api.innerSchema(listing.type).fields.get('type')?.enum_values;
  return type !== 'record:ns' && known?.includes(type) ? type : 'UNSUPPORTED';
}

function entryFor(context: Context, listing: Listing, source: Row, order: number): Row {
  const isHostAddress = source.data._host !== undefined;
  // A host gives a row for each of its addresses, all under one ref.
  const { id, data } = isHostAddress ? hostOf(context, source) : source;
  const name = relativeName(textOf(data.name), textOf(data.zone));
  const entry: JsonObject = {
    name,
    view: data.view,
    zone: data.zone,
    comment: data.comment ?? '',
    creator: data.creator ?? 'STATIC',
    disable: data.disable,
    ttl: data.use_ttl ? data.ttl : undefined,
    address: source.data.ipv4addr ?? source.data.ipv6addr,
    type: listedType(context, listing, source.type),
    rpz_rule: listing.zoneType === 'zone_rp' ? policyRuleName(source.type, data) : undefined,
    _source: { type: source.type, id: source.id },
  };
  return computedRow(
    listing.type,
    order,
    { key: KEY_PREFIX + keyOf(id), name: refName(name) },
    entry,
  );
}

function automaticEntry(
  context: Context,
  listing: Listing,
  zone: Row,
  kind: string,
  order: number,
): Row {
  const data = {
    name: '',
    view: zone.data.view,
    zone: zone.data.display_domain,
    comment: 'Auto-created by Add Zone',
    creator: breaks(context, 'ownRecordsMarked') ? 'STATIC' : 'SYSTEM',
    type: 'UNSUPPORTED',
  };
  return computedRow(
    listing.type,
    order,
    { key: `${KEY_PREFIX}${kind}:${keyOf(zone.id)}`, name: '' },
    data,
  );
}

/** A search that names a zone but no view is about the default view. */
function zonesFor(context: Context, listing: Listing, terms: readonly Term[]): readonly Row[] {
  const domain = fixedValue(terms, 'zone');
  if (domain === undefined) return context.store.table(listing.zoneType).rows;
  const zone = zoneNamed(
    context,
    listing.zoneType,
    fixedValue(terms, 'view') ?? defaultView(context),
    domain,
  );
  return zone ? [zone] : [];
}

function* list(
  context: Context,
  listing: Listing,
  terms: readonly Term[],
  after: number,
): Generator<Row> {
  let base = 0;
  const types = listing.sourceTypes(context);
  for (const zone of zonesFor(context, listing, terms)) {
    for (const [position, kind] of listing.automatic.entries()) {
      if (base + position > after)
        yield automaticEntry(context, listing, zone, kind, base + position);
    }
    for (const type of types) {
      base += SOURCE_STRIDE;
      for (const source of rowsAfter(recordsIn(context, type, zone.data), after - base)) {
        yield entryFor(context, listing, source, base + source.order);
      }
    }
    base += SOURCE_STRIDE;
  }
}

function byKey(context: Context, listing: Listing, key: string): Row | undefined {
  const inner = key.slice(KEY_PREFIX.length);
  const find = (type: string, sourceKey: string): Row | undefined =>
    context.store.table(type).byId(makeRef(type, { key: sourceKey }).id);
  const kind = listing.automatic.find((it) => inner.startsWith(`${it}:`));
  if (kind !== undefined) {
    const zone = find(listing.zoneType, inner.slice(kind.length + 1));
    return zone && automaticEntry(context, listing, zone, kind, 0);
  }
  const host = listing.zoneType === 'zone_auth' ? find('record:host', inner) : undefined;
  const [source] = host
    ? FAMILIES.flatMap((family) => addressRows(context, family, host))
    : listing.sourceTypes(context).flatMap((type) => find(type, inner) ?? []);
  return source && entryFor(context, listing, source, 0);
}

function listingRules(listing: Listing): TypeRules {
  return {
    requiredTerms: ['zone'],
    view: {
      list: (context, terms, after) => list(context, listing, terms, after),
      byKey: (context, key) => byKey(context, listing, key),
    },
    searchIndexes: {
      type: (data) => [
        textOf(data.type),
        'ALL',
        ...(textOf(data.type).startsWith('record:host') ? ['record:host'] : []),
      ],
    },
    computed: {
      record(context, { data }) {
        const { type, id } = objectOf(data._source);
        const source =
          data.type !== 'UNSUPPORTED' && context.store.table(textOf(type)).byId(textOf(id));
        return source ? renderStandard(context, source) : 'None';
      },
    },
  };
}

export const ZONE_LISTING_RULES: RulesByType = {
  allrecords: listingRules({
    type: 'allrecords',
    zoneType: 'zone_auth',
    automatic: AUTOMATIC,
    sourceTypes: (context) => [
      ...FAMILIES.map((family) => family.hostAddress),
      ...recordTypes(context, 'dns').filter((type) => type !== 'record:host'),
    ],
  }),
  allrpzrecords: listingRules({
    type: 'allrpzrecords',
    zoneType: 'zone_rp',
    automatic: [],
    sourceTypes: (context) => recordTypes(context, 'rpz'),
  }),
};
