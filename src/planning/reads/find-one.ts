import { type FieldModel, lookupFields, type ObjectModel } from '../../model/model.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { conditionsOf } from './filter.js';
import { loadByRef, parseIdOf } from './references.js';
import { askFor, neededFields } from './return-fields.js';
import { decodeObject, type Row } from './row.js';
import { scan, withoutRepeats } from './scan.js';
import { type Condition, planSearch } from './search-plan.js';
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
  const conditions = conditionsOf(object, where);
  if (typeof id === 'string' && conditions.length === 0) {
    return loadByRef(operation, parseIdOf(object, id), selection);
  }
  const names = object.isSingleton ? [] : lookupFields(object).map((field) => `"${field.name}"`);
  if (id !== undefined || (conditions.length === 0 && names.length > 0)) {
    const byFields = names.length > 0 ? `, or else by any of ${names.join(', ')}` : '';
    throw badInput(`Look up a ${object.name} by a non-null "id" alone${byFields}.`);
  }
  const fields = neededFields(operation.model, object, selection);
  const wire = await findOne(operation, object, conditions, fields);
  return wire ? decodeObject(object, wire, fields) : null;
}

/** The one object that matches, if any. Several are an error that says how they differ. */
export async function findOne(
  operation: RunningOperation,
  object: ObjectModel,
  conditions: readonly Condition[],
  fields: readonly string[],
): Promise<JsonObject | undefined> {
  const [match, another] = await findSome(operation, object, conditions, fields, 2);
  if (!another) return match;
  const keys = lookupFields(object).filter(
    (field) => field.readable && field.wapiName !== 'comment',
  );
  const names = keys.map((field) => field.wapiName);
  const matches = await findSome(operation, object, conditions, names, MATCHES_SHOWN + 1);
  throw ambiguous(object, keys, matches);
}

async function findSome(
  operation: RunningOperation,
  object: ObjectModel,
  conditions: readonly Condition[],
  needed: readonly string[],
  maxRows: number,
): Promise<readonly JsonObject[]> {
  const { wapiType } = object;
  const fields = askFor(object, needed);
  const plan = planSearch(conditions, operation.options.limits.maxInValues);
  if (plan.branches.some((branch) => branch.length > 1)) {
    return scan(operation, { wapiType, plan, fields });
  }
  const reads = plan.branches.map(([search]) =>
    operation.read({ wapiType, search, fields, maxRows }),
  );
  const [only] = reads;
  return only && reads.length === 1 ? only : withoutRepeats((await Promise.all(reads)).flat());
}

function ambiguous(
  object: ObjectModel,
  keys: readonly FieldModel[],
  matches: readonly JsonObject[],
): GatewayError {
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
