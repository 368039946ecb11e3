import type { Context } from '../../context.js';
import { textOf } from '../../json.js';
import type { Family } from '../../net/address.js';
import { conflictError } from '../../refusal.js';
import type { Row } from '../../store/table.js';

/** The types whose objects hold an address, each with the field that it stands in. */
export function holderTypes(family: Family): [type: string, field: string][] {
  const { hostAddress, record, fixedAddress, field } = family;
  return [
    [hostAddress, field],
    [record, field],
    ['record:ptr', field],
    [fixedAddress, field],
    ['lease', 'address'],
  ];
}

export function holdersOf(
  { store }: Context,
  family: Family,
  view: string,
  address: string,
): Row[] {
  const holders: Row[] = [];
  for (const [type, field] of holderTypes(family)) {
    for (const row of store.table(type).where(field, address)) {
      if (row.data.network_view === view) holders.push(row);
    }
  }
  return holders;
}

/** A lease that has run out leaves its address free. */
export function occupies({ type, data }: Row): boolean {
  return (
    type !== 'lease' ||
    ['ACTIVE', 'STATIC', 'ABANDONED', 'OFFERED'].includes(textOf(data.binding_state))
  );
}

export function isServed(family: Family, { type, data }: Row): boolean {
  return type === family.fixedAddress || data.configure_for_dhcp === true;
}

/** DHCP can give an address to one client only. Without DHCP, any number may share it. */
export function checkNotServed(
  context: Context,
  family: Family,
  view: string,
  address: string,
  isSelf: (holder: Row) => boolean,
): void {
  if (holdersOf(context, family, view, address).some((it) => isServed(family, it) && !isSelf(it))) {
    throw conflictError(
      `The IP address ${address} is already used by a fixed address or a DHCP host.`,
    );
  }
}
