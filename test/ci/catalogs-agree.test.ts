import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';

const objectsIn = (path) =>
  JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8')).objects;
const OURS = objectsIn('../../schema/catalog.json');
// Reads ../shared.
const SHARED = objectsIn('../../../shared/wapi/catalog-2.13.7.json');

/** What ours has beyond the shared catalog, with the evidence that a real grid has it. */
const ADDITIONS = {
  'csvimporttask.stop': "The WAPI reference's page on csvimporttask",
  'dhcp:statistics.statistics_object': "The WAPI reference's page on dhcp:statistics",
  'fileop.csv_error_log': "The WAPI reference's page on fileop",
  'fileop.csv_import.separator': "The WAPI reference's page on fileop",
  'grid.restartservices.services': 'Published clients send it',
  'grid.security_setting.lcd_input_enable': "An answer in Infoblox's REST guide",
  'member.node_info.hwplatform': "An answer in Infoblox's REST guide",
  'member.pre_provisioning.hardware_info.hwmodel': "A request in Infoblox's REST guide",
  'member.pre_provisioning.hardware_info.hwtype=IB-VNIOS': "A request in Infoblox's REST guide",
  'member.service_status.service=BLOXTOOLS': 'The catalog of WAPI 2.7',
  'vlanrange.next_available_vlan_id': "Infoblox's Ansible modules and Terraform provider call it",
  'vlanview.next_available_vlan_id': "Infoblox's Ansible modules and Terraform provider call it",
};

const membersOf = ({ schema = {} }) => Object.values(schema).flat();
const declarationOf = (field) => ({ ...field, schema: undefined, enum_values: undefined });
const without = (list = [], others = []) => list.filter((it) => !others.includes(it));

/** Ours is trimmed: it leaves out the fields that refer to the types which it leaves out. */
const refersToMissingType = ({ type }) => type.every((it) => SHARED[it] && !OURS[it]);

function* differences(owner, ours, shared) {
  for (const field of shared) {
    const isLacking = !ours.some(({ name }) => name === field.name);
    if (isLacking && !refersToMissingType(field)) yield `${owner}.${field.name} is missing`;
  }
  for (const field of ours) {
    const path = `${owner}.${field.name}`;
    const namesakes = shared.filter(({ name }) => name === field.name);
    const same = namesakes.find((it) => isDeepStrictEqual(declarationOf(it), declarationOf(field)));
    if (!same) {
      yield namesakes.length > 0 ? `${path} is declared otherwise` : path;
      continue;
    }
    for (const value of without(field.enum_values, same.enum_values)) yield `${path}=${value}`;
    for (const value of without(same.enum_values, field.enum_values))
      yield `${path} lacks ${value}`;
    yield* differences(path, membersOf(field), membersOf(same));
  }
}

it('declares each field as the shared catalog does, apart from additions with evidence', () => {
  const found = Object.entries(OURS).flatMap(([type, { fields }]) => [
    ...differences(type, fields, SHARED[type].fields),
  ]);
  expect(found.sort()).toEqual(Object.keys(ADDITIONS).sort());
});

it('restricts each type as the shared catalog does', () => {
  for (const [type, object] of Object.entries(OURS)) {
    expect({ ...object, fields: [] }).toEqual({ ...SHARED[type], fields: [] });
  }
});
