import type { Context, WapiFunction } from '../../context.js';
import { listOf, numberOf, objectsOf, textOf, type JsonObject } from '../../json.js';
import { formatAddress, IPV4, requireAddress, type Family } from '../../net/address.js';
import { cidrAround, formatCidr, holds, overlaps, requireCidr, type Span } from '../../net/cidr.js';
import { dataError, invalidValue } from '../../refusal.js';
import { spanBetween, spanOf } from '../../store/row-span.js';
import type { Row } from '../../store/table.js';
import { holdersOf, occupies } from './address-use.js';
import { blocksIn, rowsOn } from './find-network.js';

const MOST_AT_ONCE = 1000;

export function countOf({ num }: JsonObject, most = MOST_AT_ONCE): number {
  const count = numberOf(num, 1);
  if (count >= 1 && count <= most) return count;
  throw invalidValue('num', num, `Must be between 1 and ${most}`);
}

/** A network without its own address and, in IPv4, its broadcast address. */
export function usableSpan(family: Family, network: Row): Span {
  const { first, last } = spanOf(network);
  if (last - first < 2n) return { first, last };
  return { first: first + 1n, last: family === IPV4 ? last - 1n : last };
}

function* freeAddresses(context: Context, family: Family, source: Row): Generator<bigint> {
  const { isUnseen, hints } = context;
  const view = textOf(source.data.network_view);
  const isRange = source.type === family.range;
  const span = isRange ? spanOf(source) : usableSpan(family, source);
  const skipped = isRange
    ? objectsOf(source.data.exclude).map((it) =>
        spanBetween(textOf(it.start_address), textOf(it.end_address)),
      )
    : rowsOn(context, family.range, view, textOf(source.data.network)).map(spanOf);

  // A racing call does not see all rows, so what others have seen is no use to it.
  let isFirst = !isUnseen;
  const start = (isUnseen ? undefined : hints.firstCandidate(source)) ?? span.first;
  for (let address = start; address <= span.last; address++) {
    const gap = skipped.find((it) => holds(it, address));
    if (gap) {
      address = gap.last;
      continue;
    }
    const holders = holdersOf(context, family, view, formatAddress(family, address));
    if (holders.some((holder) => occupies(holder) && !isUnseen?.(holder))) continue;
    if (isFirst) hints.note(source, { first: span.first, last: address - 1n });
    isFirst = false;
    yield address;
  }
}

export function nextAvailableIp(family: Family): WapiFunction {
  return {
    readsOnly: true,
    onObject(context, input, source) {
      const count = countOf(input, context.behaviour.largestAllocation);
      const excluded = new Set(
        listOf(input.exclude).map((it) => requireAddress(family, 'exclude', it)),
      );
      const ips: string[] = [];
      for (const address of freeAddresses(context, family, source)) {
        if (!excluded.has(address)) ips.push(formatAddress(family, address));
        if (ips.length === count) return { ips };
      }
      throw dataError(`Cannot find ${count} available IP address(es) in this network.`);
    },
  };
}

export function nextAvailableNetwork(family: Family): WapiFunction {
  return {
    readsOnly: true,
    required: ['cidr'],
    onObject(context, input, source) {
      const count = countOf(input);
      const prefix = numberOf(input.cidr);
      if (prefix <= numberOf(source.data.netmask) || prefix > family.bits) {
        throw invalidValue('cidr', input.cidr, `Does not fit in ${textOf(source.data.network)}`);
      }
      const taken = [
        ...blocksIn(context, family, textOf(source.data.network_view), textOf(source.data.network))
          .filter((block) => !context.isUnseen?.(block))
          .map(spanOf),
        ...listOf(input.exclude).map((it) => requireCidr(family, 'exclude', it)),
      ];
      const networks: string[] = [];
      const span = spanOf(source);
      for (let start = span.first; start <= span.last;) {
        const candidate = cidrAround(family, start, prefix);
        const clash = taken.find((it) => overlaps(it, candidate));
        if (!clash) networks.push(formatCidr(candidate));
        if (networks.length === count) return { networks };
        start = (clash && clash.last > candidate.last ? clash.last : candidate.last) + 1n;
      }
      throw dataError('Can not find requested number of networks');
    },
  };
}
