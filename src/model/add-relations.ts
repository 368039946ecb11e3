import type { ObjectModel, RelationKey } from './model.js';
import { type KeySpec, RELATIONS } from './tables/relations.js';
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

/** The name of a classless reverse zone has its `prefix` in it. */
function fieldsBehind({ from, derivation }: RelationKey, source: ObjectModel): string[] {
  const hasPrefix = derivation === 'zoneName' && source.fieldsByWapiName.get('prefix')?.readable;
  return hasPrefix ? [from, 'prefix'] : [from];
}
