import { expect, it } from 'vitest';
import { buildModel } from '../../src/model/build-model.js';
import { enumValueName, fieldName, objectName, pluralName } from '../../src/model/names.js';
import { field, objectType } from '../support/seeds.js';

const modelOf = (objects: Record<string, object[]>, options = {}) =>
  buildModel(
    {
      formatVersion: 1,
      wapiVersion: '2.13.7',
      objects: Object.fromEntries(
        Object.entries(objects).map(([type, fields]) => [type, objectType(type, fields)]),
      ),
    },
    options,
  );

it.each([
  ['zone_auth', 'Zone', 'Zones'],
  ['record:aaaa', 'AaaaRecord', 'AaaaRecords'],
  ['record:rpz:a', 'RpzARecord', 'RpzARecords'],
  ['ipv6fixedaddress', 'Ipv6FixedAddress', 'Ipv6FixedAddresses'],
  ['dtc:topology', 'DtcTopology', 'DtcTopologies'],
  ['grid:dns', 'GridDns', 'GridDnsList'],
  ['acme:frobnicator', 'AcmeFrobnicator', 'AcmeFrobnicators'],
])('names %s %s', (wapiType, name, plural) => {
  expect([objectName(wapiType), pluralName(objectName(wapiType))]).toEqual([name, plural]);
});

it.each([
  ['use_ttl', 'useTtl'],
  ['ipv4addrs', 'ipv4addrs'],
  ['_return_fields', 'returnFields'],
  ['discovered_data.mac_address', 'discoveredDataMacAddress'],
])('names the field %s %s', (wapiName, name) => expect(fieldName(wapiName)).toBe(name));

it.each([
  ['HMAC-MD5', 'HMAC_MD5'],
  ['record:a', 'RECORD_A'],
  ['3DES', '_3DES'],
  ['8-bit unsigned integer (1,2,4,8)', '_8_BIT_UNSIGNED_INTEGER_1_2_4_8'],
  ['SubstituteIPv4AddressRecord', 'SUBSTITUTE_IPV4_ADDRESS_RECORD'],
  ['true', 'TRUE'],
])('names the enum value %s %s', (value, name) => expect(enumValueName(value)).toBe(name));

it("puts the type's name before a field that clashes", () => {
  const { fields } = modelOf({ vlan: [field('id', 'uint'), field('ref', 'string')] }).objects.get(
    'vlan',
  );
  expect(fields.map(({ name }) => name)).toEqual(['vlanId', 'vlanRef']);
});

it('numbers a type that clashes, with a warning, whether or not the other is hidden', () => {
  const warnings = [];
  const objects = { 'foo:bar': [], foo_bar: [] };
  const all = modelOf(objects, { onWarning: (message) => warnings.push(message) });
  expect([...all.objects.values()].map(({ name }) => name)).toEqual(['FooBar', 'FooBar_2']);
  expect(warnings).toEqual([expect.stringContaining('"foo_bar" is named FooBar_2')]);
  expect(modelOf(objects, { objects: 'foo_bar' }).objects.get('foo_bar').name).toBe('FooBar_2');
});

it('merges what the uses of one struct say of its members', () => {
  const use = (supports: string) => [
    field('part', 'part', 'rwu', {
      wapi_primitive: 'struct',
      schema: { fields: [field('size', 'uint', supports)] },
    }),
  ];
  const [part] = modelOf({ a: use('r'), b: use('wu') }).objects.get('a').fields;
  expect(part.value.fields).toMatchObject([{ name: 'size', readable: true, creatable: true }]);
});
