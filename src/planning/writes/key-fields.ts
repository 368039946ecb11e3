import type { FieldModel, ObjectModel } from '../../model/model.js';
import { typeMatcher } from '../../model/type-pattern.js';

// Fields that belong to an object's key, beside its name and its views.

/** What a view is to a record: the same name under another holder is another object. */
const HOLDERS = [
  { owners: 'vlan', field: 'parent' },
  { owners: 'vlanrange', field: 'vlan_view' },
  { owners: 'macfilteraddress', field: 'filter' },
  { owners: 'sharedrecord:*', field: 'shared_record_group' },
  { owners: 'dtc:record:*', field: 'dtc_server' },
  { owners: 'tftpfiledir', field: 'directory' },
].map(({ owners, field }) => ({ appliesTo: typeMatcher(owners), field }));

/** By type: fields that each hold a part of its name, so that to set one is to rename it. */
const NAME_PARTS: ReadonlyMap<string, readonly string[]> = new Map([
  ['network', ['ipv4addr', 'netmask']],
]);

export function holderField({ wapiType, fieldsByWapiName }: ObjectModel): FieldModel | undefined {
  const rule = HOLDERS.find(({ appliesTo }) => appliesTo(wapiType));
  const field = fieldsByWapiName.get(rule?.field ?? '');
  return field?.readable ? field : undefined;
}

export function nameParts({ wapiType, fieldsByWapiName }: ObjectModel): FieldModel[] {
  return (NAME_PARTS.get(wapiType) ?? []).flatMap((name) => fieldsByWapiName.get(name) ?? []);
}
