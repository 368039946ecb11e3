import type { Context, RulesByType } from '../context.js';
import { objectsOf, show, textsOf, type Json, type JsonObject } from '../json.js';
import { FAMILIES, formatAddress, parseAddress } from '../net/address.js';
import { holds } from '../net/cidr.js';
import { compileTerm } from '../objects/compare.js';
import type { Term } from '../objects/query.js';
import { rowsAfter, rowTest } from '../objects/search.js';
import { invalidValue } from '../refusal.js';
import { spanOf } from '../store/row-span.js';
import type { Index, Row } from '../store/table.js';

const SEARCHED_FIELDS: Readonly<Record<string, readonly string[]>> = {
  fqdn: ['name', 'fqdn', 'aliases'],
  mac_address: ['mac', 'hardware', 'mac_address'],
  duid: ['duid', 'ipv6_duid'],
  search_string: [
    'name',
    'fqdn',
    'aliases',
    'comment',
    'host_name',
    'client_hostname',
    'network',
    'address',
    'ipv4addr',
    'ipv6addr',
    'mac',
    'hardware',
  ],
};
const UNSEARCHED_TYPES = /^(record:host_|grid:|member:|restartservicestatus|permission)|task$/;
const TYPE_STRIDE = 2 ** 32;

/** The object, and the addresses that are part of it. */
function partsOf(data: JsonObject): JsonObject[] {
  return [data, ...FAMILIES.flatMap((family) => objectsOf(data[family.hostField]))];
}

const byAddress: Index = (data) =>
  partsOf(data).flatMap((part) => textsOf(part.ipv4addr ?? part.ipv6addr ?? part.address));

function rowsAt({ behaviour, store }: Context, type: string, operand: Json): readonly Row[] {
  const address = parseAddress(show(operand));
  if (!address) throw invalidValue('address', operand, 'Invalid IP address');
  const { family, value } = address;
  const isDhcp = [family.range, family.fixedAddress, 'lease'].includes(type);
  if (type.includes('zone') || (isDhcp && !behaviour.addressSearchFindsDhcp)) return [];
  const table = store.table(type);
  return [family.container, family.network, family.range].includes(type)
    ? table.rows.filter((row) => holds(spanOf(row), value))
    : table.lookup(byAddress, formatAddress(family, value));
}

/** The rows of a type that the terms on `address` leave. */
function candidates(context: Context, type: string, terms: readonly Term[]): readonly Row[] {
  const [first, ...others] = terms
    .filter(({ name }) => name === 'address')
    .map(({ operands }) => new Set(operands.flatMap((it) => rowsAt(context, type, it))));
  if (!first) return context.store.table(type).rows;
  return [...first]
    .filter((row) => others.every((rows) => rows.has(row)))
    .sort((a, b) => a.order - b.order);
}

function termTest(context: Context, term: Term): (row: Row) => boolean {
  if (term.name.startsWith('*')) return rowTest(context, 'search', term);
  const fits = compileTerm(term);
  if (term.name === 'objtype') return (row) => fits([row.type, 'All']);
  const fields = SEARCHED_FIELDS[term.name] ?? [];
  return ({ type, data }) => {
    if (term.name === 'fqdn' && !/^(record:|zone_)/.test(type)) return false;
    return fits(partsOf(data).flatMap((part) => fields.flatMap((field) => textsOf(part[field]))));
  };
}

function* list(context: Context, terms: readonly Term[], after: number): Generator<Row> {
  const tests = terms
    .filter(({ name }) => name !== 'address')
    .map((term) => termTest(context, term));
  const types = context.api.types.filter(
    (type) => !UNSEARCHED_TYPES.test(type) && !context.user.deniedTypes?.includes(type),
  );
  // Backwards, so that a record comes before the network around it.
  for (const [position, type] of types.reverse().entries()) {
    const base = position * TYPE_STRIDE;
    for (const row of rowsAfter(candidates(context, type, terms), after - base)) {
      if (tests.every((test) => test(row))) yield { ...row, order: base + row.order };
    }
  }
}

export const GLOBAL_SEARCH_RULES: RulesByType = { search: { view: { list, mixed: true } } };
