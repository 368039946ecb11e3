import { expect, test } from 'vitest';
import { secretRedactor } from '../../src/server/errors/secret-redactor.js';

test.each([
  [
    'a variable passed as a secret',
    'a(password: $p)',
    { p: 'hunter2' },
    'got hunter2',
    'got [redacted]',
  ],
  ['a bare number', 'a(password: 123456)', {}, 'found 123456.', 'found [redacted].'],
  ['a default value', 'query ($secret: String = "abc")', {}, '"abc"', '"[redacted]"'],
  [
    'an escaped quote',
    String.raw`a(secret: "x\"y")`,
    {},
    String.raw`x"y or x\"y`,
    '[redacted] or [redacted]',
  ],
  ['a short secret', 'a(password: "in")', {}, 'Invalid input: in', 'Invalid input: [redacted]'],
  ["a variable's type", 'query ($password: String)', {}, 'String expected', 'String expected'],
  ['the name of a key', 'a(tsigKeyName: "transfer")', {}, 'transfer', 'transfer'],
])('%s', (_name, query, variables, message, expected) => {
  expect(secretRedactor({ known: [], query, variables })(message)).toBe(expected);
});

test('a message that would take too long to clean is withheld', () => {
  const password = Array.from({ length: 1000 }, (_, index) => `secret${index}`);
  const redact = secretRedactor({ known: [], variables: { password } });
  expect(redact('secret7 '.repeat(10_000))).toMatch(/^The message is withheld/);
});
