import { hash } from 'node:crypto';
import { z } from 'zod';
import { badInput } from '../../wapi/gateway-error.js';
import type { FeedEntry, SequenceId } from './feed.js';

const count = z.int().min(0);

const placeSchema = z.object({
  database: z.string().regex(/^[\w-]{1,64}$/),
  /** The last write that has been delivered, whole or in part. */
  sequence: count,
  /** Set when only in part: the last key delivered, and how many entries the write has. */
  inside: z.object({ key: z.string(), size: count }).optional(),
  /** Until a first copy has caught up: how many existing objects it has passed. */
  copied: count.optional(),
  /** The grid's latest write when that copy was young; see `resumeFirstCopy`. */
  newest: count.optional(),
});

const cursorSchema = z.tuple([z.literal('changes'), z.string(), placeSchema.nullable()]);

/** A place in the change feed. It holds all the state, so any replica can go on from it. */
export type FeedPlace = z.infer<typeof placeSchema>;

function digestOf(wapiTypes: readonly string[]): string {
  return hash('sha256', wapiTypes.join(), 'base64url').slice(0, 12);
}

export function encodeFeedCursor(
  wapiTypes: readonly string[],
  place: FeedPlace | undefined,
): string {
  return Buffer.from(JSON.stringify(['changes', digestOf(wapiTypes), place])).toString('base64url');
}

export function decodeFeedCursor(
  wapiTypes: readonly string[],
  cursor: string,
): FeedPlace | undefined {
  let parsed: z.infer<typeof cursorSchema>;
  try {
    parsed = cursorSchema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw badInput('"after" is not a cursor of "changes"; pass the "cursor" of an earlier page.');
  }
  if (parsed[1] === digestOf(wapiTypes)) return parsed[2] ?? undefined;
  throw badInput(
    'The cursor in "after" was made for other "types". Give the same types, or start again without "after".',
  );
}

export function isBehind({ sequence, key }: FeedEntry, place: FeedPlace): boolean {
  if (sequence !== place.sequence) return sequence < place.sequence;
  return place.inside === undefined || key <= place.inside.key;
}

/** The grid can resume only between writes, so a write that was delivered in part is read again. */
export function resumeId({ database, sequence, inside }: FeedPlace): SequenceId {
  return { database, sequence: inside ? Math.max(sequence - 1, 0) : sequence };
}
