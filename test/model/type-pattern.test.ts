import { expect, it } from 'vitest';
import { typeMatcher } from '../../src/model/type-pattern.js';

const TYPES = ['network', 'record:a', 'record:rpz:a', 'zone_auth'];

it.each([
  ['', TYPES],
  ['record:*, zone_*, !record:rpz:*', ['record:a', 'zone_auth']],
  ['!record:rpz:*,record:*', ['record:a']],
  ['!record:*', ['network', 'zone_auth']],
  ['net', []],
])('%j matches %j', (list, expected) => expect(TYPES.filter(typeMatcher(list))).toEqual(expected));

it('names a pattern that it cannot read', () => {
  expect(() => typeMatcher('network,record.*')).toThrow('"record.*" is not a type pattern');
});
