import { type FeedPlace, isBehind } from './feed-cursor.js';
import { type FeedEntry, type FeedPart, malformed } from './feed.js';

export interface FeedPage {
  readonly entries: readonly FeedEntry[];
  /** Undefined while the feed is empty, if the grid then does not name its database. */
  readonly place: FeedPlace | undefined;
  readonly hasMore: boolean;
}

export interface FeedQuery {
  /** Sorted, without repeats. */
  readonly wapiTypes: readonly string[];
  readonly first: number;
  readonly after: FeedPlace | undefined;
}

/** The closing row, and one that shows whether the page's last write is complete. */
const SPARE_ROWS = 2;
const GROWTH = 4;

/** Up to `first` changes that follow a place. It reads on until it holds a write whole. */
export async function fillPage(
  query: FeedQuery,
  read: (size: number) => Promise<FeedPart>,
): Promise<FeedPage> {
  const { first, after } = query;
  for (let size = first + SPARE_ROWS + (after?.inside?.size ?? 0); ; size *= GROWTH) {
    const part = await read(size);
    const database = part.last?.database ?? after?.database;
    const doubtful = part.mayBeCut ? part.entries.at(-1)?.sequence : undefined;
    const complete = part.entries.filter(({ sequence }) => sequence !== doubtful);
    const ahead = after ? complete.filter((entry) => !isBehind(entry, after)) : complete;
    if (part.mayBeCut && (ahead.length === 0 || database === undefined)) continue;
    if (database !== undefined) return cutPage(query, database, ahead, part);
    if (ahead.length > 0) throw malformed('no "last_sequence_id"');
    return { entries: [], place: undefined, hasMore: false };
  }
}

function cutPage(
  { wapiTypes, first, after }: FeedQuery,
  database: string,
  ahead: readonly FeedEntry[],
  part: FeedPart,
): FeedPage {
  // The grid sends a host's addresses along with it, whether they were asked for or not.
  const wanted = ahead.filter(({ wapiType }) => wapiType && wapiTypes.includes(wapiType));
  const entries = wanted.slice(0, first);
  const end = wanted.length > first ? entries.at(-1) : ahead.at(-1);
  const hasMore = wanted.length > first || part.mayBeCut;
  if (!hasMore || !end) {
    const known = [part.last?.sequence, end?.sequence, after?.sequence];
    const sequence = Math.max(...known.map((each) => each ?? 0));
    return { entries, hasMore, place: { database, sequence } };
  }

  const { sequence, key } = end;
  const write = part.entries.filter((entry) => entry.sequence === sequence);
  const inside = write.at(-1) === end ? undefined : { key, size: write.length };
  const place = { database, sequence, inside };
  const before = after ? after.copied : 0;
  const passed = countExisting(ahead.filter((entry) => isBehind(entry, place)));
  const copied = before === undefined ? undefined : before + passed;
  return { entries, hasMore, place: { ...place, copied } };
}

export function countExisting(entries: readonly FeedEntry[]): number {
  return entries.filter(({ object }) => object !== undefined).length;
}
