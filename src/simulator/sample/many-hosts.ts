import type { Context } from '../context.js';
import { formatAddress, IPV4 } from '../net/address.js';
import { createRow } from '../objects/rows.js';
import { OWNERS, pick, siteOf } from './sample-networks.js';

const ZONE = 'campus.example.net';
const HOSTS_IN_EACH_NETWORK = 250;
/** 100.64.0.0, in the shared address space, of which the sample company has none. */
const FIRST_ADDRESS = 0x64_40_00_00;

export const MOST_HOSTS = 1_000_000;

function addressAt(network: number, host: number): string {
  return formatAddress(IPV4, BigInt(FIRST_ADDRESS + network * 256 + host));
}

/** Fills a zone of its own, and as many /24 networks as the hosts need. */
export function addManyHosts(context: Context, count: number): void {
  createRow(context, 'zone_auth', { fqdn: ZONE });
  for (let number = 0; number < count; number++) {
    const network = Math.floor(number / HOSTS_IN_EACH_NETWORK);
    const slot = number % HOSTS_IN_EACH_NETWORK;
    if (slot === 0) createRow(context, 'network', { network: `${addressAt(network, 0)}/24` });
    createRow(context, 'record:host', {
      name: `pc-${String(number + 1).padStart(6, '0')}.${ZONE}`,
      comment: pick(OWNERS, number),
      ipv4addrs: [{ ipv4addr: addressAt(network, slot + 1) }],
      extattrs: { Site: { value: siteOf(network + 1) } },
    });
  }
}
