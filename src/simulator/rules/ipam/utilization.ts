import type { Context, RulesByType, TypeRules } from '../../context.js';
import { textOf } from '../../json.js';
import { IPV4 } from '../../net/address.js';
import { holds, sizeOf } from '../../net/cidr.js';
import { fixedValue } from '../../objects/query.js';
import { computedRow } from '../../objects/rows.js';
import { looksLikeRef } from '../../store/ref.js';
import { spanOf } from '../../store/row-span.js';
import type { Row } from '../../store/table.js';
import { isServed, occupies } from './address-use.js';
import { usableSpan } from './allocation.js';
import { blocksIn, rowsOn } from './find-network.js';

function within(context: Context, type: string, row: Row): readonly Row[] {
  const rows = rowsOn(context, type, textOf(row.data.network_view), textOf(row.data.network));
  return row.type === IPV4.range ? rows.filter((it) => holds(spanOf(row), spanOf(it).first)) : rows;
}

function addressesIn(rows: readonly Row[]): number {
  return rows.reduce((sum, row) => sum + sizeOf(spanOf(row)), 0);
}

function perMille(part: number, whole: number): number {
  return whole === 0 ? 0 : Math.min(1000, Math.round((1000 * part) / whole));
}

function staticHosts(context: Context, row: Row): number {
  const holders = [IPV4.fixedAddress, IPV4.hostAddress].flatMap((type) =>
    within(context, type, row),
  );
  return holders.filter((holder) => isServed(IPV4, holder)).length;
}

function dynamicHosts(context: Context, row: Row): number {
  return within(context, 'lease', row).filter(occupies).length;
}

function totalHosts(context: Context, row: Row): number {
  if (row.type === IPV4.range) return sizeOf(spanOf(row));
  return addressesIn(within(context, IPV4.range, row)) + staticHosts(context, row);
}

function dhcpUtilization(context: Context, row: Row): number {
  return perMille(staticHosts(context, row) + dynamicHosts(context, row), totalHosts(context, row));
}

function utilization(context: Context, row: Row): number {
  if (row.type === IPV4.container) {
    const blocks = blocksIn(context, IPV4, textOf(row.data.network_view), textOf(row.data.network));
    return perMille(addressesIn(blocks), sizeOf(spanOf(row)));
  }
  const singles =
    within(context, IPV4.hostAddress, row).length + within(context, IPV4.fixedAddress, row).length;
  return perMille(
    singles + addressesIn(within(context, IPV4.range, row)),
    sizeOf(usableSpan(IPV4, row)),
  );
}

type Figure = (context: Context, row: Row) => number;

/** A grid works these out every 15 minutes, so a read may give what an earlier one gave. */
function aging(figure: Figure): Figure {
  const given = new WeakMap<Row, { value: number; at: number }>();
  return (context, row) => {
    const { utilizationAgeMs } = context.behaviour;
    if (utilizationAgeMs === 0) return figure(context, row);
    let last = given.get(row);
    if (!last || Date.now() - last.at >= utilizationAgeMs) {
      given.set(row, (last = { value: figure(context, row), at: Date.now() }));
    }
    return last.value;
  };
}

const agedDhcpUtilization = aging(dhcpUtilization);

/** The figures of an IPv4 network, container or range. Shares are in thousandths. */
export const UTILIZATION = {
  utilization: aging(utilization),
  static_hosts: staticHosts,
  dynamic_hosts: dynamicHosts,
  total_hosts: totalHosts,
  dhcp_utilization: agedDhcpUtilization,
  dhcp_utilization_status(context: Context, row: Row): string {
    const share = agedDhcpUtilization(context, row);
    if (share === 0) return 'LOW';
    if (share === 1000) return 'FULL';
    return share >= 950 ? 'HIGH' : 'NORMAL';
  },
};

/** A type whose rows give the figures of the objects of other types. */
function statisticsRules(type: string, sourceTypes: readonly string[], term: string): TypeRules {
  const rowFor = (context: Context, source: Row, order: number): Row => {
    const { network, network_view, netmask: cidr } = source.data;
    const figures = Object.entries(UTILIZATION).map(
      ([name, read]) => [name, read(context, source)] as const,
    );
    const data = {
      ...Object.fromEntries(figures),
      network,
      network_view,
      cidr,
      _source: source.ref,
    };
    const identity = { key: `..statistics$${source.ref}`, name: source.ref.replace(/^[^:]*:/, '') };
    return computedRow(type, order, identity, data);
  };
  return {
    requiredTerms: [term],
    searchIndexes: { statistics_object: (data) => [textOf(data._source)] },
    view: {
      *list(context, terms, after) {
        const named = fixedValue(terms, term);
        const sources = sourceTypes.flatMap((it) => context.store.table(it).rows);
        for (const [order, source] of sources.entries()) {
          const isNamed = named === undefined || [source.ref, source.data.network].includes(named);
          if (order > after && isNamed) yield rowFor(context, source, order);
        }
      },
      byKey(context, key) {
        const ref = key.slice(key.indexOf('$') + 1);
        const source = looksLikeRef(ref) ? context.store.find(ref) : undefined;
        return source && sourceTypes.includes(source.type) ? rowFor(context, source, 0) : undefined;
      },
    },
  };
}

export const STATISTICS_RULES: RulesByType = {
  'dhcp:statistics': statisticsRules(
    'dhcp:statistics',
    [IPV4.network, IPV4.range],
    'statistics_object',
  ),
  'ipam:statistics': statisticsRules('ipam:statistics', [IPV4.network, IPV4.container], 'network'),
};
