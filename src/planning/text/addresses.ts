import ipaddr from 'ipaddr.js';
import { badInput } from '../../wapi/gateway-error.js';

export type Family = 4 | 6;
type Address = ipaddr.IPv4 | ipaddr.IPv6;

export interface Bounds {
  readonly first: string;
  readonly last: string;
}

const DOTTED_QUAD = /^\d{1,4}(\.\d{1,4}){3}$/;

/** Longer than any address or network, however it is spaced. */
const MAX_LENGTH = 100;

/** A caller's text for an error's message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text);
}

export function familyOf(addressOrCidr: string): Family {
  return addressOrCidr.includes(':') ? 6 : 4;
}

/** Strict where ipaddr.js is not: it would read `010.1` as an octal, two-part address. */
function tryParse(text: string): Address | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  // ipaddr.js tests a text by throwing, which is slow, so it gets only what has the right form.
  if (familyOf(text) === 4) {
    const isValid = DOTTED_QUAD.test(text) && ipaddr.IPv4.isValidFourPartDecimal(text);
    return isValid ? ipaddr.IPv4.parse(text) : undefined;
  }
  return !text.includes('%') && ipaddr.IPv6.isValid(text) ? ipaddr.IPv6.parse(text) : undefined;
}

function parse(text: string): Address {
  const address = tryParse(text);
  if (address) return address;
  const decimal = DOTTED_QUAD.test(text) && tryParse(text.split('.').map(Number).join('.'));
  throw badInput(
    decimal
      ? `${quoted(text)} has leading zeros, which some tools read as octal. Did you mean "${decimal.toString()}"?`
      : `${quoted(text)} is not an IP address.`,
  );
}

export function normalizeIp(text: string): string {
  return parse(text.trim()).toString();
}

export function normalizeCidr(text: string): string {
  const [, addressText, mask] = /^([^\s/]+)(?:\s*\/\s*|\s+)([\d.]+)$/.exec(text.trim()) ?? [];
  if (addressText === undefined || mask === undefined) {
    throw badInput(`${quoted(text)} is not a network; write it as in "10.0.1.0/24".`);
  }
  const address = parse(addressText);
  const isIpv4 = address.kind() === 'ipv4';
  const length = isIpv4 && mask.includes('.') ? parse(mask).prefixLengthFromSubnetMask() : +mask;
  if (length === null || !Number.isInteger(length) || length > (isIpv4 ? 32 : 128)) {
    throw badInput(`${quoted(mask)} in ${quoted(text)} is not a prefix length or a netmask.`);
  }
  const cidr = `${address.toString()}/${length}`;
  const { first } = boundsOf(cidr);
  if (first !== address.toString()) {
    throw badInput(
      `${quoted(text)} has host bits set. Did you mean the network "${first}/${length}"?`,
    );
  }
  return cidr;
}

/** Normalises what looks like an address or a network, and leaves other words alone. */
export function normalizeLooseAddress(text: string): string {
  const [address = '', ...mask] = text.trim().split('/');
  if (!DOTTED_QUAD.test(address) && !tryParse(address)) return text;
  return mask.length > 0 ? normalizeCidr(text) : normalizeIp(text);
}

export function isCidr(text: string): boolean {
  return text.includes('/') && spanOf(text) !== undefined;
}

export function boundsOf(cidr: string): Bounds {
  const kind = familyOf(cidr) === 4 ? ipaddr.IPv4 : ipaddr.IPv6;
  return {
    first: kind.networkAddressFromCIDR(cidr).toString(),
    last: kind.broadcastAddressFromCIDR(cidr).toString(),
  };
}

/** A text that sorts as the address or network does numerically, IPv4 first. */
export function addressSortKey(text: string): string | undefined {
  const [addressText = '', length = '0'] = text.split('/');
  const address = tryParse(addressText);
  if (!address) return undefined;
  return `${familyOf(text)}${Buffer.from([...address.toByteArray(), +length]).toString('hex')}`;
}

/** The addresses that an address or a network covers, as numbers. */
export interface Span {
  readonly family: Family;
  readonly first: bigint;
  readonly last: bigint;
}

export const ADDRESS_BITS = { 4: 32, 6: 128 } as const;

/** Undefined for a text that is neither an address nor a network. */
export function spanOf(addressOrCidr: string): Span | undefined {
  const [addressText = '', length, extra] = addressOrCidr.split('/', 3);
  const address = tryParse(addressText);
  const family = familyOf(addressText);
  const hostBits = ADDRESS_BITS[family] - Number(length ?? ADDRESS_BITS[family]);
  if (!address || extra !== undefined || !/^\d+$/.test(length ?? '0') || hostBits < 0) {
    return undefined;
  }
  const value = BigInt(`0x${Buffer.from(address.toByteArray()).toString('hex')}`);
  const mask = (1n << BigInt(hostBits)) - 1n;
  return { family, first: value & ~mask, last: value | mask };
}

export function covers(outer: Span, inner: Span): boolean {
  return outer.family === inner.family && outer.first <= inner.first && inner.last <= outer.last;
}

export function overlaps(one: Span, other: Span): boolean {
  return one.family === other.family && one.first <= other.last && other.first <= one.last;
}

export function formatAddress(family: Family, value: bigint): string {
  const hex = value.toString(16).padStart(ADDRESS_BITS[family] / 4, '0');
  return ipaddr.fromByteArray([...Buffer.from(hex, 'hex')]).toString();
}

export function isWithin(address: string, { first, last }: Bounds): boolean {
  const [key = '', low = '', high = ''] = [address, first, last].map(addressSortKey);
  return key >= low && key <= high;
}

export function normalizeMac(text: string): string {
  const trimmed = text.trim().toLowerCase();
  // Not only six bytes: InfiniBand clients have longer hardware addresses.
  if (/^[0-9a-f]{1,2}([:-][0-9a-f]{1,2}){5,19}$/.test(trimmed)) {
    return trimmed
      .split(/[:-]/)
      .map((byte) => byte.padStart(2, '0'))
      .join(':');
  }
  if (/^[0-9a-f]{4}([.-]?[0-9a-f]{4}){2}$/.test(trimmed)) {
    return trimmed.replace(/[.-]/g, '').replace(/..(?!$)/g, '$&:');
  }
  throw badInput(`${quoted(text)} is not a MAC address; write it as in "00:00:5e:00:53:01".`);
}
