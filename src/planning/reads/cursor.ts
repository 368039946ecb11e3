import { hash } from 'node:crypto';
import { z } from 'zod';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';

const count = z.int().min(0);
const anchor = z.string().min(12).max(24);

const positionSchema = z.object({
  /** Which of the plan's searches to go on with, and how many of its rows lie behind. */
  branch: count,
  offset: count,
  /** The cursor's row and its neighbours, by which the place is found after the list has changed. */
  last: anchor.optional(),
  next: anchor.optional(),
  previous: anchor.optional(),
  /** In a list that the gateway sorts, the sort keys of the cursor's row. */
  keys: z
    .array(z.union([z.string(), z.number(), z.null()]))
    .min(1)
    .optional(),
  /** The grid's page that holds the place. It serves only the fields and size it began with. */
  page: z
    .object({
      id: z.string().regex(/^[\w.~=-]+$/),
      offset: count,
      size: count.min(1),
      fields: z.string(),
    })
    .optional(),
  /** The scan that served the first page. No older one may serve a later page. */
  walk: z.string().max(16).optional(),
});

const cursorSchema = z.tuple([z.string(), positionSchema]);

/** A place in a list. It needs no state of the gateway's, so any replica can go on from it. */
export type Position = z.infer<typeof positionSchema>;

/** One page of a list, before it is decoded. */
export interface Page {
  readonly rows: readonly JsonObject[];
  readonly hasNextPage: boolean;
  /** The place just after a row. Worked out only for the cursors that are asked for. */
  positionAfter(index: number): Position;
}

export function digest(value: unknown): string {
  return hash('sha256', JSON.stringify(value), 'base64url').slice(0, 12);
}

/** A short name for a row. That of its ref comes first, and may stand for the whole. */
export function anchorOf(
  row: JsonObject | undefined,
  keyFields: readonly string[],
): string | undefined {
  const ofKeys = keyFields.length > 0 ? digest(keyFields.map((name) => row?.[name])) : '';
  return row && digest(parseRefIn(row)?.id ?? row) + ofKeys.slice(0, 6);
}

export function encodeCursor(listDigest: string, position: Position): string {
  return Buffer.from(JSON.stringify([listDigest, position])).toString('base64url');
}

export function decodeCursor(
  argument: string,
  cursor: string,
  isOfThisList: (listDigest: string, position: Position) => boolean,
): Position {
  let parsed: z.infer<typeof cursorSchema>;
  try {
    parsed = cursorSchema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw badInput(
      `"${argument}" is not a cursor; pass the "endCursor", "startCursor" or "cursor" of an earlier page.`,
    );
  }
  if (!isOfThisList(...parsed)) throw foreignCursor(argument);
  return parsed[1];
}

export function foreignCursor(argument: string): GatewayError {
  return badInput(
    `The cursor in "${argument}" belongs to a list with another type, filter or order.`,
  );
}

export function lostPlace(): GatewayError {
  return new GatewayError(
    'CONFLICT',
    'The objects around the cursor have been changed or deleted, so its place is lost; start again without a cursor.',
  );
}

/** How far past its old offset a cursor's row is looked for, when rows were added before it. */
export const SEARCH_SLACK = 2000;

/** Some consecutive rows of one search. */
export interface Stretch {
  readonly length: number;
  /** How many of the search's rows come before them. */
  readonly base: number;
  readonly hasMore: boolean;
  /** -1 is the row just before them. */
  anchorAt(index: number): string | undefined;
}

/** Indexes into a stretch: the cursor's row lies between them, unless it is gone. */
export interface Place {
  readonly before: number;
  readonly after: number;
}

/**
 * Looks for a cursor's place, in stretches that are given in order. Undefined if it is not in this
 * one; throws if its rows are here but cannot be trusted.
 *
 * An object that was deleted and made again keeps its ref but may move to the end of the list, and
 * going on from there would skip all between. So the earliest of the cursor's rows decides, and one
 * that lies later than it did counts only if a neighbour has moved with it.
 */
export function locate(stretch: Stretch, position: Position): Place | undefined {
  const { length, base, hasMore } = stretch;
  const { last, next, previous } = position;
  if (last === undefined) return { before: 0, after: 0 };
  const is = (index: number, wanted: string | undefined): boolean =>
    wanted !== undefined && index < length && stretch.anchorAt(index)?.startsWith(wanted) === true;
  const find = (wanted: string | undefined, from: number): number => {
    let index = wanted === undefined ? length : from;
    while (index < length && !is(index, wanted)) index++;
    return index;
  };

  const expected = position.offset - base;
  const isUnmoved = expected > 0 && is(expected - 1, last);
  if (isUnmoved && (expected < length ? next === undefined || is(expected, next) : hasMore)) {
    return { before: expected - 1, after: expected };
  }
  const [atLast, atNext] = [find(last, 0), find(next, 0)];
  const before = Math.min(atLast, atNext);
  if (before === length) return undefined;
  const after = before === atLast ? before + 1 : before;

  const moved = after - expected;
  // A cursor is not made for the last row of a search, so more rows followed it then.
  const isAtEnd = after === length && !hasMore && moved !== 0;
  const isTrusted =
    moved <= 0 ||
    (atLast < atNext && atNext < length) ||
    (is(before - 1, previous) && (hasMore || length - after >= moved));
  if (isAtEnd || !isTrusted) throw lostPlace();
  return { before, after };
}

/** The position after `index`, in rows that end where their search does or go on past the page. */
export function positionIn(
  anchorAt: (index: number) => string | undefined,
  index: number,
  branch: number,
  base: number,
): Position {
  const [previous, last, next] = [index - 1, index, index + 1].map(anchorAt);
  return next === undefined
    ? { branch: branch + 1, offset: 0, last }
    : { branch, offset: base + index + 1, last, next, previous };
}
