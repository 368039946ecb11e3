import fc from 'fast-check';
import { expect, it } from 'vitest';
import { GatewayError } from '../../src/wapi/gateway-error.js';
import { parseRef, tryParseRef } from '../../src/wapi/ref.js';

const RUNS = { seed: 11, numRuns: 3000 };
const PIECES = [
  ...['network', 'record', 'host', 'a', 'ZG5z', '9', '_', '-', '+', '=', ':', '/', '//'],
  ...[
    '%3A',
    '%3a',
    '%2F',
    '%',
    '..',
    '.',
    '?',
    '&',
    '#',
    ';',
    '\\',
    ' ',
    '\n',
    '\0',
    'é',
    '\ud800',
  ],
];
const noise = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 8 });
const type = fc.constantFrom('network', 'record:host_ipv4addr', 'dtc:monitor:http', 'ipv6range');
const key = fc.uint8Array({ minLength: 1, maxLength: 60 }).map((bytes) =>
  Buffer.from([100, ...bytes])
    .toString('base64')
    .replaceAll('=', ''),
);

it('makes of any text a refusal, or an id that cannot leave its path', () => {
  const text = fc.oneof(
    noise,
    fc.tuple(type, noise).map((parts) => parts.join('/')),
  );
  let accepted = 0;
  const property = fc.property(text, (each) => {
    let ref;
    try {
      ref = parseRef(each);
    } catch (error) {
      return error instanceof GatewayError && error.code === 'BAD_USER_INPUT';
    }
    accepted += 1;
    const url = new URL(`http://grid/wapi/v2.12/${ref.id}`);
    expect([url.pathname, url.search, url.hash]).toEqual([`/wapi/v2.12/${ref.id}`, '', '']);
    expect(ref.id).not.toContain('%');
    expect(parseRef(ref.id)).toEqual(ref);
  });
  fc.assert(property, RUNS);
  expect(accepted).toBeGreaterThan(100);
});

it('finds the type and key of any ref that a grid makes, whatever its display name', () => {
  const name = fc.string({ unit: 'grapheme' }).filter((text) => !/\p{Cc}/u.test(text));
  const property = fc.property(type, key, name, fc.boolean(), (type, key, name, isEncoded) => {
    const ref = `${type}/${key}:${name}`;
    expect(tryParseRef(isEncoded ? ref.replaceAll(':', '%3A') : ref)).toEqual({
      type,
      id: `${type}/${key}`,
    });
  });
  fc.assert(property, { ...RUNS, numRuns: 500 });
});

it.each([
  ['a type', `a${':a'.repeat(4_000_000)}`],
  ['a key', `network/${'a/'.repeat(4_000_000)}?`],
  ['a name', `network/abc:${'é😀'.repeat(4_000_000)}\n.`],
])('refuses %s of millions of characters, briefly', (_, text) => {
  expect(() => parseRef(text)).toThrow(/^.{100,400}$/s);
  expect(tryParseRef(text)).toBeUndefined();
});
