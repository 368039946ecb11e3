import type { Context, RulesByType, TypeRules } from '../../context.js';
import { numberOf, show, textOf } from '../../json.js';
import { FAMILIES, IPV4, parseAddress, requireAddress, type Family } from '../../net/address.js';
import {
  compareAddresses,
  formatCidr,
  holds,
  overlaps,
  requireCidr,
  type Span,
} from '../../net/cidr.js';
import { fixedValue, type Term } from '../../objects/query.js';
import { deleteRows } from '../../objects/rows.js';
import { dataError } from '../../refusal.js';
import { spanOf } from '../../store/row-span.js';
import type { Row } from '../../store/table.js';
import { defaultNetworkView } from '../find-view.js';
import { addressRow } from './address-row.js';
import { holdersOf, holderTypes } from './address-use.js';
import { usableSpan } from './allocation.js';
import { networkAround, rowsOn } from './find-network.js';

/** The addresses that the search's terms on `network` and `ip_address` leave. */
function boundsOf(family: Family, terms: readonly Term[]): Span {
  let first = 0n;
  let last = (1n << BigInt(family.bits)) - 1n;
  for (const { name, modifiers, operands } of terms) {
    if (operands.length > 1 || (name !== 'network' && name !== 'ip_address')) continue;
    const value = name === 'network' ? undefined : requireAddress(family, name, operands[0]);
    const span =
      value === undefined ? requireCidr(family, name, operands[0]) : { first: value, last: value };
    if (modifiers !== '<' && span.first > first) first = span.first;
    if (modifiers !== '>' && span.last < last) last = span.last;
  }
  return { first, last };
}

function checkInNetwork(
  context: Context,
  family: Family,
  view: string,
  terms: readonly Term[],
  bounds: Span,
): void {
  const isMissing = ({ name, modifiers, operands }: Term): boolean =>
    operands.some((operand) => {
      if (name === 'network') {
        const network = formatCidr(requireCidr(family, name, operand));
        return rowsOn(context, family.network, view, network).length === 0;
      }
      if (name !== 'ip_address') return false;
      if (modifiers === '') {
        return !networkAround(context, family, view, requireAddress(family, name, operand));
      }
      const networks = context.store.table(family.network).where('network_view', view);
      return !networks.some((network) => overlaps(spanOf(network), bounds));
    });
  if (terms.some(isMissing)) throw dataError('A network was not found for this address.');
}

/** A network's own address is not listed; its broadcast address is. */
function listedSpan(family: Family, network: Row): Span {
  return { first: usableSpan(family, network).first, last: spanOf(network).last };
}

function* everyAddress(
  context: Context,
  view: string,
  bounds: Span,
  after: number,
): Generator<Row> {
  const networks = context.store
    .table(IPV4.network)
    .where('network_view', view)
    .filter((network) => overlaps(spanOf(network), bounds))
    .sort((a, b) => compareAddresses(spanOf(a).first, spanOf(b).first));
  for (const network of networks) {
    const { first, last } = listedSpan(IPV4, network);
    const end = Math.min(Number(last), Number(bounds.last));
    for (let at = Math.max(Number(first), Number(bounds.first), after + 1); at <= end; at++) {
      yield addressRow(context, IPV4, network, BigInt(at), at);
    }
  }
}

function* heldAddresses(
  context: Context,
  family: Family,
  view: string,
  bounds: Span,
  after: number,
): Generator<Row> {
  const held = holderTypes(family).flatMap(([type, field]) =>
    context.store
      .table(type)
      .where('network_view', view)
      .flatMap(({ data }) => {
        const address = parseAddress(textOf(data[field]));
        return address?.family === family && holds(bounds, address.value) ? [address.value] : [];
      }),
  );
  const values =
    bounds.first === bounds.last ? [bounds.first] : [...new Set(held)].sort(compareAddresses);
  for (const [order, value] of values.entries()) {
    const network = order > after && networkAround(context, family, view, value);
    if (network) yield addressRow(context, family, network, value, order);
  }
}

function addressRules(family: Family): TypeRules {
  const holderTerms = ['mac_address', 'duid', 'names'];
  return {
    requiredTerms: ['network', 'ip_address', ...holderTerms],
    unschedulable: true,
    view: {
      list(context, terms, after) {
        const view = fixedValue(terms, 'network_view') ?? defaultNetworkView(context);
        const bounds = boundsOf(family, terms);
        checkInNetwork(context, family, view, terms, bounds);
        const needsHolder = terms.some(
          ({ name, modifiers }) => name === 'names' && !modifiers.includes('!'),
        );
        // An IPv6 network has too many addresses to list the unused ones.
        return family === IPV4 && !needsHolder
          ? everyAddress(context, view, bounds, after)
          : heldAddresses(context, family, view, bounds, after);
      },
      byKey(context, key) {
        const [, text = '', serial] = /\$(.+)\/(\d+)$/.exec(key) ?? [];
        const address = parseAddress(text);
        const view = context.store
          .table('networkview')
          .rows.find(({ data }) => numberOf(data._serial) === Number(serial));
        if (address?.family !== family || !view) return undefined;
        const network = networkAround(context, family, show(view.data.name), address.value);
        return network && addressRow(context, family, network, address.value, 0);
      },
    },
    // Deleting an address reclaims it: whatever holds it goes.
    remove: (context, { data }) =>
      deleteRows(
        context,
        holdersOf(context, family, textOf(data.network_view), textOf(data.ip_address)),
      ),
  };
}

export const ADDRESS_RULES: RulesByType = Object.fromEntries(
  FAMILIES.map((family) => [family.address, addressRules(family)]),
);
