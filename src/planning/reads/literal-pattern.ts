import type { TextFormat } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import { normalizeDnsName } from '../text/dns-names.js';

interface LiteralParts {
  readonly start?: string | undefined;
  readonly middle?: string | undefined;
  readonly end?: string | undefined;
}

/** Only what is special in both POSIX and Perl patterns, since the grid's dialect is not stated. */
export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A regex for `contains`, or for `startsWith` and `endsWith`, that takes its text literally. */
export function literalPattern(parts: LiteralParts, format: TextFormat | undefined): string {
  const [start, middle, end] = [parts.start, parts.middle, parts.end].map(
    (part, index) => part && tidyFragment(part, format, index === 2),
  );
  if (middle !== undefined) return escapePattern(middle);
  if (end === undefined) return `^${escapePattern(start ?? '')}`;

  // On a network the pattern covers the address only, and a prefix length follows it as is.
  const length = (format === 'cidr' && /\/\d+$/.exec(end)?.[0]) || '';
  const tail = end.slice(0, end.length - length.length);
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
function tidyFragment(text: string, format: TextFormat | undefined, isEnd: boolean): string {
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
  return text.replaceAll('.', '').replace(isEnd ? /.(?=(..)+$)/g : /..(?!$)/g, '$&:');
}
