import { domainToASCII } from 'node:url';
import { textOf, type Json } from '../json.js';
import { bareDataError, invalidValue } from '../refusal.js';
import { formatAddress, IPV4, IPV6, parseAddress, type Address, type Family } from './address.js';
import { cidrAround, type Cidr } from './cidr.js';

// A slash is legal in the label of a classless reverse zone.
const NAME = /^(\*|[\p{L}\p{M}\p{N}_/-]+)(\.[\p{L}\p{M}\p{N}_/-]+)*$/u;

export function punycode(name: string): string {
  return /^[ -~]*$/.test(name) ? name : domainToASCII(name);
}

export function canonicalName(field: string, value: Json | undefined): string {
  const name = textOf(value).toLowerCase();
  const ascii = punycode(name);
  if (!NAME.test(name) || ascii === '' || ascii.length > 253) {
    throw invalidValue(field, value, 'Invalid FQDN');
  }
  if (/[^.]{64}/.test(ascii)) throw bareDataError('A domain label is longer than 63 characters.');
  return name;
}

export function reverseLabels(name: string): string {
  return name.split('.').reverse().join('.');
}

/** The name itself, then each domain above it. */
export function* domainsOf(name: string): Generator<string> {
  let start = 0;
  do {
    yield name.slice(start);
    start = name.indexOf('.', start) + 1;
  } while (start > 0);
}

export function relativeName(name: string, zone: string): string {
  return name === zone ? '' : name.slice(0, -zone.length - 1);
}

export function bitsPerLabel(family: Family): number {
  return family === IPV4 ? 8 : 4;
}

/** The `.arpa` name of the whole labels that a network's prefix covers. */
export function arpaName({ family, first, prefix }: Cidr): string {
  const labels =
    family === IPV4
      ? formatAddress(family, first).split('.')
      : first.toString(16).padStart(32, '0').split('');
  const covered = labels.slice(0, Math.floor(prefix / bitsPerLabel(family))).reverse();
  return [...covered, family === IPV4 ? 'in-addr.arpa' : 'ip6.arpa'].join('.');
}

export function arpaNameOfAddress({ family, value }: Address): string {
  return arpaName(cidrAround(family, value, family.bits));
}

export function parseArpaName(name: string): Cidr | undefined {
  const [, head, tree] = /^(.+)\.(in-addr|ip6)\.arpa$/.exec(name.toLowerCase()) ?? [];
  if (head === undefined) return undefined;
  const labels = head.split('.').reverse();
  if (tree === 'ip6') {
    if (labels.length > 32 || !labels.every((label) => /^[0-9a-f]$/.test(label))) return undefined;
    return cidrAround(IPV6, BigInt(`0x${labels.join('').padEnd(32, '0')}`), labels.length * 4);
  }
  const address = parseAddress([...labels, '0', '0', '0'].slice(0, 4).join('.'));
  if (!address || labels.length > 4) return undefined;
  return cidrAround(IPV4, address.value, labels.length * 8);
}
