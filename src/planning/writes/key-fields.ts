import type { FieldModel, ObjectModel } from '../../model/model.js';
import { HOLDERS, NAME_PARTS } from '../../model/tables/identity.js';
import { typeMatcher } from '../../model/type-pattern.js';

// Fields that belong to an object's key, beside its name and its views.

const holders = HOLDERS.map(({ owners, field }) => ({ appliesTo: typeMatcher(owners), field }));

export function holderField({ wapiType, fieldsByWapiName }: ObjectModel): FieldModel | undefined {
  const rule = holders.find(({ appliesTo }) => appliesTo(wapiType));
  const field = fieldsByWapiName.get(rule?.field ?? '');
  return field?.readable ? field : undefined;
}

export function nameParts({ wapiType, fieldsByWapiName }: ObjectModel): FieldModel[] {
  return (NAME_PARTS.get(wapiType) ?? []).flatMap((name) => fieldsByWapiName.get(name) ?? []);
}
