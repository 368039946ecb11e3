import type { Context, RulesByType, TypeRules } from '../../context.js';
import { numberOf, objectsOf, show, textOf, type JsonObject } from '../../json.js';
import {
  canonicalMac,
  FAMILIES,
  formatAddress,
  IPV4,
  requireAddress,
  type Family,
} from '../../net/address.js';
import { dropRow, rewriteRow } from '../../objects/put-row.js';
import { createRow, deleteRow, updateRow } from '../../objects/rows.js';
import { conflictError, missingMember, notFoundError } from '../../refusal.js';
import { refName } from '../../store/ref.js';
import type { Index, Row } from '../../store/table.js';
import { checkNotServed } from '../ipam/address-use.js';
import { readOptions } from '../ipam/dhcp-options.js';
import { networkAround } from '../ipam/find-network.js';

// A host's own lists are the truth. The rows here mirror them, so that addresses can be searched,
// paged and referred to; a write to such a row is a write to its host.

const byHost: Index = (data) => [show(data._host)];
const bySerial: Index = (data) => [show(data._serial)];

export function addressRows({ store }: Context, family: Family, host: Row): readonly Row[] {
  const rows = store.table(family.hostAddress).lookup(byHost, show(host.data._serial));
  if (rows.length === 0) return rows;
  return rows.toSorted((a, b) => numberOf(a.data._position) - numberOf(b.data._position));
}

export function hostOf({ store }: Context, address: Row): Row {
  const [host] = store.table('record:host').lookup(bySerial, show(address.data._host));
  if (!host) throw notFoundError(`Reference ${address.ref} not found`);
  return host;
}

function prepareAddress(
  context: Context,
  family: Family,
  host: JsonObject,
  entry: JsonObject,
): JsonObject {
  const { field } = family;
  if (entry[field] === undefined) throw missingMember(field);
  const value = requireAddress(family, field, entry[field]);
  const address = formatAddress(family, value);
  const view = textOf(host.network_view);
  const network = networkAround(context, family, view, value)?.data.network;
  const mac = entry.mac ? canonicalMac('mac', entry.mac) : undefined;
  const client = family === IPV4 ? 'mac' : 'duid';
  const isServed = entry.configure_for_dhcp ?? (Boolean(entry[client]) && network !== undefined);
  if (isServed) {
    if (!entry[client] && !mac) throw missingMember(client);
    if (network === undefined)
      throw conflictError(`Cannot find the parent network for the host address ${address}.`);
    checkNotServed(context, family, view, address, (holder) => holder.data._host === host._serial);
  }
  return { ...entry, [field]: address, mac, network, configure_for_dhcp: isServed };
}

export function prepareAddresses(context: Context, family: Family, host: JsonObject): JsonObject[] {
  const entries = objectsOf(host[family.hostField]).map((entry) =>
    prepareAddress(context, family, host, entry),
  );
  if (new Set(entries.map((entry) => entry[family.field])).size < entries.length) {
    throw conflictError(`The host '${textOf(host.name)}' has the same address twice.`);
  }
  return entries;
}

export function storeAddressRows(context: Context, host: Row, hostKey: string): void {
  const { name, view, zone, network_view, _serial } = host.data;
  const shared = { host: name, view, zone, network_view, _host: _serial, _hostKey: hostKey };
  for (const family of FAMILIES) {
    const rows = new Map(
      addressRows(context, family, host).map((row) => [row.data[family.field], row]),
    );
    objectsOf(host.data[family.hostField]).forEach((entry, position) => {
      const data = { ...entry, ...shared, _position: position };
      const row = rows.get(entry[family.field]);
      rows.delete(entry[family.field]);
      if (!row) createRow(context, family.hostAddress, data);
      else {
        const cleared = Object.fromEntries(Object.keys(row.data).map((key) => [key, undefined]));
        rewriteRow(context, row, { ...cleared, ...data, _serial: row.data._serial });
      }
    });
    for (const row of rows.values()) dropRow(context, row);
  }
}

export function dropAddressRows(context: Context, host: Row): void {
  for (const row of FAMILIES.flatMap((family) => addressRows(context, family, host)))
    dropRow(context, row);
}

function hostAddressRules(family: Family): TypeRules {
  const { field, hostField } = family;
  return {
    identify: (_context, data) => ({
      key: `dns.host_address$${textOf(data._hostKey)}.${textOf(data[field])}.`,
      name: refName(textOf(data[field]), textOf(data.host), textOf(data.view)),
    }),
    computed: { options: readOptions },
    update(context, row, changes) {
      const host = hostOf(context, row);
      const position = numberOf(row.data._position);
      const entries = objectsOf(host.data[hostField]).map((entry, at) =>
        at === position ? { ...entry, ...changes } : entry,
      );
      return (
        addressRows(context, family, updateRow(context, host, { [hostField]: entries }))[
          position
        ] ?? row
      );
    },
    remove(context, row) {
      const host = hostOf(context, row);
      if (FAMILIES.flatMap((it) => objectsOf(host.data[it.hostField])).length === 1) {
        deleteRow(context, host);
        return;
      }
      const others = objectsOf(host.data[hostField]).filter(
        (entry) => entry[field] !== row.data[field],
      );
      rewriteRow(context, host, { [hostField]: others });
    },
  };
}

export const HOST_ADDRESS_RULES: RulesByType = Object.fromEntries(
  FAMILIES.map((family) => [family.hostAddress, hostAddressRules(family)]),
);
