import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  formatAddress,
  normalizeCidr,
  normalizeIp,
  spanOf,
} from '../../src/planning/text/addresses.js';
import { reverseNameOf, zoneFqdnOf } from '../../src/planning/text/dns-names.js';
import { normalizeText } from '../../src/planning/text/normalize-text.js';
import { txtSpellings, txtStrings, withFewestQuotes } from '../../src/planning/text/txt-values.js';
import { GatewayError } from '../../src/wapi/gateway-error.js';

const SEEDED = { seed: 20260111, numRuns: 1500 };
const FORMATS = ['dnsName', 'zoneName', 'zoneFqdn', 'ip', 'cidr', 'looseAddress', 'mac', 'keyword'];
const PIECES = [
  ...[
    '0',
    '1',
    '00',
    '10',
    '255',
    '256',
    '24',
    '33',
    '128',
    'ffff',
    '0x1',
    '1e1',
    'a',
    'É',
    'İ',
    'ß',
  ],
  ...[
    '.',
    '.',
    '..',
    ':',
    '::',
    '/',
    '-',
    ' ',
    '\t',
    '%',
    '"',
    '\\',
    'xn--',
    'xn--mller-kva',
    '\ud800',
  ],
  ...[
    '10.0.1.0',
    '2001:db8::',
    '::ffff:',
    '.in-addr.arpa',
    '.ip6.arpa',
    '255.255.255.0',
    '00:00:5e',
  ],
];
const madeOf = (pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join(''));
const awkward = fc.oneof(
  { weight: 9, arbitrary: madeOf(PIECES) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
);

it.each(FORMATS)('refuses a %s as bad input, or gives a form that stays as it is', (format) => {
  fc.assert(
    fc.property(awkward, (text) => {
      let normal;
      try {
        normal = normalizeText(text, format);
      } catch (error) {
        expect(error).toBeInstanceOf(GatewayError);
        return;
      }
      expect(normalizeText(normal, format)).toBe(normal);
    }),
    SEEDED,
  );
});

it('finds the span of any text, or none', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      const span = spanOf(text);
      if (span) expect(spanOf(formatAddress(span.family, span.first))?.first).toBe(span.first);
    }),
    SEEDED,
  );
});

it('reads back every address and network that it writes', () => {
  const address = fc.oneof(
    fc.tuple(fc.constant(4), fc.bigInt(0n, 2n ** 32n - 1n), fc.nat(32)),
    fc.tuple(fc.constant(6), fc.bigInt(0n, 2n ** 128n - 1n), fc.nat(128)),
  );
  fc.assert(
    fc.property(address, ([family, value, length]) => {
      const text = formatAddress(family, value);
      expect([normalizeIp(text), spanOf(text)]).toEqual([
        text,
        { family, first: value, last: value },
      ]);
      expect(zoneFqdnOf(reverseNameOf(text))).toBe(`${text}/${family === 4 ? 32 : 128}`);
      const cidr = `${formatAddress(family, spanOf(`${text}/${length}`).first)}/${length}`;
      expect(normalizeCidr(cidr)).toBe(cidr);
    }),
    { ...SEEDED, numRuns: 500 },
  );
});

it('keeps the strings of a TXT value in every spelling', () => {
  fc.assert(
    fc.property(madeOf(['"', '"', '" "', ' ', '\\', '\\"', 'a', 'v=1;', '\t']), (text) => {
      for (const spelling of txtSpellings(text)) {
        expect(txtStrings(spelling)).toEqual(txtStrings(text));
        expect(withFewestQuotes(spelling)).toBe(withFewestQuotes(text));
      }
    }),
    SEEDED,
  );
});

it.each([
  ['"a b" "c"', '"a b" c'],
  ['"a b"', '"a b"'],
  ['a  b', 'a  b'],
  ['"" "a\\"b"', '"" "a\\"b"'],
  ['"open', '"open'],
])('reads the TXT value %s back as %s', (text, form) => {
  expect(withFewestQuotes(text)).toBe(form);
});

// A parser that took the square of its input's length would need minutes here.
it.each(['1', '1.', ':', ' ', 'xn--a.', '"', '0/', 'a:'])(
  'gets through a long run of %j',
  (piece) => {
    for (const text of [`${piece.repeat(100_000)}!`, `1${piece.repeat(100_000)}x.in-addr.arpa`]) {
      for (const format of FORMATS) {
        try {
          normalizeText(text, format);
        } catch (error) {
          expect(error.message.length).toBeLessThan(500);
        }
      }
      expect(txtSpellings(text)).toContain(text);
    }
  },
);
