import { createHash } from 'node:crypto';
import { isFunction } from '../catalog/api.js';
import type { Context } from '../context.js';
import { show, type Json, type JsonObject } from '../json.js';
import { isVisible } from '../objects/access.js';
import { fixedValue, type Argument, type ReturnFields, type Term } from '../objects/query.js';
import { readTerms } from '../objects/read-terms.js';
import { renderObject, select } from '../objects/selection.js';
import { dataError, invalidValue, protoError, unknownField } from '../refusal.js';
import type { LogEntry } from '../store/change-log.js';
import { makeRef, refName } from '../store/ref.js';
import type { Row } from '../store/table.js';

export const CHANGE_FEED = 'db_objects';

const ALL_TYPES = 'all_object_types_supported_in_version';
const NESTED = 'object.';
/** What is not configuration, and so is not tracked. */
const UNTRACKED = /^(db_objects|deleted_objects|fileop|restartservicestatus|grid:servicerestart:)/;

function isTracked(context: Context, type: string): boolean {
  return context.api.has(type) && !UNTRACKED.test(type) && !context.rules(type).view;
}

function typesOf(context: Context, terms: readonly Term[]): string[] {
  const named = fixedValue(terms, 'object_types');
  const isListedWhole =
    terms.length === 0 && !context.behaviour.searchTermRequired.includes(CHANGE_FEED);
  if (!isListedWhole && (named === undefined) === (fixedValue(terms, ALL_TYPES) === undefined)) {
    throw protoError(`Exactly one of object_types and ${ALL_TYPES} must be specified`);
  }
  if (named === undefined) return context.api.types.filter((type) => isTracked(context, type));
  const types = [...new Set(named.split(','))];
  for (const type of types) {
    context.api.schema(type);
    if (!isTracked(context, type)) throw invalidValue('object_types', type, 'It is not tracked');
  }
  return types;
}

function startOf({ changeLog }: Context, terms: readonly Term[]): number {
  const id = fixedValue(terms, 'start_sequence_id') ?? '0';
  if (id === '0') return 0;
  const [, database, sequence] = /^(\d+):(\d+)$/.exec(id) ?? [];
  if (sequence === undefined) throw invalidValue('start_sequence_id', id, 'Invalid sequence id');
  if (Number(database) !== changeLog.databaseId) {
    throw dataError('The current id of database is different from the one in start_sequence_id.');
  }
  return Number(sequence);
}

/** An object that has none of the nested fields asked for comes with its standard ones. */
function objectRenderer(
  context: Context,
  { names, withStandard }: ReturnFields,
  wantsAllFields: boolean,
): (row: Row) => Json {
  const nested = names.filter((it) => it.startsWith(NESTED)).map((it) => it.slice(NESTED.length));
  const deeper = nested.find((name) => name.includes('.'));
  if (deeper !== undefined && !context.behaviour.dottedReturnFields) {
    throw unknownField(NESTED + deeper);
  }
  return (row) => {
    const { fields } = context.api.innerSchema(row.type);
    const held = (wantsAllFields ? [...fields.keys()] : nested).filter((name) => {
      const field = fields.get(name.split('.')[0] ?? '');
      return field?.supports.includes('r') && !isFunction(field);
    });
    const asked = { names: held, withStandard: withStandard || held.length === 0 };
    return renderObject(context, row, select(context, row.type, asked));
  };
}

function feedRef(position: number, name: string): string {
  return makeRef(CHANGE_FEED, { key: `..all_changed_objects$${position}`, name: refName(name) })
    .ref;
}

function deletionOf({ row, position }: LogEntry): JsonObject {
  const { ref } = makeRef('deleted_objects', { key: `..deleted_objects$${position}` });
  return { _ref: ref, object_type: row.type };
}

function uniqueId({ type, order }: Row): string {
  return createHash('sha256').update(`${type} ${order}`).digest('hex').slice(0, 32);
}

/** Up to `limit` changes, and the final row that gives the id to go on from. */
export function readChangeFeed(
  context: Context,
  given: readonly Argument[],
  fields: ReturnFields,
  limit: number,
): { changes: JsonObject[]; finalRows: JsonObject[] } {
  const { api, behaviour, changeLog, user } = context;
  const terms = readTerms(context, api.schema(CHANGE_FEED), given);
  const names = fields.names.map((name) => (name.startsWith(NESTED) ? 'object' : name));
  const asked = new Set(
    select(context, CHANGE_FEED, { ...fields, names }).readers.map(([it]) => it),
  );
  if (!changeLog.isOn) throw dataError('Object change tracking is not enabled.');
  const types = typesOf(context, terms).filter((type) => !user.deniedTypes?.includes(type));
  const start = startOf(context, terms);
  const withDeletions = fixedValue(terms, 'exclude_deleted') !== 'true';
  const mustBeRecent = start > 0 && (withDeletions || !behaviour.oldIdsWithoutDeletions);
  if (mustBeRecent && changeLog.isTooOld(types, start)) {
    throw dataError('The sequence id is too old. Perform a full synchronization.');
  }

  const entries = changeLog.after(
    types,
    start,
    behaviour.finalRowCounts ? limit - 1 : limit,
    ({ row, deletedAt }) => (withDeletions || deletedAt === undefined) && isVisible(context, row),
  );
  const wantsAllFields = fields.withStandard && fixedValue(terms, ALL_TYPES) !== undefined;
  const render = objectRenderer(context, fields, wantsAllFields);
  const changes = entries.map((entry, at): JsonObject => {
    const isDeleted = entry.deletedAt !== undefined;
    const change: JsonObject = { _ref: feedRef(at, show(entry.sequence)) };
    if (asked.has('object')) change.object = isDeleted ? deletionOf(entry) : render(entry.row);
    if (asked.has('object_type'))
      change.object_type = isDeleted ? 'deleted_objects' : entry.row.type;
    if (asked.has('unique_id')) change.unique_id = uniqueId(entry.row);
    return change;
  });
  const lastId = `${changeLog.databaseId}:${entries.at(-1)?.sequence ?? start}`;
  const finalRow = { _ref: feedRef(entries.length, lastId), last_sequence_id: lastId };
  return { changes, finalRows: changes.length > 0 || behaviour.finalRowAlone ? [finalRow] : [] };
}
