import type { ObjectModel, StructModel } from '../../model/model.js';
import { INHERITED_OPTIONS, TTL_SOURCES } from '../../model/tables/lookups.js';
import { GatewayError, toError } from '../../wapi/gateway-error.js';
import { isJsonList, type Json, type JsonObject, listOf, objectOf } from '../../wapi/json.js';
import { parseRefIn, refIn } from '../../wapi/ref.js';
import { findParent } from '../reads/relations.js';
import { decodeFields, type Inherited, type Row } from '../reads/row.js';
import type { RunningOperation } from '../running-operation.js';

// A value in force belongs to the object that has it, as an inherited attribute does. So it takes no
// right to the object that it comes from, while `source` does.

export interface EffectiveTtl extends Inherited {
  readonly value: number;
}

/** Null for a host outside DNS, which has no zone. */
export async function effectiveTtl(
  operation: RunningOperation,
  object: ObjectModel,
  row: Row,
): Promise<EffectiveTtl | null> {
  const { own, zone, grid, zoneRelation } = TTL_SOURCES;
  if (row.__wire[own.flag] === true) return ttlIn(row.__wire, own.value);
  const relation = object.relations.get(zoneRelation);
  // Asked for beside the zone, to save a call. Its failure counts only if its value does.
  const settings = operation.read({ wapiType: grid.type, fields: [grid.value] }).catch(toError);
  const holder =
    relation && (await findParent(operation, relation, row.__wire, [zone.value, zone.flag]));
  if (!holder) return null;
  if (holder[zone.flag] === true) return ttlIn(holder, zone.value);
  const rows = await settings;
  if (rows instanceof Error) throw rows;
  if (rows[0]) return ttlIn(rows[0], grid.value);
  throw new GatewayError(
    'FORBIDDEN',
    `The TTL is the grid's default, and the grid does not let this account read "${grid.type}".`,
  );
}

function ttlIn(holder: JsonObject, field: string): EffectiveTtl {
  const value = holder[field];
  if (typeof value === 'number') return { value, source: refIn(holder) };
  throw new GatewayError(
    'GRID_ERROR',
    `The grid sent no number for "${field}", which is in force.`,
  );
}

/** Each option as a row of `struct`, with its source. Null for an object that does not exist. */
export async function effectiveOptions(
  operation: RunningOperation,
  { wapiType }: ObjectModel,
  struct: StructModel,
  row: Row,
): Promise<(Row & Inherited)[] | null> {
  const { field, flag } = INHERITED_OPTIONS;
  const id = parseRefIn(row.__wire)?.id;
  if (id === undefined) return null;
  // A read of its own, since `_inheritance` changes the shape of every field that can be inherited.
  const [wire] = await operation.read({ wapiType, id, fields: [field], withInheritance: true });
  const options = listOf(wire?.[field]).flatMap((group) => {
    const { inherited, source, values } = objectOf(group);
    const holder = inherited === true ? source : row.__wire;
    return valuesOf(values)
      .filter((option) => inherited === true || option[flag] !== false)
      .map((option) => Object.assign(decodeFields(struct, option), { source: refIn(holder) }));
  });
  operation.budget.spendRows(options.length);
  return options;
}

function valuesOf(values: Json | undefined): JsonObject[] {
  if (isJsonList(values)) return values.map(objectOf);
  throw new GatewayError('GRID_ERROR', 'The grid did not say where its DHCP options come from.');
}
