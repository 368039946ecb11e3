import { domainToASCII, domainToUnicode } from 'node:url';
import ipaddr from 'ipaddr.js';
import { ADDRESS_BITS, familyOf, isCidr, normalizeCidr, normalizeIp } from './addresses.js';

const NON_ASCII = /\P{ASCII}/u;
/** No longer label is valid, and converting one takes the square of its length. */
const MAX_LABEL_LENGTH = 63;

/** Lower case, no trailing dot, and Unicode, which is how a grid's `name` fields hold a name. */
export function normalizeDnsName(text: string): string {
  const name = text.trim().toLowerCase().normalize('NFC');
  // Only a dot that ends a label: the root keeps its own, and "a.." must not pass for "a".
  const bare = name.replace(/(?<=[^.\s])\.$/, '');
  if (!bare.includes('xn--')) return bare;
  return bare
    .split('.')
    .map((label) => (label.startsWith('xn--') && converted(label, domainToUnicode)) || label)
    .join('.');
}

function converted(label: string, convert: (domain: string) => string): string {
  // These take a URL's host, and would drop or decode what follows a "/", a "%" or the like.
  return label.length > MAX_LABEL_LENGTH || /[\s/\\?#%:@]/.test(label) ? '' : convert(label);
}

/** A grid may hold an international name as it was first typed, so a search tries both forms. */
export function spellingsOf(name: string): string[] {
  if (!NON_ASCII.test(name)) return [name];
  const punycode = name
    .split('.')
    .map((label) => (NON_ASCII.test(label) && converted(label, domainToASCII)) || label)
    .join('.');
  return punycode === name ? [name] : [name, punycode];
}

/** The name by which records know a zone. `prefix` is the first label of a classless zone. */
export function zoneNameOf(fqdn: string, prefix?: string): string {
  if (!isCidr(fqdn)) return fqdn;
  const [address, length] = ipaddr.parseCIDR(fqdn);
  const bytes = address.toByteArray();
  if (familyOf(fqdn) === 6) {
    const nibbles = Buffer.from(bytes).toString('hex').split('');
    return [...nibbles.slice(0, length / 4).reverse(), 'ip6.arpa'].join('.');
  }
  const classless = length % 8 !== 0 && prefix ? [prefix] : [];
  return [...classless, ...bytes.slice(0, length / 8).reverse(), 'in-addr.arpa'].join('.');
}

/** The name of an address's PTR record. */
export function reverseNameOf(address: string): string {
  return zoneNameOf(`${address}/${ADDRESS_BITS[familyOf(address)]}`);
}

/** The name by which a zone knows itself: a CIDR for a reverse zone. */
export function zoneFqdnOf(name: string): string {
  const ipv4 = /^((?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)\.){1,4})in-addr\.arpa$/.exec(name)?.[1];
  if (ipv4 !== undefined) {
    const octets = ipv4.split('.').slice(0, -1).reverse();
    return `${[...octets, 0, 0, 0].slice(0, 4).join('.')}/${octets.length * 8}`;
  }
  const ipv6 = /^((?:[0-9a-f]\.){1,32})ip6\.arpa$/.exec(name)?.[1];
  if (ipv6 === undefined) return name;
  const nibbles = ipv6.split('.').reverse().join('');
  const address = nibbles.padEnd(32, '0').replace(/.{4}(?!$)/g, '$&:');
  return `${normalizeIp(address)}/${nibbles.length * 4}`;
}

/**
 * The first three octets of a classless reverse zone, from its name. The rest of its CIDR cannot be
 * told, since the prefix label is whatever its creator chose.
 */
export function classlessZoneOctets(name: string): string | undefined {
  const octets = /^.+\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.in-addr\.arpa$/.exec(name)?.slice(1);
  return octets?.reverse().join('.');
}

export function normalizeZone(text: string): string {
  const looksLikeNetwork = /^[\d.]+(?:\s*\/\s*|\s+)[\d.]+$|^[\da-f]*:[\da-f:]+\/\d+$/i.test(
    text.trim(),
  );
  return looksLikeNetwork ? normalizeCidr(text) : normalizeDnsName(text);
}
