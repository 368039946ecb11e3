import type { RelationKey, RelationModel } from '../../model/model.js';
import { type JsonObject, textOf } from '../../wapi/json.js';
import type { RunningOperation } from '../running-operation.js';
import { boundsOf, familyOf, isCidr } from '../text/addresses.js';
import { classlessZoneOctets, zoneFqdnOf, zoneNameOf } from '../text/dns-names.js';
import { findOne } from './find-one.js';
import { type List, readList } from './list.js';
import { escapePattern } from './literal-pattern.js';
import { neededFields, unionOf } from './return-fields.js';
import { decodeObject, type Row } from './row.js';
import { scan } from './scan.js';
import { type Condition, exactly, planSearch } from './search-plan.js';
import type { Selection } from './selection.js';

export function readChildren(
  operation: RunningOperation,
  relation: RelationModel,
  source: Row,
  args: JsonObject,
  selection: Selection,
): Promise<List> {
  return readList(operation, relation.target, args, selection, keysOf(relation, source.__wire));
}

export async function readParent(
  operation: RunningOperation,
  relation: RelationModel,
  source: Row,
  selection: Selection,
): Promise<Row | null> {
  const { target } = relation;
  operation.authorize('read', target.wapiType);
  const keys = keysOf(relation, source.__wire);
  const fields = neededFields(operation.model, target, selection);
  const zoneKey = relation.keys.find(({ derivation }) => derivation === 'zoneFqdn');
  const zoneName = textOf(zoneKey && source.__wire[zoneKey.from]) ?? '';
  const octets = classlessZoneOctets(zoneName);
  if (octets === undefined) {
    const wire = await findOne(operation, target, keys, fields);
    return wire ? decodeObject(target, wire, fields) : null;
  }

  // A classless zone cannot be searched by its name, so it is picked from those of its /24.
  const others = keys.filter(({ key }) => key !== 'fqdn');
  const zones = await scan(operation, {
    wapiType: target.wapiType,
    plan: planSearch([exactly('fqdn~', `^${escapePattern(`${octets}.`)}`), ...others], 1),
    fields: unionOf(fields, ['fqdn', 'prefix']),
  });
  const wire = zones.find((zone) => nameOfZone(zone) === zoneName);
  return wire ? decodeObject(target, wire, fields) : null;
}

/** A key that the source lacks matches nothing: leaving it out would widen the search. */
function keysOf({ keys, target }: RelationModel, wire: JsonObject): Condition[] {
  return keys.map((key) => {
    const value = deriveKey(key, wire);
    // A lease may be of either family, and only one of its two parents can hold it.
    const isOtherFamily =
      key.term === 'network' &&
      /^(ipv6)?network$/.test(target.wapiType) &&
      (familyOf(value ?? '') === 6) !== target.wapiType.startsWith('ipv6');
    return value === undefined || isOtherFamily
      ? { key: key.term, values: [], mayOverlap: false }
      : exactly(key.term, value);
  });
}

function deriveKey({ from, derivation }: RelationKey, wire: JsonObject): string | undefined {
  const value = textOf(wire[from]);
  // A host outside DNS has a blank view, and a top-level network has the container "/".
  if (!value?.trim() || (from === 'network_container' && value === '/')) return undefined;
  switch (derivation) {
    case 'same':
      return value;
    case 'zoneName':
      return nameOfZone(wire);
    case 'zoneFqdn':
      return zoneFqdnOf(value);
    case 'firstAddress':
      return isCidr(value) ? boundsOf(value).first : undefined;
    case 'lastAddress':
      return isCidr(value) ? boundsOf(value).last : undefined;
  }
}

function nameOfZone({ fqdn, prefix }: JsonObject): string {
  return zoneNameOf(textOf(fqdn) ?? '', textOf(prefix));
}
