import { checkAllowed, notAllowed } from '../catalog/api.js';
import type { Context } from '../context.js';
import { entriesOf, show } from '../json.js';
import { splitKey, type Argument, type ReturnFields } from '../objects/query.js';
import { resolveRef } from '../objects/rows.js';
import { fromText } from '../objects/scalars.js';
import { search } from '../objects/search.js';
import { renderObject, renderText, select } from '../objects/selection.js';
import { invalidValue, protoError, unknownField, type Refusal } from '../refusal.js';
import type { Row } from '../store/table.js';
import { CHANGE_FEED, readChangeFeed } from './change-feed.js';
import {
  answer,
  flagOption,
  integerOption,
  namesRef,
  returnFieldsOf,
  typeOf,
  type Answer,
  type Operation,
} from './operation.js';
import type { Page } from './page-ids.js';

export const ROW_CAP = 1000;

export function tooManyRows(cap: number): Refusal {
  return protoError(`Result set too large (> ${cap})`);
}

function termsOf({ api, behaviour }: Context, operation: Operation): Argument[] {
  const { fields } = api.schema(operation.object);
  const inUrl = operation.arguments.map(([key, text]): Argument => {
    const { name, modifiers } = splitKey(key);
    return [key, modifiers.includes('~') ? text : fromText(fields.get(name), text)];
  });
  const inBody = entriesOf(operation.data).flatMap(([key, value]): Argument[] => {
    const isRefused = operation.form !== 'plain' && !behaviour.modifiersInMembers;
    if (isRefused && splitKey(key).modifiers !== '') throw unknownField(key);
    const isRepeated = Array.isArray(value) && value.length > 0 && behaviour.listValuesInMembers;
    return isRepeated ? value.map((item) => [key, item]) : [[key, value]];
  });
  return [...inUrl, ...inBody];
}

/** Checks the return fields at once, so that they are refused even when nothing matches. */
function listRenderer(
  context: Context,
  type: string,
  fields: ReturnFields,
): (rows: Row[]) => string | Buffer {
  if (!context.rules(type).view?.mixed) {
    const selection = select(context, type, fields);
    return (rows) =>
      context.lists.text(rows, selection.key, context.store.generation, () =>
        JSON.stringify(rows.map((row) => renderObject(context, row, selection))),
      );
  }
  if (!context.behaviour.globalSearchReturnFields) select(context, type, fields);
  const render = (row: Row): string => {
    const has = context.api.innerSchema(row.type).fields;
    const names = fields.names.filter((name) => has.get(name)?.supports.includes('r'));
    return renderText(context, row, select(context, row.type, { ...fields, names }));
  };
  return (rows) => `[${rows.map(render).join()}]`;
}

function readPage(context: Context, page: Page): Answer {
  const render = listRenderer(context, page.type, page.fields);
  const found = search(context, page.type, page.terms, page.size + 1, page.after);
  const rows = found.slice(0, page.size);
  const last = found.length > page.size ? rows.at(-1) : undefined;
  const nextId = last && context.pageIds.issue(context, { ...page, after: last.order });
  const next = nextId === undefined ? '' : `"next_page_id":"${nextId}",`;
  return { status: 200, parts: [`{${next}"result":`, render(rows), '}'], rows: rows.length };
}

function pageSizeOf({ behaviour }: Context, operation: Operation): number {
  if (!flagOption(operation, '_return_as_object')) {
    throw protoError('_return_as_object needs to be enabled for paging requests.');
  }
  const size = integerOption(operation, '_max_results');
  if (size === undefined) throw protoError('_max_results needs to be set for paging requests.');
  if (size < 1 || size > behaviour.largestPage) {
    throw invalidValue('_max_results', size, `A page holds 1 to ${behaviour.largestPage} objects`);
  }
  return size;
}

function readByRef(context: Context, operation: Operation): Answer {
  if (flagOption(operation, '_paging') || operation.options._page_id !== undefined) {
    throw protoError('Paging is not supported for object reference read operations');
  }
  const type = typeOf(operation);
  const schema = context.api.schema(type);
  checkAllowed(schema, 'read');
  const { view } = context.rules(type);
  if ((view && !view.byKey) || type === CHANGE_FEED) throw notAllowed(type, 'read by reference');
  checkAllowed(schema, 'read by reference');
  const [stray] = [...operation.arguments, ...entriesOf(operation.data)];
  if (stray) throw unknownField(stray[0]);
  const selection = select(context, type, returnFieldsOf(context, operation));
  return answer(operation, renderText(context, resolveRef(context, operation.object), selection));
}

export function read(context: Context, operation: Operation): Answer {
  if (namesRef(operation)) return readByRef(context, operation);
  const pageId = operation.options._page_id;
  if (pageId !== undefined) {
    const page = context.pageIds.pageOf(context, show(pageId));
    // The one thing that a later page does not keep of the first.
    const inheritance = flagOption(operation, '_inheritance');
    return readPage(context, { ...page, fields: { ...page.fields, inheritance } });
  }

  const type = operation.object;
  const terms = termsOf(context, operation);
  const fields = returnFieldsOf(context, operation);
  if (flagOption(operation, '_paging')) {
    if (type === CHANGE_FEED) throw protoError(`Paging is not supported for ${type}`);
    return readPage(context, {
      type,
      terms,
      fields,
      size: pageSizeOf(context, operation),
      after: -1,
    });
  }
  const most = integerOption(operation, '_max_results') ?? -ROW_CAP;
  if (most === 0) throw invalidValue('_max_results', most, 'Must not be 0');
  const limit = most > 0 ? most : 1 - most;
  if (type === CHANGE_FEED) {
    const { changes, finalRows } = readChangeFeed(context, terms, fields, limit);
    const counted = changes.length + Number(context.behaviour.finalRowCounts);
    if (counted > Math.abs(most)) throw tooManyRows(-most);
    return { ...answer(operation, JSON.stringify([...changes, ...finalRows])), rows: counted };
  }
  const render = listRenderer(context, type, fields);
  const rows = search(context, type, terms, limit);
  if (rows.length > Math.abs(most)) throw tooManyRows(-most);
  return { ...answer(operation, render(rows)), rows: rows.length };
}
