import { expect, it } from 'vitest';
import { parseGridAddress, parseVersion } from '../../src/wapi/address.js';

it.each([
  ['gm.example.com', 'https://gm.example.com', undefined],
  [' GM.example.com:8443/ ', 'https://gm.example.com:8443', undefined],
  ['https://gm.example.com/wapi', 'https://gm.example.com', undefined],
  ['https://gm.example.com/wapi/v2.12/', 'https://gm.example.com', '2.12'],
  ['192.0.2.1/wapi/v2.13.7', 'https://192.0.2.1', '2.13.7'],
  ['2001:db8::1', 'https://[2001:db8::1]', undefined],
  ['http://localhost:8080', 'http://localhost:8080', undefined],
  ['http://[::1]:8080', 'http://[::1]:8080', undefined],
])('reads %s', (text, origin, version) => {
  expect(parseGridAddress(text)).toEqual({ origin, version });
});

it.each([
  ['', /not a grid's address/],
  ['ftp://gm.example.com', /not a grid's address/],
  ['http://gm.example.com', /loopback only/],
  ['http://127.0.0.1.example.com', /loopback only/],
  ['https://admin:hunter2@gm.example.com', /^WAPI_URL holds a login: move it to WAPI_USERNAME/],
  ['https://gm.example.com/ui/', /must end with the host or the WAPI version/],
  ['https://gm.example.com/wapi/v2.12/?_schema', /must end with the host or the WAPI version/],
])('refuses "%s"', (text, message) => {
  expect(() => parseGridAddress(text)).toThrow(message);
});

it('reads a version with its v', () => {
  expect(parseVersion(' v2.12 ')).toBe('2.12');
});

it('refuses a version that could change a path', () => {
  expect(() => parseVersion('2.12/../x')).toThrow(/WAPI_VERSION must be a version such as 2.12/);
});
