import type { AllocationKind } from '../model.js';

export const ALLOCATION_FUNCTIONS = {
  ip: { name: 'next_available_ip', resultField: 'ips' },
  network: { name: 'next_available_network', resultField: 'networks' },
} as const;

/** The most values that every grid is thought to offer in one call of those functions. */
export const SAFE_LOOK_SIZE = 20;

/** The types that take up a run of addresses, with the fields of its first and its last. */
export const ADDRESS_RUNS: ReadonlyMap<string, readonly [first: string, last: string]> = new Map([
  ['range', ['start_addr', 'end_addr']],
  ['ipv6range', ['start_addr', 'end_addr']],
  ['bulkhost', ['start_addr', 'end_addr']],
]);

/** The field with a source's network: its own, or for a range the one around it. */
export const SOURCE_NETWORK = 'network';

/** What marks a field, or failing that its type, as IPv6. */
export const FAMILY_IN_NAME = /ipv([46])/;

export interface Reservation {
  readonly wapiType: string;
  readonly field: string;
  readonly data?: Readonly<Record<string, string>>;
  /** A field that takes a DUID which no client has. */
  readonly randomDuid?: string;
}

/** What `reserve` makes, by kind and address family. IPv6 has no reservation as such. */
export const RESERVATIONS: Readonly<Record<AllocationKind, Readonly<Record<4 | 6, Reservation>>>> =
  {
    ip: {
      4: { wapiType: 'fixedaddress', field: 'ipv4addr', data: { mac: '00:00:00:00:00:00' } },
      6: { wapiType: 'ipv6fixedaddress', field: 'ipv6addr', randomDuid: 'duid' },
    },
    network: {
      4: { wapiType: 'network', field: 'network' },
      6: { wapiType: 'ipv6network', field: 'network' },
    },
  };
