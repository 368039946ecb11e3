import type { Context } from '../../context.js';
import { textOf } from '../../json.js';
import { IPV4 } from '../../net/address.js';
import { holds, sizeOf } from '../../net/cidr.js';
import type { Row } from '../../store/table.js';
import type { TypeRules } from '../type-rules.js';
import { isServed, occupies } from './address-use.js';
import { usableSpan } from './allocation.js';
import { blocksIn, rowsOn, spanOf } from './find-network.js';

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

/** The figures of an IPv4 network, container or range. Shares are in thousandths. */
export const UTILIZATION: TypeRules['computed'] = {
  utilization,
  static_hosts: staticHosts,
  dynamic_hosts: dynamicHosts,
  total_hosts: totalHosts,
  dhcp_utilization: dhcpUtilization,
  dhcp_utilization_status(context, row) {
    const share = dhcpUtilization(context, row);
    if (share === 0) return 'LOW';
    if (share === 1000) return 'FULL';
    return share >= 950 ? 'HIGH' : 'NORMAL';
  },
};
