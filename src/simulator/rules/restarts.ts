import type { Context, WapiFunction } from '../context.js';
import { epochSeconds, numberOf, show, textsOf, type JsonObject } from '../json.js';
import { rewriteRow } from '../objects/put-row.js';
import { createRow, deleteRows } from '../objects/rows.js';
import type { Row } from '../store/table.js';
import { requireMember } from './structs.js';

const PENDING = 'grid:servicerestart:request:changedobject';
/** A long run of writes without a restart must not make the list too large to read. */
const MOST_PENDING = 500;

export function notePendingChange(
  context: Context,
  action: string,
  row: Row,
  input: JsonObject,
): void {
  if (!context.rules(row.type).needsRestart) return;
  const { fqdn, start_addr, ipv4addr, ipv6addr, network, host_name, name } = row.data;
  const isBlock = row.type.includes('network');
  const { data } = createRow(context, PENDING, {
    action,
    changed_properties: Object.keys(input),
    changed_time: epochSeconds(),
    object_name: show(
      fqdn ?? host_name ?? start_addr ?? (isBlock ? network : (ipv4addr ?? ipv6addr ?? name)),
    ),
    object_type: row.type,
    user_name: context.user.name,
    _service: /^(zone_|view$)|:dns$/.test(row.type) ? 'DNS' : 'DHCP',
  });
  const { rows } = context.store.table(PENDING);
  if (rows.length <= MOST_PENDING) return;
  deleteRows(
    context,
    rows.filter((it) => numberOf(it.data._serial) <= numberOf(data._serial) - MOST_PENDING),
  );
}

function servicesOf(input: JsonObject): string[] {
  const named = textsOf(input.services ?? input.service_option ?? 'ALL');
  return ['DNS', 'DHCP'].filter((service) =>
    named.some((it) => it === 'ALL' || it.startsWith(service)),
  );
}

function reportStatus(context: Context, input: JsonObject): JsonObject {
  for (const service of servicesOf(input)) {
    const status =
      context.store.table(PENDING).where('_service', service).length > 0 ? 'YES' : 'NO';
    for (const row of [...context.store.table('restartservicestatus').rows]) {
      rewriteRow(context, row, { [`${service.toLowerCase()}_status`]: status });
    }
  }
  return {};
}

export const RESTART_FUNCTIONS: Readonly<Record<string, WapiFunction>> = {
  requestrestartservicestatus: { onObject: reportStatus },
  restartservices: {
    onObject(context, input) {
      for (const member of textsOf(input.members)) requireMember(context, member);
      for (const service of servicesOf(input)) {
        deleteRows(context, context.store.table(PENDING).where('_service', service));
      }
      return reportStatus(context, input);
    },
  },
};
