import type { Context } from '../context.js';
import { entriesOf, isObject, objectOf, type Json } from '../json.js';
import { looksLikeRef } from '../store/ref.js';
import type { Index } from '../store/table.js';
import { rewriteRow } from './rows.js';

function refsIn(value: Json | undefined): string[] {
  if (looksLikeRef(value)) return [value];
  if (Array.isArray(value)) return value.flatMap(refsIn);
  return isObject(value) ? Object.values(value).flatMap(refsIn) : [];
}

const byLink: Index = refsIn;

function follow(value: Json, from: string, to: string | undefined): Json | undefined {
  if (value === from) return to;
  if (Array.isArray(value)) {
    // An entry that only qualifies a link, such as a server with its ratio, goes with the link.
    const kept = to ? value : value.filter((item) => !refsIn(item).includes(from));
    return kept.map((item) => follow(item, from, to) ?? null);
  }
  if (!isObject(value)) return value;
  return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, follow(item, from, to)]));
}

/** Makes the objects that link to a ref follow it when it changes, or forget it when it goes. */
export function relink(context: Context, from: string, to: string | undefined): void {
  for (const type of context.store.linkingTypes) {
    for (const row of [...context.store.table(type).lookup(byLink, from)]) {
      rewriteRow(context, row, objectOf(follow(row.data, from, to)));
    }
  }
}
