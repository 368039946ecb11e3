import {
  breaks,
  type Context,
  type RulesByType,
  type TypeRules,
  type WapiFunction,
} from '../../context.js';
import { hasMembers, numberOf, objectsOf, show, textOf, type JsonObject } from '../../json.js';
import { FAMILIES, formatAddress, IPV4, requireAddress, type Family } from '../../net/address.js';
import { cidrAround, formatCidr, holds, overlaps, requireCidr } from '../../net/cidr.js';
import { dropRow } from '../../objects/put-row.js';
import { createRow, deleteRows, updateRow } from '../../objects/rows.js';
import { conflictError, invalidValue, missingField } from '../../refusal.js';
import { refName } from '../../store/ref.js';
import { spanOf } from '../../store/row-span.js';
import type { Row } from '../../store/table.js';
import { hostOf } from '../dns/host-addresses.js';
import {
  defaultView,
  networkViewKeyOf,
  placeInNetworkView,
  requireNetworkView,
} from '../find-view.js';
import { readVlanLinks } from '../vlans.js';
import { nextAvailableIp, nextAvailableNetwork } from './allocation.js';
import { readOptions } from './dhcp-options.js';
import { blockAround, blocksIn, networkAround, rowsOn, TOP_LEVEL } from './find-network.js';
import { UTILIZATION } from './utilization.js';

function prepareBlock(
  context: Context,
  family: Family,
  type: string,
  data: JsonObject,
  before?: Row,
): JsonObject {
  if (data.network === undefined && data.ipv4addr === undefined) throw missingField('network');
  const cidr = requireCidr(
    family,
    'network',
    data.network ?? `${show(data.ipv4addr)}/${show(data.netmask)}`,
  );
  const network = formatCidr(cidr);
  const view = placeInNetworkView(context, data);
  const container = blockAround(
    context,
    family.container,
    family,
    view,
    cidr.first,
    cidr.prefix - 1,
  );
  const network_container = container ? textOf(container.data.network) : TOP_LEVEL;

  if (before?.data.network !== network || before.data.network_view !== view) {
    const neighbours = blocksIn(context, family, view, network_container).filter(
      (other) => other !== before && overlaps(spanOf(other), cidr),
    );
    if (neighbours.some((other) => other.data.network === network)) {
      throw conflictError(`The network ${network} already exists.  Select another network.`);
    }
    // A container may go around what is there, but nothing goes inside a network.
    const around = networkAround(context, family, view, cidr.first);
    const isInside = around && around !== before && numberOf(around.data.netmask) < cidr.prefix;
    if (isInside || (type === family.network && neighbours.length > 0)) {
      throw conflictError(`The network ${network} will overlap an existing network`);
    }
  }
  const address = formatAddress(family, cidr.first);
  return {
    ...data,
    network,
    network_view: view,
    network_container,
    netmask: cidr.prefix,
    [family.field]: address,
  };
}

function addReverseZone(context: Context, family: Family, { data }: Row): void {
  const view = defaultView(context, textOf(data.network_view));
  if (
    context.store
      .table('zone_auth')
      .where('fqdn', textOf(data.network))
      .some((it) => it.data.view === view)
  )
    return;
  createRow(context, 'zone_auth', {
    fqdn: data.network,
    view,
    zone_format: family.name.toUpperCase(),
  });
}

function contentsOf(context: Context, family: Family, view: string, network: string): Row[] {
  return [family.range, family.fixedAddress, family.hostAddress, 'lease'].flatMap((type) =>
    rowsOn(context, type, view, network),
  );
}

function blockRules(family: Family, type: string, key: string): TypeRules {
  return {
    defaults: {
      rir: 'NONE',
      rir_registration_status: 'NOT_REGISTERED',
      discovery_engine_type: 'NONE',
      use_zone_associations: true,
    },
    needsRestart: true,
    prepare: (context, data, before) => prepareBlock(context, family, type, data, before),
    identify: (context, data) => ({
      key: `${key}$${textOf(data.network)}/${networkViewKeyOf(context, data)}`,
      name: refName(...textOf(data.network).split('/'), textOf(data.network_view)),
    }),
    computed: { options: readOptions, vlans: readVlanLinks, ...(family === IPV4 && UTILIZATION) },
    parent: (context, { network_view: view, network_container: container }) =>
      container === TOP_LEVEL
        ? requireNetworkView(context, view)
        : rowsOn(context, family.container, textOf(view), textOf(container))[0],
  };
}

