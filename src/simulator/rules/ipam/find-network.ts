import type { Context } from '../../context.js';
import { show, textOf, type JsonObject } from '../../json.js';
import { IPV4, IPV6, type Family } from '../../net/address.js';
import { cidrAround, formatCidr } from '../../net/cidr.js';
import type { Index, Row } from '../../store/table.js';

/** The `network_container` of what lies in no container. */
export const TOP_LEVEL = '/';

const byNetwork: Index = (data) => [`${textOf(data.network_view)}|${textOf(data.network)}`];
const byContainer: Index = (data) => [
  `${textOf(data.network_view)}|${textOf(data.network_container)}`,
];
const byLength: Index = (data) => [show(data.netmask)];

/** Rows of any type that have this `network` in this network view; `''` finds those with none. */
export function rowsOn(
  { store }: Context,
  type: string,
  view: string,
  network: string,
): readonly Row[] {
  return store.table(type).lookup(byNetwork, `${view}|${network}`);
}

/** The smallest block of a type that holds the address and has at most the given prefix length. */
export function blockAround(
  context: Context,
  type: string,
  family: Family,
  view: string,
  address: bigint,
  longest = family.bits,
): Row | undefined {
  const lengths = [...context.store.table(type).keys(byLength)].map(Number).sort((a, b) => b - a);
  for (const length of lengths.filter((it) => it <= longest)) {
    const [block] = rowsOn(context, type, view, formatCidr(cidrAround(family, address, length)));
    if (block) return block;
  }
  return undefined;
}

export function networkAround(
  context: Context,
  family: Family,
  view: string,
  address: bigint,
): Row | undefined {
  return blockAround(context, family.network, family, view, address);
}

/** The network that a range, a fixed address or the like says it lies in. */
export function networkOf(
  context: Context,
  { network, network_view }: JsonObject,
): Row | undefined {
  const family = textOf(network).includes(':') ? IPV6 : IPV4;
  return rowsOn(context, family.network, textOf(network_view), textOf(network))[0];
}

/** The networks and containers that lie directly in a container. */
export function blocksIn(
  { store }: Context,
  family: Family,
  view: string,
  container: string,
): Row[] {
  return [family.container, family.network].flatMap((type) =>
    store.table(type).lookup(byContainer, `${view}|${container}`),
  );
}
