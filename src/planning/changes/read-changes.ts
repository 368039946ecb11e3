import { closest } from 'fastest-levenshtein';
import type { Model, ObjectModel } from '../../model/model.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { resolveObject } from '../reads/references.js';
import type { Row } from '../reads/row.js';
import type { Selection } from '../reads/selection.js';
import type { RunningOperation } from '../running-operation.js';
import { decodeFeedCursor, encodeFeedCursor, resumeId } from './feed-cursor.js';
import { type FeedPage, type FeedQuery, fillPage } from './feed-page.js';
import { type FeedEntry, malformed, readFeed, TooOldError } from './feed.js';
import { resumeFirstCopy } from './first-copy.js';

export const DEFAULT_CHANGES = 100;
export const MOST_CHANGES = 1000;
const LONGEST_TYPE_NAME = 80;

export interface ChangeEvent {
  readonly key: string;
  readonly type: string;
  readonly deleted: boolean;
  readonly node: Row | Error | null;
}

export interface ChangePage {
  readonly events: readonly ChangeEvent[];
  readonly cursor: string;
  readonly hasMore: boolean;
}

/** Checks the arguments of `changes`, and the caller's right to each type. */
export function planChanges(operation: RunningOperation, args: JsonObject): FeedQuery {
  const names = new Set(listOf(args.types).map((name) => textOf(name) ?? ''));
  if (names.size === 0) throw badInput('"types" is empty; name at least one, as in ["Host"].');
  const wapiTypes = [...names].map((name) => typeNamed(operation.model, name).wapiType).sort();
  for (const wapiType of wapiTypes) operation.authorize('read', wapiType);
  const first = typeof args.first === 'number' ? args.first : DEFAULT_CHANGES;
  if (first < 1 || first > MOST_CHANGES) {
    throw badInput(
      `"first" is ${first}, but must be from 1 to ${MOST_CHANGES}; follow "cursor" for more.`,
    );
  }
  const cursor = textOf(args.after);
  const after = cursor === undefined ? undefined : decodeFeedCursor(wapiTypes, cursor);
  return { wapiTypes, first, after };
}

function typeNamed({ objects }: Model, name: string): ObjectModel {
  const readable = [...objects.values()].filter((object) => object.readable);
  const named = readable.find((object) => object.name === name);
  if (named) return named;
  const shown = name.slice(0, LONGEST_TYPE_NAME);
  const names = readable.map((object) => object.name);
  const meant = objects.get(name)?.name ?? closest(shown, names);
  throw badInput(
    `"types" names ${JSON.stringify(shown)}, which is no object type of this schema. Did you mean "${meant}"?`,
  );
}

/**
 * One page of the feed. Its objects are read here and not field by field, so that a failed read
 * fails the page, and the caller gets no cursor that lies past an object they never saw.
 */
export async function readChanges(
  operation: RunningOperation,
  query: FeedQuery,
  selection: Selection,
): Promise<ChangePage> {
  const nodes = selection.child('events').child('node');
  const { entries, place, hasMore } = await readFeedPage(operation, query);
  let events = await Promise.all(entries.map((entry) => toEvent(operation, entry, nodes)));
  if (events.some(isUnreadable)) {
    // Most likely it was renamed or deleted a moment ago, and has moved on to a later page.
    operation.forgetReads();
    const again = await readFeedPage(operation, query);
    const sequences = new Map(again.entries.map(({ key, sequence }) => [key, sequence]));
    const isInPlace = (entry?: FeedEntry): boolean =>
      entry !== undefined && sequences.get(entry.key) === entry.sequence;
    events = events.filter((event, index) => !isUnreadable(event) || isInPlace(entries[index]));
  }
  return { events, hasMore, cursor: encodeFeedCursor(query.wapiTypes, place) };
}

async function readFeedPage(operation: RunningOperation, query: FeedQuery): Promise<FeedPage> {
  const { wapiTypes, after } = query;
  try {
    const from = { wapiTypes, after: after && resumeId(after) };
    return await fillPage(query, (size) => readFeed(operation, { ...from, size }));
  } catch (error) {
    if (!(error instanceof TooOldError) || after?.copied === undefined) throw error;
    return resumeFirstCopy(operation, { ...query, after }, error);
  }
}

function isUnreadable({ node }: ChangeEvent): boolean {
  return node instanceof Error;
}

async function toEvent(
  operation: RunningOperation,
  { key, wapiType = '', object }: FeedEntry,
  selection: Selection,
): Promise<ChangeEvent> {
  const type = operation.model.objects.get(wapiType)?.name ?? wapiType;
  if (object === undefined) return { key, type, deleted: true, node: null };
  const ref = parseRefIn(object);
  if (!ref) throw malformed(`a "${wapiType}" object without a ref`);
  const node =
    (await resolveObject(operation, ref, object, selection)) ??
    new GatewayError(
      'NOT_FOUND',
      `The grid's change feed lists "${ref.id}", which cannot be read.`,
    );
  return { key, type, deleted: false, node };
}
