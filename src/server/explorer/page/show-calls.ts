import type { CallTrace } from '../../../wapi/call-report.js';
import type { Json, JsonObject } from '../../../wapi/json.js';
import { create } from './element.js';

export function showCalls(panel: HTMLElement, calls: readonly CallTrace[]): void {
  const title = `${calls.length} WAPI ${calls.length === 1 ? 'call' : 'calls'}`;
  panel.replaceChildren(create('h2', title), create('ol', ...calls.map(callItem)));
}

function callItem(call: CallTrace): HTMLElement {
  const { method, path, body, durationMs, outcome } = call;
  const query = call.arguments.length > 0 ? `?${call.arguments.join('&')}` : '';
  const item = create(
    'li',
    `${method} ${path}${query}`,
    create('small', `${outcome}, ${durationMs} ms`),
  );
  item.classList.toggle('failed', outcome !== 'OK');
  // The body of a /request is a list, with a member for each read or write.
  const parts: Json[] = body === undefined ? [] : [body].flat();
  item.append(create('ul', ...parts.map((part) => create('li', describe(part)))));
  return item;
}

/** A plain read is shown as the GET that it stands for, and anything else as it was sent. */
function describe(member: Json): string {
  const { method, object, data, args, ...rest } = fieldsOf(member);
  const isPlainRead = method === 'GET' && Object.keys(rest).length === 0;
  if (!isPlainRead || typeof object !== 'string') return JSON.stringify(member);
  const terms = Object.entries({ ...fieldsOf(data), ...fieldsOf(args) }).map(
    ([name, value]) => `${name}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return `GET ${object}?${terms.join('&')}`;
}

function fieldsOf(value: Json | undefined): JsonObject {
  return value instanceof Object ? Object.fromEntries<Json | undefined>(Object.entries(value)) : {};
}
