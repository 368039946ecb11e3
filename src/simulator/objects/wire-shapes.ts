import type { Behaviour } from '../behaviour.js';
import type { Field } from '../catalog/catalog.js';
import { entriesOf, isObject, own, type Json } from '../json.js';

/** A field that holds refs, whatever `_schema` declares it to be. */
export interface LinkField {
  /** A type that ends in a colon stands for all that begin so. */
  readonly targets: readonly string[];
  /** How it reads: as a string, or as `{_ref}`. */
  readonly shape: (behaviour: Behaviour) => 'ref' | 'object';
  /** Infoblox's own clients write it as `{_ref}`. */
  readonly takesObjects?: boolean;
}

const plain = (...targets: string[]): LinkField => ({ targets, shape: () => 'ref' });
const wrapped = (...targets: string[]): LinkField => ({ targets, shape: () => 'object' });
const sharedNetworks = (target: string): LinkField => ({
  targets: [target],
  shape: ({ sharedNetworkLinks }) => sharedNetworkLinks,
  takesObjects: true,
});

/** By `owner.field`. The owner of a struct's member is the field that holds the struct. */
const LINK_FIELDS: Readonly<Record<string, LinkField>> = {
  'vlan.parent': wrapped('vlanview', 'vlanrange'),
  'vlanrange.vlan_view': wrapped('vlanview'),
  'vlans.vlan': wrapped('vlan'),
  'sharednetwork.networks': sharedNetworks('network'),
  'ipv6sharednetwork.networks': sharedNetworks('ipv6network'),
  'ddns_zone_primaries.dns_grid_zone': wrapped('zone_auth'),
  'dtc:topology:rule.destination_link': wrapped('dtc:pool', 'dtc:server'),
  'snmpv3_queries_users.user': wrapped('snmpuser'),
  'trap_receivers.user': wrapped('snmpuser'),
  'scheduledtask.predecessor_task': plain('scheduledtask'),
  'dhcp:statistics.statistics_object': plain('network', 'range'),
  'pools.pool': plain('dtc:pool'),
  'servers.server': plain('dtc:server'),
  'dtc:pool.monitors': plain('dtc:monitor:'),
  'monitors.monitor': plain('dtc:monitor:'),
  'consolidated_monitors.monitor': plain('dtc:monitor:'),
  'lb_dynamic_ratio_alternate.monitor': plain('dtc:monitor:'),
  'lb_dynamic_ratio_preferred.monitor': plain('dtc:monitor:'),
};

export function linkField(owner: string, name: string): LinkField | undefined {
  return own(LINK_FIELDS, `${owner}.${name}`);
}

export function isTarget(targets: readonly string[], type: string): boolean {
  return targets.some((it) => (it.endsWith(':') ? type.startsWith(it) : type === it));
}

type Reshape = (value: Json) => Json;

function eachEntry(reshape: Reshape): Reshape {
  return (value) => (Array.isArray(value) ? value.map(reshape) : reshape(value));
}

/** From a field's stored value, in which links are strings, to what is sent. Unset if the same. */
export function wireShape(behaviour: Behaviour, owner: string, field: Field): Reshape | undefined {
  if (linkField(owner, field.name)?.shape(behaviour) === 'object') {
    return eachEntry((value) => (typeof value === 'string' ? { _ref: value } : value));
  }
  const members = new Map(
    (field.schema?.fields ?? []).flatMap((member) => {
      const reshape = wireShape(behaviour, field.name, member);
      return reshape ? [[member.name, reshape] as const] : [];
    }),
  );
  if (members.size === 0) return undefined;
  return eachEntry((struct) =>
    isObject(struct)
      ? Object.fromEntries(
          entriesOf(struct).map(([name, value]) => [name, members.get(name)?.(value) ?? value]),
        )
      : struct,
  );
}
