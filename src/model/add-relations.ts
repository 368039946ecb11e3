import type { ObjectModel, RelationKey } from './model.js';
import { INHERITED_OPTIONS, TTL_SOURCES } from './tables/lookups.js';
import { type KeySpec, RELATIONS, ZONE_NAME_FIELDS } from './tables/relations.js';
import { typeMatcher } from './type-pattern.js';

/** Gives each object the relations that this grid can serve. A WAPI field keeps its name. */
export function addRelations(objects: readonly ObjectModel[]): void {
  const matching = (pattern: string): ObjectModel[] => {
    const matches = typeMatcher(pattern);
    return objects.filter((object) => object.readable && matches(object.wapiType));
  };
  for (const spec of RELATIONS) {
    const targets = matching(spec.to);
    for (const source of matching(spec.from)) {
      for (const target of targets) {
        const name = spec.name ?? target.pluralField;
        const keys = spec.keys.map(toKeys).find((each) => canServe(each, source, target));
        if (!keys || source.fieldsByName.has(name)) continue;
        const isList = !name.startsWith('parent');
        source.relations.set(name, {
          name,
          description: isList
            ? `The ${target.name} objects in this ${source.name}.`
            : `The ${target.name} that holds this ${source.name}.`,
          target,
          isList,
          keys,
          listedIn: spec.listedIn,
          sourceFields: keys.flatMap((key) => fieldsBehind(key, source)),
        });
      }
    }
  }
}

function toKeys(spec: KeySpec): RelationKey[] {
  return Object.entries(spec).map(([term, source]) =>
    typeof source === 'string'
      ? { term, from: source, derivation: 'same' }
      : { term, from: source[0], derivation: source[1] },
  );
}

function canServe(keys: readonly RelationKey[], source: ObjectModel, target: ObjectModel): boolean {
  return keys.every(({ term, from }) => {
    const [, targetField = '', modifier = ''] = /^(\w+)(.*)$/.exec(term) ?? [];
    const sourceField = source.fieldsByWapiName.get(from);
    return (
      sourceField?.readable &&
      sourceField.value.kind === 'string' &&
      !sourceField.isList &&
      target.fieldsByWapiName.get(targetField)?.searchModifiers?.includes(modifier)
    );
  });
}

function fieldsBehind({ from, derivation }: RelationKey, source: ObjectModel): string[] {
  const { prefix } = ZONE_NAME_FIELDS;
  return derivation === 'zoneName' && canRead(source, [prefix]) ? [from, prefix] : [from];
}

function canRead(object: ObjectModel, wapiNames: readonly string[]): boolean {
  return wapiNames.every((name) => object.fieldsByWapiName.get(name)?.readable);
}

/** Gives each object the fields that the gateway works out, where all that they need is there. */
export function addComputedFields(objects: readonly ObjectModel[], wapiVersion: string): void {
  const { own, zone, grid, zoneRelation } = TTL_SOURCES;
  const gridSettings = objects.find(({ wapiType }) => wapiType === grid.type);
  const ttlNeeds = (object: ObjectModel): string[] | undefined => {
    const toZone = object.relations.get(zoneRelation);
    const isServed =
      toZone &&
      canRead(object, [own.value, own.flag]) &&
      canRead(toZone.target, [zone.value, zone.flag]) &&
      (!gridSettings || canRead(gridSettings, [grid.value]));
    return isServed ? [own.value, own.flag, ...toZone.sourceFields] : undefined;
  };
  const inherits = wapiVersion.localeCompare(INHERITED_OPTIONS.since, 'en', { numeric: true }) >= 0;
  const [hasTtl, hasOptions] = [
    typeMatcher(TTL_SOURCES.types),
    typeMatcher(INHERITED_OPTIONS.types),
  ];

  for (const object of objects) {
    const add = (name: string, needs: readonly string[] | undefined): void => {
      if (needs && !object.fieldsByName.has(name)) object.computedFields.set(name, needs);
    };
    const attributes = object.fieldsByName.get('extattrs');
    if (attributes) add('extattr', [attributes.wapiName]);
    if (hasTtl(object.wapiType)) add('effectiveTtl', ttlNeeds(object));
    const options = object.fieldsByWapiName.get(INHERITED_OPTIONS.field);
    if (inherits && hasOptions(object.wapiType) && options?.value.kind === 'struct') {
      add('effectiveOptions', []);
    }
  }
}
