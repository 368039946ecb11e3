import type { ObjectModel } from '../../model/model.js';
import { ROW_KEY_FIELDS } from '../../model/tables/searches.js';
import type { Read } from '../../wapi/batching/read.js';
import type { Json, JsonObject } from '../../wapi/json.js';
import { parseRef } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { ALWAYS, testsIn } from './filter.js';
import { parsingFilter } from './parse-filter.js';
import { readByRef } from './references.js';
import { askFor, unionOf } from './return-fields.js';
import { RowTests } from './row-tests.js';
import { HEAD_SIZE, Scan, type ScanOptions } from './scan.js';
import { type Condition, isPlain, planFilter, withConditions } from './search-plan.js';
import { withSubjects } from './subject.js';

// These serve look-ups and writes, so they read afresh and share nothing with other operations.

/** Up to `limit` objects that match both `where` and `conditions`. It does not check scopes. */
export async function findMatches(
  operation: RunningOperation,
  object: ObjectModel,
  where: Json | undefined,
  fields: readonly string[],
  limit: number,
  conditions: readonly Condition[] = [],
): Promise<readonly JsonObject[]> {
  const { wapiType } = object;
  const { budget } = operation;
  budget.check();
  const parsed =
    where === undefined ? ALWAYS : await budget.pacer.run(parsingFilter(object, where));
  const filter = withConditions(conditions, parsed);
  const plan = planFilter(filter, operation.options.limits.maxInValues);
  const [only] = plan.branches;
  if (only && plan.branches.length === 1 && isPlain(plan) && limit <= HEAD_SIZE) {
    const { search } = only;
    return operation.read({ wapiType, search, fields: askFor(object, fields), maxRows: limit });
  }
  const tests = await budget.pacer.run(RowTests.compiling(plan.tested, budget));
  const { subjects } = tests;
  const keyFields = keyFieldsOf(object);
  const options: ScanOptions = {
    ...{ wapiType, plan, tests, subjects, keyFields },
    fields: askFor(object, withSubjects(unionOf(fields, keyFields), subjects)),
    headSize: plan.tested.length > 0 ? HEAD_SIZE : Math.min(limit, HEAD_SIZE),
  };
  return scanRows(operation, options, limit);
}

/** Every row of one search. It does not check scopes. */
export function readAll(
  operation: RunningOperation,
  { wapiType, search = [], fields }: Pick<Read, 'wapiType' | 'search' | 'fields'>,
): Promise<readonly JsonObject[]> {
  const plan = { branches: [{ search, rest: ALWAYS }], mayOverlap: false, tested: [] };
  return scanRows(operation, { wapiType, plan, fields }, Infinity);
}

/** Whether the object with this id is there and matches `where`. It does not check scopes. */
export async function objectMatches(
  operation: RunningOperation,
  object: ObjectModel,
  where: Json | undefined,
  id: string,
): Promise<boolean> {
  const { wapiType } = object;
  const { budget } = operation;
  const filter = await budget.pacer.run(parsingFilter(object, where));
  const tests = await budget.pacer.run(RowTests.compiling(testsIn(filter), budget));
  const { subjects } = tests;
  const fields = askFor(object, withSubjects([], subjects));
  const row = await readByRef(operation, object, parseRef(id), fields);
  if (!row) return false;
  const plan = { branches: [], mayOverlap: false, tested: [] };
  const scan = new Scan({ wapiType, plan, fields, tests, subjects });
  return scan.matches(operation, filter, row);
}

/** The fields that tell apart the rows of a type whose refs do not. */
export function keyFieldsOf(object: ObjectModel): readonly string[] {
  const names = ROW_KEY_FIELDS.get(object.wapiType) ?? [];
  return names.filter((name) => object.fieldsByWapiName.get(name)?.readable);
}

async function scanRows(
  operation: RunningOperation,
  options: ScanOptions,
  limit: number,
): Promise<JsonObject[]> {
  const scan = new Scan(options);
  const found: JsonObject[] = [];
  while (!scan.isDone && found.length < limit) {
    for (const { rows } of await scan.next(operation)) found.push(...rows);
  }
  return found.slice(0, limit);
}
