import type { ObjectModel } from '../../model/model.js';
import { UNSUPPORTED_TYPE } from '../../model/tables/quirks.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { isWithin } from '../text/addresses.js';
import type { Condition } from './search-plan.js';

/** A test of rows that the grid cannot be asked to make, with the fields that it reads. */
export interface Sieve {
  readonly fields: readonly string[];
  keeps(row: JsonObject): boolean;
}

/** `within` holds the keys of the relation that leads to the list. */
export function sieveFor(
  operation: RunningOperation,
  object: ObjectModel,
  within: readonly Condition[],
): Sieve | undefined {
  // A listing of other objects leaves out those that the caller may not read.
  const mayRead = (type: string | undefined): boolean =>
    type === UNSUPPORTED_TYPE || (type !== undefined && operation.may('read', type));
  const { rowTypeField } = object;
  if (object === operation.model.search) {
    return { fields: [], keeps: (row) => mayRead(parseRefIn(row)?.type) };
  }
  if (rowTypeField !== undefined) {
    return { fields: [rowTypeField], keeps: (row) => mayRead(textOf(row[rowTypeField])) };
  }
  return addressSieve(object, within);
}

/** A host with several addresses can meet a lower bound with one and an upper bound with another. */
function addressSieve(object: ObjectModel, within: readonly Condition[]): Sieve | undefined {
  const [lower, upper] = ['>', '<'].map((sign) => within.find(({ key }) => key.endsWith(sign)));
  if (!lower) return undefined;
  const address = lower.key.slice(0, -1);
  const list = `${address}s`;
  if (!object.fieldsByWapiName.get(list)?.isList) return undefined;
  const bounds = { first: textOf(lower.values[0]) ?? '', last: textOf(upper?.values[0]) ?? '' };
  return {
    fields: [list],
    keeps: (row) =>
      listOf(row[list]).some((entry) => isWithin(textOf(objectOf(entry)[address]) ?? '', bounds)),
  };
}
