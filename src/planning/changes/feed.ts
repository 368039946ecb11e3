import type { Term } from '../../wapi/batching/read.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, objectOf, textOf } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';

/** One object's latest change. */
export interface FeedEntry {
  /** The number of the write that made it. All entries of one write share it. */
  readonly sequence: number;
  readonly key: string;
  /** Undefined for an object that WAPI has no type for. */
  readonly wapiType: string | undefined;
  /** The object with its standard fields; undefined for a deletion. */
  readonly object: Json | undefined;
}

/** The grid's name for a moment in its database: `<database>:<sequence>`. */
export interface SequenceId {
  readonly database: string;
  readonly sequence: number;
}

export interface FeedPart {
  /** By write, and inside a write by key, since the grid's own order there is unknown. */
  readonly entries: readonly FeedEntry[];
  /** The grid may have more, so the last write in `entries` may be incomplete. */
  readonly mayBeCut: boolean;
  readonly last: SequenceId | undefined;
}

const FIELDS = ['last_sequence_id', 'object', 'object_type', 'unique_id'];
const DELETION = 'deleted_objects';

export interface FeedRead {
  readonly wapiTypes: readonly string[];
  /** Left out, the feed is read from its beginning. */
  readonly after?: SequenceId | undefined;
  readonly size: number;
  readonly withoutDeletions?: boolean;
}

/** One read of `db_objects`. */
export async function readFeed(
  operation: RunningOperation,
  { wapiTypes, after, size, withoutDeletions }: FeedRead,
): Promise<FeedPart> {
  const search: Term[] = [['object_types', wapiTypes.join(',')]];
  if (after) search.push(['start_sequence_id', `${after.database}:${after.sequence}`]);
  if (withoutDeletions) search.push(['exclude_deleted', true]);
  // One row more than the operation may read is enough for it to be refused.
  const maxRows = Math.min(size, operation.options.limits.maxRows + 1);
  const rows = await operation
    .read({ wapiType: 'db_objects', search, fields: FIELDS, maxRows })
    .catch(explainRefusal);
  const lastId = textOf(rows.findLast((row) => row.last_sequence_id)?.last_sequence_id);
  return {
    entries: rows.flatMap(entriesOf).sort(byPlace),
    // It is unknown whether the closing row counts towards the size, so it is taken to.
    mayBeCut: rows.length >= maxRows,
    last: lastId === undefined ? undefined : parseSequenceId(lastId),
  };
}

function byPlace(a: FeedEntry, b: FeedEntry): number {
  return a.sequence - b.sequence || Number(a.key > b.key) - Number(a.key < b.key);
}

function entriesOf(row: JsonObject): FeedEntry[] {
  const isClosingRow = row.object === undefined && row.last_sequence_id !== undefined;
  if (isClosingRow) return [];
  const sequence = Number(/(?::|%3A)(\d+)$/i.exec(refIn(row) ?? '')?.[1]);
  const key = textOf(row.unique_id);
  if (key === undefined || Number.isNaN(sequence)) throw malformed('a change without its ids');
  if (row.object_type !== DELETION) {
    return [{ sequence, key, wapiType: textOf(row.object_type), object: row.object ?? null }];
  }
  const former = objectOf(row.object);
  const wapiType = textOf(former.object_type);
  // One of Infoblox's samples has a second, different id in here. Deleting both can do no harm.
  const keys = new Set([key, textOf(former.unique_id) ?? key]);
  return [...keys].map((each) => ({ sequence, key: each, wapiType, object: undefined }));
}

function parseSequenceId(text: string): SequenceId {
  const [, database, sequence] = /^([\w-]+):(\d+)$/.exec(text) ?? [];
  if (database === undefined) throw malformed('a malformed "last_sequence_id"');
  return { database, sequence: Number(sequence) };
}

export function malformed(what: string): GatewayError {
  return new GatewayError('GRID_ERROR', `The grid's change feed sent ${what}.`);
}

/** The grid has discarded deletions that came after the id that it was given. */
export class TooOldError extends GatewayError {}

const START_AGAIN = 'Discard your copy, and start again without "after".';

function explainRefusal(error: unknown): never {
  if (!(error instanceof GatewayError) || !error.wapi) throw error;
  const { wapi } = error;
  if (/id of database is different/i.test(wapi.text)) {
    const cause = "The grid's database was upgraded, restored or moved since the cursor was made";
    throw new GatewayError('CURSOR_EXPIRED', `${cause}. ${START_AGAIN}`, { wapi });
  }
  if (/not enabled/i.test(wapi.text)) {
    throw new GatewayError(
      'GRID_ERROR',
      'The grid does not track changes. To turn that on, enable Object Change Tracking in the Grid Properties, or run updateGrid(input: { objectsChangesTrackingSetting: { enable: true } }); a large grid then needs a while to prepare.',
      { wapi },
    );
  }
  if (/full synchronization/i.test(wapi.text)) {
    const cause = 'The grid no longer has all the changes that follow the cursor';
    throw new TooOldError('CURSOR_EXPIRED', `${cause}. ${START_AGAIN}`, { wapi });
  }
  throw error;
}
