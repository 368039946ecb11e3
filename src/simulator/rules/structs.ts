import { breaks, type Context } from '../context.js';
import { entriesOf, own, textOf, type JsonObject } from '../json.js';
import { canonicalAddress, IPV4, parseAddress } from '../net/address.js';
import { parseCidr } from '../net/cidr.js';
import { canonicalName } from '../net/dns-name.js';
import { dataError, invalidValue, missingMember, notFoundError, unknownField } from '../refusal.js';
import { makeRef } from '../store/ref.js';
import { zoneNamed } from './dns/find-zone.js';
import { defaultView } from './find-view.js';
import { completeOption } from './ipam/dhcp-options.js';

type Completion = (context: Context, struct: JsonObject) => JsonObject;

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

function withCertificate(_context: Context, struct: JsonObject): JsonObject {
  const { certificate_token: token, ...server } = struct;
  if (token === undefined) return server;
  const { ref } = makeRef('cacertificate', {
    key: `one.x509_certificate$${textOf(token).slice(0, 16)}`,
  });
  return { ...server, certificate: { _ref: ref } };
}

const COMPLETIONS: Readonly<Record<string, Completion>> = {
  dhcpoption: (context, option) =>
    completeOption(option, !breaks(context, 'optionActiveByDefault')),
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
    const { ipv4addr } = server;
    const isName = /[a-z]/i.test(textOf(ipv4addr));
    return {
      ...server,
      ipv4addr: isName
        ? canonicalName('ipv4addr', ipv4addr)
        : canonicalAddress(IPV4, 'ipv4addr', ipv4addr),
    };
  },
  // Their members `forwarders` and `certificate` are declared strings.
  dnsserver: (_context, server) => ({ forwarders: [], ...server }),
  syslogserver: withCertificate,
  'syslog:endpoint:servers': withCertificate,
  ocsp_responder: withCertificate,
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
