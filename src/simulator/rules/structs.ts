import type { Context } from '../context.js';
import { entriesOf, own, show, textOf, type JsonObject } from '../json.js';
import { canonicalAddress, IPV4, parseAddress } from '../net/address.js';
import { parseCidr } from '../net/cidr.js';
import {
  dataError,
  invalidValue,
  missingMember,
  notFoundError,
  protoError,
  unknownField,
} from '../refusal.js';
import { zoneNamed } from './dns/find-zone.js';
import { defaultView } from './find-view.js';

type Completion = (context: Context, struct: JsonObject) => JsonObject;

const OPTION_NUMBERS: Readonly<Record<string, number>> = {
  'subnet-mask': 1,
  'time-offset': 2,
  routers: 3,
  'domain-name-servers': 6,
  'host-name': 12,
  'domain-name': 15,
  'broadcast-address': 28,
  'ntp-servers': 42,
  'vendor-encapsulated-options': 43,
  'netbios-name-servers': 44,
  'dhcp-lease-time': 51,
  'vendor-class-identifier': 60,
  'tftp-server-name': 66,
  'bootfile-name': 67,
  'domain-search': 119,
  'dhcp6.name-servers': 23,
  'dhcp6.domain-search': 24,
};
const OPTIONS_WITH_FLAG = [
  'routers',
  'router-templates',
  'domain-name-servers',
  'domain-name',
  'broadcast-address',
  'broadcast-address-offset',
  'dhcp-lease-time',
  'dhcp6.name-servers',
];

function needs(struct: JsonObject, ...members: string[]): void {
  const missing = members.find((member) => struct[member] === undefined);
  if (missing !== undefined) throw missingMember(missing);
}

/** The schema lists the members of several struct types in one body; each type takes only its own. */
function takesOnly(struct: JsonObject, members: RegExp): void {
  const [stray] =
    entriesOf(struct).find(([name]) => name !== '_struct' && !members.test(name)) ?? [];
  if (stray !== undefined) throw unknownField(stray);
}

function dhcpOption(_context: Context, option: JsonObject): JsonObject {
  needs(option, 'value', option.name === undefined ? 'num' : 'name');
  const name =
    option.name ?? Object.keys(OPTION_NUMBERS).find((it) => OPTION_NUMBERS[it] === option.num);
  const takesFlag = OPTIONS_WITH_FLAG.includes(textOf(name));
  if (!takesFlag && option.use_option !== undefined) {
    throw protoError(`Option ${show(name ?? option.num)} can not have a use_option flag`);
  }
  return {
    name,
    num: option.num ?? own(OPTION_NUMBERS, textOf(name)),
    use_option: takesFlag ? (option.use_option ?? true) : undefined,
    value: option.value,
    vendor_class: option.vendor_class ?? (textOf(name).startsWith('dhcp6.') ? 'DHCPv6' : 'DHCP'),
  };
}

export function requireMember({ store }: Context, name: string, address = ''): JsonObject {
  const members = store.table('member:dns').rows.map(({ data }) => data);
  const member = members.find((it) =>
    name === '' ? it.ipv4addr === address : it.host_name === name,
  );
  if (!member) throw notFoundError(`Member ${name || address} not found`);
  return member;
}

function memberServer(defaults: JsonObject): Completion {
  return (context, server) => {
    needs(server, 'name');
    requireMember(context, textOf(server.name));
    return { ...defaults, ...server };
  };
}

const COMPLETIONS: Readonly<Record<string, Completion>> = {
  dhcpoption: dhcpOption,
  dhcpmember(context, { name, ipv4addr }) {
    const member = requireMember(context, textOf(name), textOf(ipv4addr));
    return {
      _struct: 'dhcpmember',
      ipv4addr: member.ipv4addr,
      ipv6addr: member.ipv6addr ?? null,
      name: member.host_name,
    };
  },
  msdhcpserver(_context, server) {
    takesOnly(server, /^ipv4addr$/);
    return { ...server, ipv4addr: canonicalAddress(IPV4, 'ipv4addr', server.ipv4addr) };
  },
  memberserver: memberServer({ stealth: false }),
  forwardingmemberserver: memberServer({
    forward_to: [],
    forwarders_only: false,
    use_override_forwarders: false,
  }),
  extserver(_context, server) {
    needs(server, 'address', 'name');
    if (!parseAddress(textOf(server.address)))
      throw invalidValue('address', server.address, 'Invalid IP address');
    return server;
  },
  zonenameserver(_context, server) {
    needs(server, 'address');
    return { auto_create_ptr: true, ...server };
  },
  addressac(_context, entry) {
    takesOnly(entry, /^(address|permission)$/);
    needs(entry, 'address');
    const address = textOf(entry.address);
    if (address !== 'Any' && !parseAddress(address) && !parseCidr(address)) {
      throw invalidValue('address', address, 'Must be Any, an address or a network');
    }
    return { permission: 'ALLOW', ...entry };
  },
  tsigac(_context, entry) {
    takesOnly(entry, /tsig_key/);
    if (entry.tsig_key_name === undefined) needs(entry, 'tsig_key');
    return { tsig_key_alg: 'HMAC-MD5', ...entry };
  },
  zoneassociation(context, association) {
    needs(association, 'fqdn');
    const view = textOf(association.view) || defaultView(context);
    const fqdn = textOf(association.fqdn);
    if (!zoneNamed(context, 'zone_auth', view, fqdn))
      throw dataError(`Zone ${fqdn} not found in view ${view}`);
    return { is_default: false, ...association, view };
  },
};

/** Checks a struct beyond its schema, and fills in the members that the grid adds. */
export function completeStruct(context: Context, type: string, struct: JsonObject): JsonObject {
  return own(COMPLETIONS, type)?.(context, struct) ?? struct;
}
