import { hash } from 'node:crypto';
import { z } from 'zod';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';

const count = z.int().min(0);

const positionSchema = z.object({
  /** Which of the plan's searches to go on with, and how many of its rows lie behind. */
  branch: count,
  offset: count,
  /** The rows on either side, by which the place is found again after the list has changed. */
  last: z.string().optional(),
  next: z.string().optional(),
  /** In a list that the gateway sorts, the sort keys of the row before. */
  keys: z.array(z.union([z.string(), z.number(), z.null()])).optional(),
  /** The grid's page that holds the place. It serves only the fields and size it began with. */
  page: z
    .object({
      id: z.string().regex(/^[\w.~=-]+$/),
      offset: count,
      size: count,
      fields: z.string(),
    })
    .optional(),
});

const cursorSchema = z.tuple([z.string(), positionSchema]);

/** A place in a list. It holds no state of the gateway's, so any replica can go on from it. */
export type Position = z.infer<typeof positionSchema>;

export function digest(value: unknown): string {
  return hash('sha256', JSON.stringify(value), 'base64url').slice(0, 12);
}

export function anchorOf(row: JsonObject | undefined): string | undefined {
  return row && digest(parseRefIn(row)?.id ?? row);
}

export function encodeCursor(listDigest: string, position: Position): string {
  return Buffer.from(JSON.stringify([listDigest, position])).toString('base64url');
}

export function decodeCursor(listDigest: string, cursor: string): Position {
  let parsed: z.infer<typeof cursorSchema>;
  try {
    parsed = cursorSchema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw badInput('"after" is not a cursor; pass the "endCursor" or "cursor" of an earlier page.');
  }
  if (parsed[0] !== listDigest) throw foreignCursor();
  return parsed[1];
}

export function foreignCursor(): GatewayError {
  return badInput('The cursor in "after" belongs to a list with another type, filter or order.');
}

export function lostPlace(): GatewayError {
  return new GatewayError(
    'CONFLICT',
    'The objects on both sides of the cursor have been changed or deleted, so its place is lost; start again without "after".',
  );
}

/** The index in `rows`, which begin at `base` in the list, of the first row after `position`. */
export function locate(
  rows: readonly JsonObject[],
  base: number,
  { offset, last, next }: Position,
): number | undefined {
  if (last === undefined) return 0;
  if (anchorOf(rows[offset - base - 1]) === last) return offset - base;
  const anchors = rows.map(anchorOf);
  if (anchors.includes(last)) return anchors.indexOf(last) + 1;
  return next !== undefined && anchors.includes(next) ? anchors.indexOf(next) : undefined;
}