function containerRules(family: Family): TypeRules {
  const children = (context: Context, { data }: Row): Row[] =>
    blocksIn(context, family, textOf(data.network_view), textOf(data.network));
  return {
    ...blockRules(family, family.container, 'dns.network_container'),
    children,
    afterWrite(context, row, before) {
      if (before) return;
      const { network_view: view, network_container: parent, auto_create_reversezone } = row.data;
      for (const sibling of blocksIn(context, family, textOf(view), textOf(parent))) {
        if (sibling !== row && overlaps(spanOf(sibling), spanOf(row)))
          updateRow(context, sibling, {});
      }
      if (auto_create_reversezone) addReverseZone(context, family, row);
    },
    afterDelete(context, row, options) {
      if (options.remove_subnets !== false) deleteRows(context, children(context, row));
      for (const child of children(context, row)) updateRow(context, child, {});
    },
    functions: { next_available_network: nextAvailableNetwork(family) },
  };
}

/** Widens a network, and takes in those that it then covers. */
function expandNetwork(family: Family): WapiFunction {
  return {
    required: ['prefix'],
    onObject(context, input, row) {
      const prefix = numberOf(input.prefix);
      if (prefix >= numberOf(row.data.netmask))
        throw invalidValue('prefix', prefix, 'Must widen the network');
      const cidr = cidrAround(family, spanOf(row).first, prefix);
      const view = textOf(row.data.network_view);
      const covered = blocksIn(context, family, view, textOf(row.data.network_container)).filter(
        (other) => other !== row && other.type === family.network && overlaps(spanOf(other), cidr),
      );
      const orphans = covered.flatMap(({ data }) =>
        contentsOf(context, family, view, textOf(data.network)),
      );
      for (const other of covered) dropRow(context, other);
      const widened = updateRow(context, row, { network: formatCidr(cidr) });
      for (const orphan of orphans) updateRow(context, orphan, {});
      if (input.auto_create_reversezone) addReverseZone(context, family, widened);
      return { network: widened.ref };
    },
  };
}

function networkRules(family: Family): TypeRules {
  const contents = (context: Context, { data }: Row): Row[] =>
    contentsOf(context, family, textOf(data.network_view), textOf(data.network));
  return {
    ...blockRules(family, family.network, 'dns.network'),
    children: (context, row) =>
      contents(context, row)
        .map((it) => (it.type === family.hostAddress ? hostOf(context, it) : it))
        .filter((it) => context.rules(it.type).parent?.(context, it.data)?.id === row.id),
    afterWrite(context, row, before) {
      if (before?.id === row.id) return;
      const unplaced = contentsOf(context, family, textOf(row.data.network_view), '').filter((it) =>
        holds(spanOf(row), spanOf(it).first),
      );
      for (const it of [...(before ? contents(context, before) : []), ...unplaced])
        updateRow(context, it, {});
      if (!before && row.data.auto_create_reversezone) addReverseZone(context, family, row);
    },
    beforeDelete(context, row) {
      if (!breaks(context, 'networkTakesContents')) deleteRows(context, contents(context, row));
    },
    matchers: {
      contains_address: (row, operand) =>
        holds(spanOf(row), requireAddress(family, 'contains_address', operand)),
      member: ({ data }, operand) =>
        objectsOf(data.members).some((it) => it.name === operand || hasMembers(it, operand)),
    },
    functions: {
      next_available_ip: nextAvailableIp(family),
      next_available_network: nextAvailableNetwork(family),
      ...(family === IPV4 && { expand_network: expandNetwork(family) }),
    },
  };
}

export const NETWORK_RULES: RulesByType = Object.fromEntries(
  FAMILIES.flatMap((family) => [
    [family.network, networkRules(family)],
    [family.container, containerRules(family)],
  ]),
);
