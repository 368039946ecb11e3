import { expect, it } from 'vitest';
import { buildModel } from '../../src/model/build-model.js';
import { checkTypePatterns, typeMatcher } from '../../src/model/type-pattern.js';
import { loadDefaultCatalog } from '../../src/simulator/index.js';
import { serve } from '../server/serve.js';

it.each([
  ['*,!zone', 'zone_auth'],
  ['!Zones', 'zone_auth'],
  ['host', 'record:host'],
  ['!ARecord', 'record:a'],
  ['!cname', 'record:cname'],
  ['!record_host', 'record:host'],
  ['!fixed_address', 'fixedaddress'],
  ['!netwrok', 'network'],
  ['!veiw', 'view'],
  ['!zone:*', 'zone_auth'],
  ['!records:*', 'record:*'],
  ['!members', 'member'],
  ['!record', 'record:*'],
  ['!rpz:*', 'record:rpz:*'],
  ['*,!record:host_ipv4addr', '!record:host'],
])('takes %s for a slip, and names %s', (list, meant) => {
  const { slips, unknown } = checkTypePatterns(list);
  expect([slips, unknown]).toEqual([[expect.stringContaining(`"${meant}"`)], []]);
});

it.each([
  'record:*,zone_*,!record:rpz:*',
  '!record:https,!hsm:thalesgroup',
  'record:host,record:host_ipv4addr',
  '!record:host,!record:host_*',
])('finds no fault with %s', (list) => {
  expect(checkTypePatterns(list)).toEqual({ slips: [], unknown: [] });
});

it('takes a name for right on a grid that has such a type', () => {
  expect(checkTypePatterns('!zone', ['zone']).slips).toEqual([]);
});

it('warns of a name that resembles no type', () => {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  buildModel(loadDefaultCatalog(), { objects: 'view,teapot', onWarning });
  expect(warnings).toEqual(['WAPI_OBJECTS: "teapot" matches no WAPI type.']);
});

it.each([[undefined], [loadDefaultCatalog()]])(
  'does not start with a slip in WAPI_OBJECTS (%#)',
  async (snapshot) => {
    await expect(serve({ objects: '*,!zone', snapshot })).rejects.toThrow(
      'WAPI_OBJECTS: "zone" matches no WAPI type. Did you mean "zone_auth"?',
    );
  },
);

it.each([
  ['a*a', 'a', false],
  ['a*b*b', 'abb', true],
  ['a*b*b', 'ab', false],
  [`${'*a'.repeat(50)}*b`, 'a'.repeat(100), false],
])('matches %s against %s', (pattern, type, matches) => {
  expect(typeMatcher(pattern)(type)).toBe(matches);
});
