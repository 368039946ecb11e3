import type { RulesByType, TypeRules } from '../../context.js';
import { objectsOf, show, textOf, textsOf, type JsonObject } from '../../json.js';
import {
  canonicalMac,
  FAMILIES,
  formatAddress,
  IPV4,
  parseAddress,
  requireAddress,
  type Family,
} from '../../net/address.js';
import { holds, overlaps, type Span } from '../../net/cidr.js';
import { conflictError, invalidValue, missingField } from '../../refusal.js';
import { refName } from '../../store/ref.js';
import { spanOf } from '../../store/row-span.js';
import { networkViewKeyOf, placeInNetworkView } from '../find-view.js';
import { checkNotServed } from './address-use.js';
import { nextAvailableIp } from './allocation.js';
import { readOptions } from './dhcp-options.js';
import { networkAround, networkOf, rowsOn } from './find-network.js';
import { UTILIZATION } from './utilization.js';

const NO_MAC = '00:00:00:00:00:00';

function requireSpan(family: Family, data: JsonObject, start: string, end: string): Span {
  const span = {
    first: requireAddress(family, start, data[start]),
    last: requireAddress(family, end, data[end]),
  };
  if (span.first > span.last) throw invalidValue(end, data[end], `Must not be below ${start}`);
  return span;
}

function rangeRules(family: Family): TypeRules {
  return {
    required: ['start_addr', 'end_addr'],
    needsRestart: true,
    prepare(context, data, before) {
      const span = requireSpan(family, data, 'start_addr', 'end_addr');
      const [start_addr, end_addr] = [
        formatAddress(family, span.first),
        formatAddress(family, span.last),
      ];
      const view = placeInNetworkView(context, data);
      const parent = networkAround(context, family, view, span.first);
      if (!parent || !holds(spanOf(parent), span.last)) {
        throw conflictError(
          `Cannot find the parent network for the DHCP range ${start_addr} - ${end_addr}.`,
        );
      }
      const network = textOf(parent.data.network);
      if (
        rowsOn(context, family.range, view, network).some(
          (it) => it !== before && overlaps(spanOf(it), span),
        )
      ) {
        throw conflictError(`The range ${start_addr} - ${end_addr} overlaps an existing range.`);
      }
      for (const exclusion of objectsOf(data.exclude)) {
        const { first, last } = requireSpan(family, exclusion, 'start_address', 'end_address');
        if (!holds(span, first) || !holds(span, last))
          throw invalidValue('exclude', exclusion, 'Must lie in the range');
      }
      const server_association_type =
        data.server_association_type ?? (data.member ? 'MEMBER' : 'NONE');
      return {
        ...data,
        start_addr,
        end_addr,
        network,
        network_view: view,
        server_association_type,
      };
    },
    identify: (context, data) => ({
      key: `dns.dhcp_range$${textOf(data.start_addr)}/${textOf(data.end_addr)}///${networkViewKeyOf(context, data)}/`,
      name: refName(textOf(data.start_addr), textOf(data.end_addr), textOf(data.network_view)),
    }),
    computed: { options: readOptions, ...(family === IPV4 && UTILIZATION) },
    parent: networkOf,
    functions: { next_available_ip: nextAvailableIp(family) },
  };
}

/** An IPv4 fixed address without a client is a reservation, and has a MAC address of zeros. */
function clientOf(family: Family, data: JsonObject): JsonObject {
  if (family !== IPV4) {
    const client = data.match_client === 'MAC_ADDRESS' ? 'mac_address' : 'duid';
    if (data[client] === undefined) throw missingField(client);
    return {
      match_client: data.match_client ?? 'DUID',
      address_type: data.address_type ?? 'ADDRESS',
    };
  }
  const mac = data.mac === undefined ? undefined : canonicalMac('mac', data.mac);
  const match = data.match_client ?? 'MAC_ADDRESS';
  if (match !== 'MAC_ADDRESS' && match !== 'RESERVED') return { mac };
  if (mac === undefined && match === 'MAC_ADDRESS') throw missingField('mac');
  return mac === undefined || mac === NO_MAC
    ? { mac: NO_MAC, match_client: 'RESERVED' }
    : { mac, match_client: 'MAC_ADDRESS' };
}

function fixedAddressRules(family: Family): TypeRules {
  const { field } = family;
  return {
    required: [field],
    needsRestart: true,
    prepare(context, data, before) {
      const value = requireAddress(family, field, data[field]);
      const address = formatAddress(family, value);
      const becomesReserved =
        data.match_client === 'RESERVED' && before?.data.match_client !== 'RESERVED';
      const client = clientOf(family, becomesReserved ? { ...data, mac: undefined } : data);
      const view = placeInNetworkView(context, data);
      const network = networkAround(context, family, view, value)?.data.network;
      if (network === undefined)
        throw conflictError(`Cannot find the parent network for the fixed address ${address}.`);
      checkNotServed(context, family, view, address, (holder) => holder === before);
      return { ...data, ...client, [field]: address, network, network_view: view };
    },
    identify: (context, data) => ({
      key: `dns.fixed_address$${textOf(data[field])}.${networkViewKeyOf(context, data)}..`,
      name: refName(textOf(data[field]), textOf(data.network_view)),
    }),
    computed: { options: readOptions },
    parent: networkOf,
  };
}

const sharedNetwork: TypeRules = {
  required: ['name', 'networks'],
  needsRestart: true,
  prepare(context, data) {
    const network_view = placeInNetworkView(context, data);
    const outside = textsOf(data.networks).find(
      (ref) => context.store.find(ref)?.data.network_view !== network_view,
    );
    if (outside !== undefined) {
      throw invalidValue('networks', outside, `Must be in network view ${network_view}`);
    }
    return { ...data, network_view };
  },
  identify: (context, data) => ({
    key: `dns.shared_network$${textOf(data.name)}.${networkViewKeyOf(context, data)}`,
    name: refName(textOf(data.name), textOf(data.network_view)),
  }),
  computed: { options: readOptions },
};

const lease: TypeRules = {
  defaults: { binding_state: 'ACTIVE' },
  required: ['address'],
  prepare(context, data) {
    const address = parseAddress(textOf(data.address));
    if (!address) throw invalidValue('address', data.address, 'Invalid IP address');
    const { family, value } = address;
    const view = placeInNetworkView(context, data);
    const network = networkAround(context, family, view, value)?.data.network;
    return {
      ...data,
      address: formatAddress(family, value),
      protocol: family.name.toUpperCase(),
      network,
      network_view: view,
    };
  },
  identify: (context, data) => ({
    // A failover peer holds a copy of its own.
    key: `dns.lease$${networkViewKeyOf(context, data)}/${textOf(data.address)}/${data.binding_state === 'BACKUP' ? 1 : 0}/`,
    name: refName(textOf(data.address), textOf(data.network_view)),
  }),
  duplicate: (data) => `The lease ${show(data.address)} already exists.`,
};

export const DHCP_RULES: RulesByType = {
  lease,
  ...Object.fromEntries(
    FAMILIES.flatMap((family) => [
      [family.sharedNetwork, sharedNetwork],
      [family.range, rangeRules(family)],
      [family.fixedAddress, fixedAddressRules(family)],
    ]),
  ),
};
