import { textOf, type Json } from '../json.js';
import { invalidValue } from '../refusal.js';
import { formatAddress, parseAddress, type Family } from './address.js';

/** The addresses from `first` to `last`, both included. */
export interface Span {
  readonly first: bigint;
  readonly last: bigint;
}

export interface Cidr extends Span {
  readonly family: Family;
  readonly prefix: number;
}

export function cidrAround(family: Family, address: bigint, prefix: number): Cidr {
  const hostMask = (1n << BigInt(family.bits - prefix)) - 1n;
  return { family, prefix, first: address & ~hostMask, last: address | hostMask };
}

/** Gives nothing for a network with host bits set. */
export function parseCidr(text: string): Cidr | undefined {
  const [, start = '', length] = /^(.+)\/(\d{1,3})$/.exec(text) ?? [];
  const address = parseAddress(start);
  if (!address || Number(length) > address.family.bits) return undefined;
  const cidr = cidrAround(address.family, address.value, Number(length));
  return cidr.first === address.value ? cidr : undefined;
}

export function requireCidr(family: Family, field: string, value: Json | undefined): Cidr {
  const cidr = parseCidr(textOf(value));
  if (cidr?.family !== family) throw invalidValue(field, value, `Invalid ${family.name} network`);
  return cidr;
}

export function formatCidr(cidr: Cidr): string {
  return `${formatAddress(cidr.family, cidr.first)}/${cidr.prefix}`;
}

export function holds(span: Span, address: bigint): boolean {
  return span.first <= address && address <= span.last;
}

export function overlaps(one: Span, other: Span): boolean {
  return one.first <= other.last && other.first <= one.last;
}

export function sizeOf(span: Span): number {
  return Number(span.last - span.first + 1n);
}

export function compareAddresses(one: bigint, other: bigint): number {
  return Number(one - other);
}
