import type { Context, RulesByType, TypeRules } from '../context.js';
import { listOf, numberOf, objectsOf, show, textOf, type Json, type JsonObject } from '../json.js';
import { FAMILIES } from '../net/address.js';
import { deleteRows } from '../objects/rows.js';
import { dataError, invalidValue } from '../refusal.js';
import { keyOf, parseRef, refName } from '../store/ref.js';
import type { Index, Row } from '../store/table.js';
import { countOf } from './ipam/allocation.js';

const ALL_IDS = { start_vlan_id: 1, end_vlan_id: 4094 };

const byVlan: Index = (data) => objectsOf(data.vlans).map(({ vlan }) => textOf(vlan));

/** A network's `vlans`, to which the grid adds the number and the name of each VLAN. */
export function readVlanLinks({ store }: Context, { data }: Row): Json {
  return objectsOf(data.vlans).map(({ vlan }) => {
    const { id, name } = (typeof vlan === 'string' ? store.find(vlan)?.data : undefined) ?? {};
    return { id, name, vlan };
  });
}

function parentOf({ store }: Context, { parent, vlan_view }: JsonObject): Row | undefined {
  const ref = parent ?? vlan_view;
  return typeof ref === 'string' ? store.find(ref) : undefined;
}

function childrenOf({ store }: Context, { ref }: Row): Row[] {
  return [
    ...store.table('vlanrange').where('vlan_view', ref),
    ...store.table('vlan').where('parent', ref),
  ];
}

/** The names from the view down to the object. */
function pathOf(context: Context, data: JsonObject): string[] {
  const parent = parentOf(context, data);
  return [...(parent ? pathOf(context, parent.data) : []), show(data.name)];
}

function holdsId(
  { id, start_vlan_id = id, end_vlan_id = id }: JsonObject,
  wanted: number,
): boolean {
  return numberOf(start_vlan_id) <= wanted && wanted <= numberOf(end_vlan_id);
}

function checkIds(context: Context, data: JsonObject, fields: readonly string[]): JsonObject {
  const bounds: JsonObject = parentOf(context, data)?.data ?? ALL_IDS;
  const outside = fields.find((field) => !holdsId(bounds, numberOf(data[field])));
  if (outside === undefined) return data;
  const reason = `Must be between ${show(bounds.start_vlan_id)} and ${show(bounds.end_vlan_id)}`;
  throw invalidValue(outside, data[outside], reason);
}

/** A view leaves the ids of its ranges to them, as a network does with addresses. */
function nextAvailableIds(context: Context, input: JsonObject, source: Row): JsonObject {
  const count = countOf(input);
  const taken = [
    ...childrenOf(context, source).map(({ data }) => data),
    ...listOf(input.exclude).map((id) => ({ id })),
  ];
  const vlan_ids: number[] = [];
  for (let id = numberOf(source.data.start_vlan_id); holdsId(source.data, id); id++) {
    if (!taken.some((it) => holdsId(it, id))) vlan_ids.push(id);
    if (vlan_ids.length === count) return { vlan_ids };
  }
  throw dataError(`Cannot find ${count} available VLAN ID(s).`);
}

function blockRules(key: string, required: readonly string[]): TypeRules {
  return {
    required: ['name', ...required, 'start_vlan_id', 'end_vlan_id'],
    prepare(context, data) {
      if (numberOf(data.start_vlan_id) > numberOf(data.end_vlan_id)) {
        throw invalidValue('end_vlan_id', data.end_vlan_id, 'Must not be below start_vlan_id');
      }
      return checkIds(context, data, ['start_vlan_id', 'end_vlan_id']);
    },
    identify(context, data) {
      const parts = [...pathOf(context, data), show(data.start_vlan_id), show(data.end_vlan_id)];
      return { key: `${key}$${parts.join('.')}`, name: refName(...parts) };
    },
    beforeDelete: (context, row) => deleteRows(context, childrenOf(context, row)),
    functions: { next_available_vlan_id: { readsOnly: true, onObject: nextAvailableIds } },
  };
}

function networksOn({ store }: Context, { ref }: Row): string[] {
  return FAMILIES.flatMap(({ network }) => store.table(network).lookup(byVlan, ref)).map(
    (it) => it.ref,
  );
}

export const VLAN_RULES: RulesByType = {
  vlanview: blockRules('dns.vlan_view', []),
  vlanrange: blockRules('dns.vlan_range', ['vlan_view']),
  vlan: {
    required: ['name', 'id', 'parent'],
    prepare: (context, data) => checkIds(context, data, ['id']),
    identify: (context, data) => ({
      key: `dns.vlan$.com.infoblox.${keyOf(parseRef(show(data.parent)).id)}.${show(data.id)}`,
      name: refName(...pathOf(context, data), show(data.id)),
    }),
    duplicate: ({ id }) => `Duplicate object '${show(id)}' of type vlan exists in the database.`,
    computed: {
      assigned_to: networksOn,
      status(context, row) {
        if (row.data.reserved) return 'RESERVED';
        return networksOn(context, row).length > 0 ? 'ASSIGNED' : 'UNASSIGNED';
      },
    },
  },
};
