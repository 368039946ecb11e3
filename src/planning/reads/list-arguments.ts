import type { ObjectModel } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { MAX_PAGE_SIZE } from './scan.js';
import { attributeSubject, fieldSubject, type Subject } from './subject.js';

export const DEFAULT_PAGE_SIZE = 100;
/** Each thing that a list is sorted or counted by is a column of its scan. */
export const MAX_COLUMNS = 20;

/** Which of the rows between a list's cursors make the page. */
export interface PageSpan {
  readonly size: number;
  /** The rows to pass over, at the end that the page is taken from. */
  readonly offset: number;
  readonly isFromEnd: boolean;
}

export interface Ordering {
  readonly subject: Subject;
  readonly isDescending: boolean;
}

export function pageSpanOf({ first, last, offset }: JsonObject): PageSpan {
  if (typeof offset === 'number' && offset < 0) {
    throw badInput(
      `"offset" is ${offset}, but must be 0 or more; use "last" to page from the end.`,
    );
  }
  const isFromEnd = typeof last === 'number';
  // `first` has a default, so that value cannot be told from none.
  if (isFromEnd && typeof first === 'number' && first !== DEFAULT_PAGE_SIZE) {
    throw badInput('Give "first" or "last", not both; use "offset" to pass over objects.');
  }
  const size = isFromEnd ? last : typeof first === 'number' ? first : DEFAULT_PAGE_SIZE;
  if (size < 0 || size > MAX_PAGE_SIZE) {
    const [name, cursor] = isFromEnd ? ['last', 'startCursor'] : ['first', 'endCursor'];
    throw badInput(
      `"${name}" is ${size}, but must be from 0 to ${MAX_PAGE_SIZE}; follow "${cursor}" for more.`,
    );
  }
  return { size, offset: typeof offset === 'number' ? offset : 0, isFromEnd };
}

export function orderingsOf(object: ObjectModel, orderBy: Json | undefined): Ordering[] {
  const entries = listOf(orderBy).map(objectOf);
  if (entries.length > MAX_COLUMNS) {
    throw badInput(`"orderBy" has ${entries.length} entries, and may have ${MAX_COLUMNS}.`);
  }
  return entries.map((entry) => ({
    subject: namedSubject(object, entry, 'Each entry of "orderBy"'),
    isDescending: entry.direction === 'DESC',
  }));
}

/** What the `field` or `extattr` of an argument names. */
export function namedSubject(object: ObjectModel, named: JsonObject, owner: string): Subject {
  const field = object.fieldsByWapiName.get(textOf(named.field) ?? '');
  const attribute = textOf(named.extattr);
  if ((field === undefined) === (attribute === undefined)) {
    throw badInput(`${owner} takes exactly one of "field" and "extattr".`);
  }
  return field ? fieldSubject(object, field) : attributeSubject(object, attribute);
}
