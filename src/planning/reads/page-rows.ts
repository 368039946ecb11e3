import type { ObjectModel } from '../../model/model.js';
import type { Read } from '../../wapi/batching/read.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import { tryParseRef } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import type { KeptScan } from './kept-scan.js';
import { askFor } from './return-fields.js';
import type { Subject } from './subject.js';

/** The types that a grid has turned out not to read by ref, which `_schema` does not tell. */
const unreadableByRef = new WeakSet<ObjectModel>();

/** Whether a scan can keep just refs, and read a page's rows by them. */
export function canReadByRef(operation: RunningOperation, object: ObjectModel): boolean {
  // The rows of a listing are made for the search, and a ref need not name just one of them.
  const isListing = object === operation.model.search || object.rowTypeField !== undefined;
  return !isListing && !unreadableByRef.has(object) && operation.reader.canBatch;
}

/** The rows from the scan's own columns, if those are all that is asked for. */
export function rowsFromColumns(
  scan: KeptScan,
  rowNumbers: readonly number[],
  columns: readonly Subject[],
  fields: readonly string[],
): JsonObject[] | undefined {
  const held = fields.flatMap((name) => {
    const subject = columns.find(({ key }) => key === name);
    // A column holds other kinds as they are compared, which may not be how they came.
    return subject && !subject.isList && subject.field?.value.kind === 'string' ? subject : [];
  });
  if (held.length < fields.length) return undefined;
  return rowNumbers.map((row) => ({
    _ref: scan.refs[row],
    ...Object.fromEntries(held.map((subject) => [subject.key, scan.valuesAt(subject, row)[0]])),
  }));
}

/**
 * The rows of a page, read in one call. An entry is undefined where its object has gone since the
 * scan, and the whole is undefined if this type cannot be read by ref.
 */
export async function readPageRows(
  operation: RunningOperation,
  object: ObjectModel,
  refs: readonly string[],
  needed: readonly string[],
): Promise<(JsonObject | undefined)[] | undefined> {
  const { wapiType } = object;
  const fields = askFor(object, needed);
  const reads = refs.flatMap((text): Read[] => {
    const ref = tryParseRef(text);
    return ref?.type === wapiType ? [{ wapiType, id: ref.id, fields }] : [];
  });
  const outcomes = reads.length === refs.length ? await operation.readTogether(reads) : undefined;
  if (!outcomes || outcomes.some(refusesRefs)) {
    unreadableByRef.add(object);
    return undefined;
  }
  return outcomes.map((outcome) => {
    if (!(outcome instanceof Error)) return outcome[0];
    if (outcome instanceof GatewayError && outcome.code === 'NOT_FOUND') return undefined;
    throw outcome;
  });
}

function refusesRefs(outcome: unknown): boolean {
  return outcome instanceof GatewayError && /read by reference/.test(outcome.wapi?.text ?? '');
}
