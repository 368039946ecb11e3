import { lookupFields, type ObjectModel } from '../../model/model.js';
import { NOTE_FIELD } from '../../model/tables/quirks.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import type { Json, JsonObject } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { findMatches } from './matches.js';
import { loadByRef, parseIdOf } from './references.js';
import { neededFields } from './return-fields.js';
import { decodeObject, type Row } from './row.js';
import type { Condition } from './search-plan.js';
import type { Selection } from './selection.js';

const MATCHES_SHOWN = 5;

/** Resolves a query for one object, by id or by its look-up fields. */
export async function lookUp(
  operation: RunningOperation,
  object: ObjectModel,
  { id, ...keys }: JsonObject,
  selection: Selection,
): Promise<Row | null> {
  operation.authorize('read', object.wapiType);
  const where = Object.fromEntries(Object.entries(keys).map(([name, eq]) => [name, { eq }]));
  const hasKeys = Object.values(keys).some((value) => value !== undefined);
  if (typeof id === 'string' && !hasKeys) {
    return loadByRef(operation, parseIdOf(object, id), selection);
  }
  const names = object.isSingleton ? [] : lookupFields(object).map((field) => `"${field.name}"`);
  if (id !== undefined || (!hasKeys && names.length > 0)) {
    const byFields = names.length > 0 ? `, or else by any of ${names.join(', ')}` : '';
    throw badInput(`Look up a ${object.name} by a non-null "id" alone${byFields}.`);
  }
  const fields = neededFields(operation.model, object, selection);
  const wire = await findOne(operation, object, [], fields, where);
  return wire ? decodeObject(object, wire, fields) : null;
}

/** The one object that matches `conditions` and `where`, if any. Several are an error. */
export async function findOne(
  operation: RunningOperation,
  object: ObjectModel,
  conditions: readonly Condition[],
  fields: readonly string[],
  where?: Json,
): Promise<JsonObject | undefined> {
  const [match, another] = await findMatches(operation, object, where, fields, 2, conditions);
  if (!another) return match;
  throw await ambiguousError(operation, object, where, conditions);
}

/** Reads a few of the objects that match, to say how they differ. */
export async function ambiguousError(
  operation: RunningOperation,
  object: ObjectModel,
  where: Json | undefined,
  conditions: readonly Condition[] = [],
): Promise<GatewayError> {
  const keys = lookupFields(object).filter(
    (field) => field.readable && field.wapiName !== NOTE_FIELD,
  );
  const names = keys.map((field) => field.wapiName);
  const matches = await findMatches(operation, object, where, names, MATCHES_SHOWN + 1, conditions);
  const listed = (values: readonly (string | undefined)[]): string =>
    [...values.slice(0, MATCHES_SHOWN), ...(matches.length > MATCHES_SHOWN ? ['…'] : [])].join(
      ', ',
    );
  const differences = keys.flatMap(({ name, wapiName }) => {
    const values = new Set(matches.map((match) => JSON.stringify(match[wapiName] ?? null)));
    return values.size > 1 ? [`"${name}" (${listed([...values])})`] : [];
  });
  const apart = differences.join(' and ') || `"id" (${listed(matches.map(refIn))})`;
  return new GatewayError(
    'AMBIGUOUS',
    `More than one ${object.name} matches. They differ in ${apart}.`,
  );
}
