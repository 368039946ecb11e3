import type { Field } from '../catalog/catalog.js';
import type { Context } from '../context.js';
import { objectsOf, show, textOf, type Json, type JsonObject } from '../json.js';
import { FAMILIES } from '../net/address.js';
import { zoneNamed } from '../rules/dns/find-zone.js';
import type { Row } from '../store/table.js';
import type { FieldReader } from './field-reader.js';

const DHCP_TYPES = new Set(
  FAMILIES.flatMap((it) => [it.container, it.sharedNetwork, it.network, it.range, it.fixedAddress]),
);

/** Whether `_inheritance=True` changes the shape of this field. */
export function showsInheritance({ behaviour }: Context, type: string, field: Field): boolean {
  if (field.overridden_by === undefined) return false;
  return DHCP_TYPES.has(type) || behaviour.inheritanceBeyondDhcp;
}

/** The object and those around it, nearest first. */
function ancestry(context: Context, row: Row): Row[] {
  const family = FAMILIES.find(({ network }) => network === row.type);
  const shared = family ? context.store.table(family.sharedNetwork).where('networks', row.ref) : [];
  const parent = context.rules(row.type).parent?.(context, row.data);
  return [row, ...shared, ...(parent ? ancestry(context, parent) : [])];
}

/** Where a value may come from, nearest first: one list for each member that serves the object. */
function sourceLists(context: Context, row: Row): Row[][] {
  const { store } = context;
  const objects = ancestry(context, row);
  const grid = ['grid:dhcpproperties', 'grid:dns'].flatMap((type) => store.table(type).rows);
  const served = objects.map(({ data }) => objectsOf(data.member ?? data.members));
  const members = (served.find((list) => list.length > 0) ?? []).flatMap(({ name }) =>
    store.table('member:dhcpproperties').where('host_name', textOf(name)),
  );
  if (members.length === 0) return [[...objects, ...grid]];
  return members.map((member) => [...objects, member, ...grid]);
}

/** The grid's own settings have no flags. */
function setsField({ type, data }: Row, { name, overridden_by: flag = '' }: Field): boolean {
  return type.startsWith('grid:') ? data[name] !== undefined : data[flag] === true;
}

function origin(row: Row, holder: Row | undefined): { inherited: boolean; source: string } {
  if (holder === row) return { inherited: false, source: '' };
  return { inherited: true, source: holder?.ref ?? 'NOT_DEFINED' };
}

/** Each option comes from the nearest object that has it switched on. */
function effectiveOptions(context: Context, row: Row, field: Field): Json {
  const isIpv6 = row.type.startsWith('ipv6');
  const groups = new Map<Row, Set<JsonObject>>();
  for (const sources of sourceLists(context, row)) {
    const seen = new Set<string>();
    for (const source of sources) {
      const name = isIpv6 && source.type.endsWith('properties') ? 'ipv6_options' : 'options';
      if (!setsField(source, { ...field, name, overridden_by: `use_${name}` })) continue;
      for (const option of objectsOf(source.data[name])) {
        const key = `${show(option.vendor_class)} ${show(option.num ?? option.name)}`;
        if (option.use_option === false || seen.has(key)) continue;
        seen.add(key);
        groups.set(source, (groups.get(source) ?? new Set<JsonObject>()).add(option));
      }
    }
  }
  return [...groups].map(([source, options]) => ({ ...origin(row, source), values: [...options] }));
}

function effectiveTtl(context: Context, row: Row): Json {
  const zone = zoneNamed(context, 'zone_auth', textOf(row.data.view), textOf(row.data.zone));
  const [grid] = context.store.table('grid:dns').rows;
  const [holder, value] = row.data.use_ttl
    ? [row, row.data.ttl]
    : zone?.data.use_grid_zone_timer
      ? [zone, zone.data.soa_default_ttl]
      : [grid, undefined];
  return { ...origin(row, holder), multisource: false, value: value ?? grid?.data.default_ttl };
}

/** The shape that `_inheritance=True` gives to a field with a `use_*` flag. */
export function effectiveValueReader(field: Field, read: FieldReader): FieldReader {
  if (field.name === 'options') return (context, row) => effectiveOptions(context, row, field);
  if (field.name === 'ttl') return effectiveTtl;
  return (context, row) => {
    const holders = new Set(
      sourceLists(context, row).map((sources) => sources.find((it) => setsField(it, field))),
    );
    const values = [...holders].map((holder) => ({
      ...origin(row, holder),
      value: holder && read(context, holder),
    }));
    if (values.length === 1) return { ...values[0], multisource: false };
    return {
      inherited: true,
      multisource: true,
      values: values.map(({ source, value }) => ({ source, value })),
    };
  };
}
