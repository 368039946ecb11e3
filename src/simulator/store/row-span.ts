import { textOf } from '../json.js';
import { parseAddress } from '../net/address.js';
import { parseCidr, type Span } from '../net/cidr.js';
import type { Row } from './table.js';

const NO_SPAN: Span = { first: 0n, last: -1n };
const spans = new WeakMap<Row, Span>();

export function spanBetween(first: string, last: string): Span {
  const [start, end] = [parseAddress(first), parseAddress(last)];
  return start && end ? { first: start.value, last: end.value } : NO_SPAN;
}

function parseSpan({ type, data }: Row): Span {
  if (type.includes('network')) return parseCidr(textOf(data.network)) ?? NO_SPAN;
  const first = textOf(data.start_addr ?? data.address ?? data.ipv4addr ?? data.ipv6addr);
  return spanBetween(first, textOf(data.end_addr) || first);
}

/** The addresses of a network, a container, a range, or anything that has one address. */
export function spanOf(row: Row): Span {
  let span = spans.get(row);
  if (!span) spans.set(row, (span = parseSpan(row)));
  return span;
}
