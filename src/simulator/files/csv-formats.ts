import type { Context } from '../context.js';
import {
  entriesOf,
  listOf,
  objectOf,
  objectsOf,
  own,
  show,
  textOf,
  type Json,
  type JsonObject,
} from '../json.js';
import { FAMILIES, formatAddress, IPV4, parseAddress, type Family } from '../net/address.js';
import { parseCidr } from '../net/cidr.js';
import { findDefinition, hasFlag } from '../objects/attributes.js';
import { fromText, isScalar, parseFlag } from '../objects/scalars.js';
import { invalidValue, unknownField } from '../refusal.js';

/** How one object type is written in the grid's CSV files. */
export interface CsvFormat {
  /** What its lines begin with. */
  readonly name: string;
  readonly type: string;
  /** Column to field, for the columns that tell which object a line is about. */
  readonly keys: Readonly<Record<string, string>>;
  readonly others: Readonly<Record<string, string>>;
}

export type Cells = Record<string, string>;

const COMMON = { comment: 'comment', disabled: 'disable' };
const IN_VIEW = { fqdn: 'name', view: 'view' };
const RECORD = { ...COMMON, ttl: 'ttl' };
const NETWORK = { address: 'network', netmask: 'network', network_view: 'network_view' };

export const CSV_FORMATS: readonly CsvFormat[] = [
  {
    name: 'hostrecord',
    type: 'record:host',
    keys: IN_VIEW,
    others: {
      ...RECORD,
      addresses: 'ipv4addrs',
      ipv6_addresses: 'ipv6addrs',
      aliases: 'aliases',
      configure_for_dns: 'configure_for_dns',
    },
  },
  { name: 'arecord', type: 'record:a', keys: { ...IN_VIEW, address: 'ipv4addr' }, others: RECORD },
  {
    name: 'aaaarecord',
    type: 'record:aaaa',
    keys: { ...IN_VIEW, address: 'ipv6addr' },
    others: RECORD,
  },
  {
    name: 'cnamerecord',
    type: 'record:cname',
    keys: IN_VIEW,
    others: { ...RECORD, canonical_name: 'canonical' },
  },
  {
    name: 'mxrecord',
    type: 'record:mx',
    keys: { ...IN_VIEW, mx: 'mail_exchanger', priority: 'preference' },
    others: RECORD,
  },
  { name: 'txtrecord', type: 'record:txt', keys: { ...IN_VIEW, text: 'text' }, others: RECORD },
  {
    name: 'ptrrecord',
    type: 'record:ptr',
    keys: { ...IN_VIEW, dname: 'ptrdname', address: 'ipv4addr' },
    others: RECORD,
  },
  {
    name: 'authzone',
    type: 'zone_auth',
    keys: { fqdn: 'fqdn', view: 'view', zone_format: 'zone_format' },
    others: COMMON,
  },
  { name: 'network', type: 'network', keys: NETWORK, others: COMMON },
  {
    name: 'networkcontainer',
    type: 'networkcontainer',
    keys: NETWORK,
    others: { comment: 'comment' },
  },
  {
    name: 'dhcprange',
    type: 'range',
    keys: { start_address: 'start_addr', end_address: 'end_addr', network_view: 'network_view' },
    others: COMMON,
  },
  {
    name: 'fixedaddress',
    type: 'fixedaddress',
    keys: { ip_address: 'ipv4addr', network_view: 'network_view' },
    others: { ...COMMON, mac_address: 'mac', name: 'name' },
  },
];

export const SEPARATORS: Readonly<Record<string, string>> = {
  COMMA: ',',
  SEMICOLON: ';',
  SPACE: ' ',
  TAB: '\t',
};

const HOST_ADDRESS_COLUMNS = { configure_for_dhcp: 'configure_for_dhcp', mac_address: 'mac' };

const ATTRIBUTE = 'EA-';

