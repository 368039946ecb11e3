import type { RelationKey, RelationModel } from '../../model/model.js';
import { ZONE_NAME_FIELDS } from '../../model/tables/relations.js';
import { type JsonObject, listOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { boundsOf, familyOf, isCidr } from '../text/addresses.js';
import { classlessZoneOctets, zoneFqdnOf, zoneNameOf } from '../text/dns-names.js';
import { findOne } from './find-one.js';
import { type List, readList } from './list.js';
import { escapePattern } from './literal-pattern.js';
import { findMatches } from './matches.js';
import { neededFields, unionOf, withField } from './return-fields.js';
import { decodeObject, type Row } from './row.js';
import { type Condition, exactly } from './search-plan.js';
import type { Selection } from './selection.js';

/** Asking for no more lets the parents of a whole page be read in one call. */
const FEW_CANDIDATES = 200;

export type Related = List | Row | null;

/** Resolves a relation of the object `source`. */
export async function readRelation(
  operation: RunningOperation,
  relation: RelationModel,
  source: JsonObject,
  args: JsonObject,
  selection: Selection,
): Promise<Related> {
  const { target } = relation;
  if (relation.isList)
    return readList(operation, target, args, selection, keysOf(relation, source));
  operation.authorize('read', target.wapiType);
  await operation.budget.pacer.turn();
  const fields = neededFields(operation.model, target, selection);
  const wire = await findParent(operation, relation, source, fields);
  return wire ? decodeObject(target, wire, fields) : null;
}

/** The one object that a relation leads to, whether or not the caller may see it. */
export async function findParent(
  operation: RunningOperation,
  relation: RelationModel,
  source: JsonObject,
  fields: readonly string[],
): Promise<JsonObject | undefined> {
  const { target, listedIn } = relation;
  const keys = keysOf(relation, source);
  const candidates = async (
    conditions: Condition[],
    asked: readonly string[],
  ): Promise<readonly JsonObject[]> => {
    const few = await findMatches(operation, target, undefined, asked, FEW_CANDIDATES, conditions);
    return few.length < FEW_CANDIDATES
      ? few
      : findMatches(operation, target, undefined, asked, Infinity, conditions);
  };
  if (listedIn !== undefined) {
    const id = parseRefIn(source)?.id;
    return (await candidates(keys, withField(fields, listedIn))).find((parent) =>
      listOf(parent[listedIn]).some((entry) => parseRefIn(entry)?.id === id),
    );
  }

  const zoneKey = relation.keys.find(({ derivation }) => derivation === 'zoneFqdn');
  const zoneName = textOf(zoneKey && source[zoneKey.from]) ?? '';
  const octets = classlessZoneOctets(zoneName);
  if (!zoneKey || octets === undefined) return findOne(operation, target, keys, fields);

  // A classless zone cannot be searched by its name, so it is picked from those of its /24.
  const inSlash24 = exactly(`${zoneKey.term}~`, `^${escapePattern(`${octets}.`)}`);
  const zones = await candidates(
    [inSlash24, ...keys.filter(({ key }) => key !== zoneKey.term)],
    unionOf(fields, Object.values(ZONE_NAME_FIELDS)),
  );
  return zones.find((zone) => nameOfZone(zone) === zoneName);
}

/** A key that the source lacks matches nothing: leaving it out would widen the search. */
export function keysOf({ keys }: RelationModel, source: JsonObject): Condition[] {
  return keys.map((key) => {
    const value = deriveKey(key, source);
    return value === undefined
      ? { key: key.term, values: [], mayOverlap: false }
      : exactly(key.term, value);
  });
}

/** Whether a few fields of an object are enough to follow a relation from it. */
export function areKeysKnown({ keys, listedIn }: RelationModel, known: JsonObject): boolean {
  const isKnown = (key: RelationKey): boolean => {
    const value = deriveKey(key, known);
    // A classless zone's name is not complete without its prefix.
    return key.derivation === 'zoneName'
      ? value !== undefined && zoneFqdnOf(value) === known[key.from]
      : value !== undefined;
  };
  return listedIn === undefined && keys.every(isKnown);
}

function deriveKey({ from, derivation }: RelationKey, source: JsonObject): string | undefined {
  const value = textOf(source[from]);
  // A host outside DNS has a blank view.
  if (!value?.trim()) return undefined;
  switch (derivation) {
    case 'same':
      return value;
    case 'ipv4Cidr':
    case 'ipv6Cidr':
      return isCidr(value) && derivation === `ipv${familyOf(value)}Cidr` ? value : undefined;
    case 'zoneName':
      return nameOfZone(source);
    case 'zoneFqdn':
      return zoneFqdnOf(value);
    case 'firstAddress':
      return isCidr(value) ? boundsOf(value).first : undefined;
    case 'lastAddress':
      return isCidr(value) ? boundsOf(value).last : undefined;
  }
}

function nameOfZone(zone: JsonObject): string {
  const { fqdn, prefix } = ZONE_NAME_FIELDS;
  return zoneNameOf(textOf(zone[fqdn]) ?? '', textOf(zone[prefix]));
}
