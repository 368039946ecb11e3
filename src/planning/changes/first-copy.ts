import { isRefusal } from '../../wapi/batching/read.js';
import type { RunningOperation } from '../running-operation.js';
import { type FeedPlace, isBehind, resumeId } from './feed-cursor.js';
import { countExisting, type FeedPage, type FeedQuery, fillPage } from './feed-page.js';
import { type FeedPart, type FeedRead, readFeed, TooOldError } from './feed.js';

type Read = (read: Omit<FeedRead, 'wapiTypes'>) => Promise<FeedPart>;

/** One change and the closing row. */
const PROBE_SIZE = 2;
const HIGHEST_SEQUENCE = 2 ** 48;

/**
 * A first copy passes through writes of long ago, and a grid may refuse to resume from those since
 * it has discarded deletions that followed them. Starting again would end the same way.
 *
 * The copy needs no deletion from before it began. So it notes the grid's newest write, reads up to
 * that without deletions, and goes on from there as any cursor does. It has missed nothing as long
 * as the grid would still resume from the noted write.
 */
export async function resumeFirstCopy(
  operation: RunningOperation,
  query: FeedQuery & { readonly after: FeedPlace },
  refusal: TooOldError,
): Promise<FeedPage> {
  const { wapiTypes, after } = query;
  const read: Read = (options) => readFeed(operation, { wapiTypes, ...options });
  const newest = after.newest ?? (await findNewest(read, after));
  if (newest === undefined) throw refusal;
  const end = { database: after.database, sequence: newest };
  await read({ after: end, size: PROBE_SIZE });
  if (after.newest === undefined && !(await isIntact(read, after))) throw refusal;

  const page = await fillPage(query, async (size) => {
    const part = await readExisting(read, after, size);
    const entries = part.entries.filter(({ sequence }) => sequence <= newest);
    const mayBeCut = part.mayBeCut && entries.length === part.entries.length;
    return { entries, mayBeCut, last: end };
  });
  const place = page.hasMore && page.place ? { ...page.place, newest } : end;
  return { entries: page.entries, place, hasMore: true };
}

/** WAPI has no call for it, so it is found by doubling and halving: the first id that nothing follows. */
async function findNewest(
  read: Read,
  { database, sequence }: FeedPlace,
): Promise<number | undefined> {
  const isFollowed = (probe: number): Promise<boolean> =>
    read({ after: { database, sequence: probe }, size: PROBE_SIZE }).then(
      ({ entries }) => entries.length > 0,
      (error: unknown) => {
        // A grid may well refuse an id that it has not reached.
        if (isRefusal(error)) return error instanceof TooOldError;
        throw error;
      },
    );
  let low = sequence - 1;
  let high = Math.max(sequence, 1);
  for (; await isFollowed(high); high *= 2) {
    if (high > HIGHEST_SEQUENCE) return undefined;
    low = high;
  }
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (await isFollowed(middle)) low = middle;
    else high = middle;
  }
  return high;
}

/** Whether all that was copied before the newest write was noted is still in its place. */
async function isIntact(read: Read, after: FeedPlace): Promise<boolean> {
  for (let size = (after.copied ?? 0) + (after.inside?.size ?? 0) + PROBE_SIZE; ; size *= 2) {
    const { entries, mayBeCut } = await read({ size, withoutDeletions: true });
    if (mayBeCut && (entries.at(-1)?.sequence ?? 0) <= after.sequence) continue;
    return countExisting(entries.filter((entry) => isBehind(entry, after))) === after.copied;
  }
}

/** It is unknown whether a grid takes an old id when no deletions are wanted. Any grid takes none. */
async function readExisting(read: Read, after: FeedPlace, size: number): Promise<FeedPart> {
  try {
    return await read({ after: resumeId(after), size, withoutDeletions: true });
  } catch (error) {
    if (!(error instanceof TooOldError)) throw error;
    return read({ size: (after.copied ?? 0) + size, withoutDeletions: true });
  }
}
