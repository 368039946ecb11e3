import { isIPv4, isIPv6 } from 'node:net';
import ipaddr from 'ipaddr.js';
import { textOf, type Json } from '../json.js';
import { invalidValue } from '../refusal.js';

/** An address family, with the names of its types and fields. */
export interface Family {
  readonly name: 'IPv4' | 'IPv6';
  readonly bits: number;
  readonly field: string;
  readonly hostField: string;
  readonly network: string;
  readonly container: string;
  readonly sharedNetwork: string;
  readonly range: string;
  readonly fixedAddress: string;
  readonly hostAddress: string;
  readonly record: string;
  readonly address: string;
}

export const IPV4: Family = {
  name: 'IPv4',
  bits: 32,
  field: 'ipv4addr',
  hostField: 'ipv4addrs',
  network: 'network',
  container: 'networkcontainer',
  sharedNetwork: 'sharednetwork',
  range: 'range',
  fixedAddress: 'fixedaddress',
  hostAddress: 'record:host_ipv4addr',
  record: 'record:a',
  address: 'ipv4address',
};

export const IPV6: Family = {
  name: 'IPv6',
  bits: 128,
  field: 'ipv6addr',
  hostField: 'ipv6addrs',
  network: 'ipv6network',
  container: 'ipv6networkcontainer',
  sharedNetwork: 'ipv6sharednetwork',
  range: 'ipv6range',
  fixedAddress: 'ipv6fixedaddress',
  hostAddress: 'record:host_ipv6addr',
  record: 'record:aaaa',
  address: 'ipv6address',
};

export const FAMILIES = [IPV4, IPV6];

export interface Address {
  readonly family: Family;
  readonly value: bigint;
}

export function parseAddress(text: string): Address | undefined {
  if (isIPv4(text)) {
    const value = text.split('.').reduce((sum, octet) => sum * 256 + Number(octet), 0);
    return { family: IPV4, value: BigInt(value) };
  }
  if (!isIPv6(text) || text.includes('%')) return undefined;
  const { parts } = ipaddr.IPv6.parse(text);
  return { family: IPV6, value: parts.reduce((sum, part) => (sum << 16n) + BigInt(part), 0n) };
}

export function formatAddress(family: Family, value: bigint): string {
  if (family === IPV4) {
    const bits = Number(value);
    return `${bits >>> 24}.${(bits >>> 16) & 255}.${(bits >>> 8) & 255}.${bits & 255}`;
  }
  const parts = Array.from({ length: 8 }, (_, at) =>
    Number((value >> BigInt(112 - 16 * at)) & 0xffffn),
  );
  return new ipaddr.IPv6(parts).toRFC5952String();
}

export function requireAddress(family: Family, field: string, value: Json | undefined): bigint {
  const address = parseAddress(textOf(value));
  if (address?.family !== family)
    throw invalidValue(field, value, `Invalid ${family.name} address`);
  return address.value;
}

export function canonicalAddress(family: Family, field: string, value: Json | undefined): string {
  return formatAddress(family, requireAddress(family, field, value));
}

export function canonicalMac(field: string, value: Json | undefined): string {
  const mac = textOf(value).toLowerCase();
  if (!/^[0-9a-f]{2}(:[0-9a-f]{2}){5}$/.test(mac)) {
    throw invalidValue(field, value, 'Invalid MAC address');
  }
  return mac;
}