function cellOf(data: JsonObject, column: string, field: string): string {
  const family = FAMILIES.find((it) => it.hostField === field);
  if (family)
    return objectsOf(data[field])
      .map((entry) => textOf(entry[family.field]))
      .join();
  const cidr = field === 'network' ? parseCidr(textOf(data.network)) : undefined;
  if (cidr)
    return formatAddress(
      IPV4,
      column === 'address' ? cidr.first : 2n ** 32n - 1n - (cidr.last - cidr.first),
    );
  if (typeof data[field] === 'boolean') return data[field] ? 'True' : 'False';
  return listOf(data[field]).map(show).join();
}

export function toCells(format: CsvFormat, data: JsonObject): Cells {
  const columns = Object.entries({ ...format.keys, ...format.others });
  return Object.fromEntries([
    ...columns.map(([column, field]) => [column, cellOf(data, column, field)] as const),
    ...entriesOf(objectOf(data.extattrs)).map(
      ([name, it]) => [ATTRIBUTE + name, listOf(objectOf(it).value).map(show).join()] as const,
    ),
  ]);
}

function prefixLength(netmask = ''): string {
  if (/^\d+$/.test(netmask)) return netmask;
  const bits = parseAddress(netmask)?.value.toString(2) ?? '';
  if (!/^1+0*$/.test(bits)) throw invalidValue('netmask', netmask, 'Invalid netmask');
  return String(bits.lastIndexOf('1') + 1);
}

/** A host's line also holds the DHCP settings of its IPv4 address. */
function addressEntries({ api }: Context, family: Family, list: string, cells: Cells): Json {
  const { fields } = api.innerSchema(family.hostAddress);
  const settings = Object.entries(family === IPV4 ? HOST_ADDRESS_COLUMNS : {}).flatMap(
    ([column, name]) => {
      const text = own(cells, column);
      return text ? [[name, fromText(fields.get(name), text)] as const] : [];
    },
  );
  return list
    .split(',')
    .map((address) => ({ ...Object.fromEntries(settings), [family.field]: address.trim() }));
}

/** The WAPI fields that a line sets. An empty cell sets nothing. */
export function fromCells(context: Context, format: CsvFormat, cells: Cells): JsonObject {
  const { fields } = context.api.schema(format.type);
  const columns = new Map(Object.entries({ ...format.keys, ...format.others }));
  const isHost = format.type === 'record:host';
  const data: JsonObject = {};
  for (const [column, text] of Object.entries(cells)) {
    // Whether an attribute is inherited follows here from whether the line gives it a value.
    if (text === '' || column.startsWith('EAInherited-')) continue;
    if (isHost && own(HOST_ADDRESS_COLUMNS, column) !== undefined) continue;
    if (column.startsWith(ATTRIBUTE)) {
      const name = column.slice(ATTRIBUTE.length);
      const definition = findDefinition(context, name);
      const read = (it: string): string | number =>
        definition?.type === 'INTEGER' ? Number(it) : it;
      const value = hasFlag(definition, 'V') ? text.split(',').map(read) : read(text);
      data.extattrs = { ...objectOf(data.extattrs), [name]: { value } };
      continue;
    }
    if (isHost && column === 'enable_discovery') {
      const isOn = parseFlag(text);
      data.disable_discovery = isOn === undefined ? text : !isOn;
      continue;
    }
    // Most other columns, such as ns_group, have the name of their field.
    const field = fields.get(columns.get(column) ?? column);
    if (!field || !(columns.has(column) || isScalar(field))) throw unknownField(column);
    const family = FAMILIES.find((it) => it.hostField === field.name);
    if (family) data[field.name] = addressEntries(context, family, text, cells);
    else if (field.name === 'network')
      data.network = `${cells.address ?? ''}/${prefixLength(cells.netmask)}`;
    else data[field.name] = field.is_array ? text.split(',') : fromText(field, text);
    if (field.overridden_by !== undefined) data[field.overridden_by] = true;
  }
  return data;
}
