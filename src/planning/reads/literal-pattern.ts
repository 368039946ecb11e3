import type { TextFormat } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import { normalizeDnsName } from '../text/dns-names.js';

/** One pattern for a start and an end grows with the square of their lengths, so it has a bound. */
export const MAX_JOINED_LENGTH = 256;

/** Only what is special in both POSIX and Perl patterns, since the grid's dialect is not stated. */
export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A text without the prefix length that ends it, and that length with its slash. */
export function splitPrefixLength(text: string): [address: string, length: string] {
  const length = /\/\d{1,3}$/.exec(text)?.[0] ?? '';
  return [text.slice(0, text.length - length.length), length];
}

/** A regex for `startsWith`, `endsWith` or both, that takes its text literally. */
export function endsPattern(
  start: string | undefined,
  end: string | undefined,
  format: TextFormat | undefined,
): string {
  if (end === undefined) return `^${escapePattern(start ?? '')}`;

  // On a network the pattern covers the address only, and a prefix length follows it as is.
  const [tail, length] = format === 'cidr' ? splitPrefixLength(end) : [end, ''];
  if (start === undefined) return `${escapePattern(tail)}$${length}`;

  // "aba" starts with "ab" and ends with "ba": the two may overlap.
  const forms = [`${escapePattern(start)}.*${escapePattern(tail)}`];
  for (let shared = 1; shared <= Math.min(start.length, tail.length); shared++) {
    if (start.endsWith(tail.slice(0, shared)))
      forms.push(escapePattern(start + tail.slice(shared)));
  }
  return `^(${forms.join('|')})$${length}`;
}

/** Part of a value cannot be parsed, but it can be put in the case and punctuation of the whole. */
export function tidyFragment(text: string, format: TextFormat | undefined, isEnd: boolean): string {
  switch (format) {
    case 'dnsName':
    case 'zoneName':
    case 'zoneFqdn':
      if (format === 'zoneFqdn' && /(in-addr|ip6)\.arpa/i.test(text)) {
        throw badInput(
          'A reverse zone\'s "fqdn" is a CIDR, so no part of it ends in ".arpa"; match the CIDR, or filter by "zoneFormat".',
        );
      }
      return isEnd ? normalizeDnsName(text) : text.trim().toLowerCase().normalize('NFC');
    case 'mac':
      return tidyMacFragment(text.trim().toLowerCase(), isEnd);
    case 'ip':
    case 'cidr':
      return text.trim().toLowerCase();
    default:
      return text;
  }
}

/** Digits without colons are paired from the end that the fragment is known to reach. */
function tidyMacFragment(text: string, isEnd: boolean): string {
  if (!/^[0-9a-f.]+$/.test(text)) return text.replaceAll('-', ':');
  const digits = text.replaceAll('.', '');
  const odd = isEnd ? digits.length % 2 : 0;
  const pairs = digits.slice(odd).match(/..?/g) ?? [];
  return (odd > 0 ? [digits.slice(0, odd), ...pairs] : pairs).join(':');
}
