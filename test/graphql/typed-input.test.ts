import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startTestGateway, type TestGateway } from '../support/gateway.js';
import { idOf } from '../support/seeds.js';

const VIEW = 'Büro & Co, 50%/a+b';
const TEXT = 'café & crème + 100% /path, ok';
let grid: TestGateway;
let hostRef: string;

beforeAll(async () => {
  grid = await startTestGateway({ simulator: { empty: true } });
  const { seed } = grid.simulator;
  seed('extensibleattributedef', { name: 'Kostenstelle Süd', type: 'STRING', flags: 'V' });
  seed('view', { name: VIEW });
  seed('zone_auth', { fqdn: 'example.com' });
  seed('zone_auth', { fqdn: 'example.com', view: VIEW });
  seed('zone_auth', { fqdn: '10.0.1.0/24', zone_format: 'IPV4' });
  seed('zone_auth', { fqdn: '2001:db8::/32', zone_format: 'IPV6' });
  seed('network', { network: '10.0.1.0/24' });
  seed('ipv6network', { network: '2001:db8::/64' });
  seed('record:ptr', { ipv4addr: '10.0.1.1', ptrdname: 'a.example.com' });
  seed('record:aaaa', { name: 'bücher.example.com', ipv6addr: '2001:db8::a' });
  seed('fixedaddress', { ipv4addr: '10.0.1.5', mac: '00:00:5e:00:53:ab' });
  hostRef = seed('record:host', {
    name: 'web.example.com',
    view: VIEW,
    ipv4addrs: [{ ipv4addr: '10.0.1.1' }],
  });
});
afterAll(() => grid.close());

const NAMES = [
  'BÜCHER.Example.com',
  ' bücher.example.com. ',
  'xn--bcher-kva.example.com',
  'bu\u0308cher.example.com',
];
const MACS = ['00-00-5E-00-53-AB', '0000.5e00.53ab', '00005E0053AB', '0:0:5e:0:53:ab'];

describe.each([
  ['aaaaRecord', 'name', 'bücher.example.com', NAMES],
  [
    'aaaaRecord',
    'ipv6addr',
    '2001:db8::a',
    ['2001:0DB8:0000:0000:0000:0000:0000:000A', '2001:db8:0::A'],
  ],
  [
    'zone',
    'fqdn',
    '10.0.1.0/24',
    ['1.0.10.in-addr.arpa', '1.0.10.IN-ADDR.ARPA.', '10.0.1.0/255.255.255.0'],
  ],
  ['zone', 'fqdn', '2001:db8::/32', ['8.b.d.0.1.0.0.2.ip6.arpa', '2001:0DB8::/32']],
  ['ptrRecord', 'zone', '1.0.10.in-addr.arpa', ['10.0.1.0/24']],
  [
    'network',
    'network',
    '10.0.1.0/24',
    ['10.0.1.0/255.255.255.0', '10.0.1.0 255.255.255.0', ' 10.0.1.0/24 '],
  ],
  ['ipv6Network', 'network', '2001:db8::/64', ['2001:0DB8:0:0::/64']],
  ['fixedAddress', 'mac', '00:00:5e:00:53:ab', MACS],
])('%s.%s %s', (type, field, clean, forms) => {
  const plural = type.endsWith('ss') ? `${type}es` : `${type}s`;
  const name = type[0].toUpperCase() + type.slice(1);

  it.each(forms)('is found, and written to, as %j', async (text) => {
    const where = `where: { ${field}: { eq: $text } }`;
    const found = await grid.data(
      `query ($text: String) { list: ${plural}(${where}) { nodes { id ${field} } } }`,
      { text },
    );
    expect(found.list.nodes).toMatchObject([{ [field]: clean }]);
    const written = await grid.data(
      `mutation ($text: String) { update: update${name}(${where}, input: { comment: "x" }) { id } }`,
      { text },
    );
    expect(written.update.id).toBe(found.list.nodes[0].id);
  });
});

it.each(NAMES)('looks up %j', async (name) => {
  const { aaaaRecord } = await grid.data(
    'query ($name: String) { aaaaRecord(name: $name) { name } }',
    { name },
  );
  expect(aaaaRecord.name).toBe('bücher.example.com');
});

it('sends inputs in their clean form', async () => {
  const { calls, errors } = await grid.run(`mutation {
    createHost(input: {
      name: " XN--MLLER-KVA.Example.COM. "
      aliases: ["WWW.example.com."]
      ipv4addrs: [{ ipv4addr: " 10.0.1.20", mac: "0000.5E00.5301" }]
      ipv6addrs: [{ ipv6addr: "2001:0DB8::0020" }]
    }) { id }
    createZone(input: { fqdn: "2.0.10.in-addr.arpa." }) { id }
    createNetwork(input: { network: "10.0.2.0/255.255.254.0" }) { id }
  }`);
  expect(errors).toEqual([]);
  expect(calls.map((call) => call.body)).toEqual([
    {
      name: 'müller.example.com',
      aliases: ['www.example.com'],
      ipv4addrs: [{ ipv4addr: '10.0.1.20', mac: '00:00:5e:00:53:01' }],
      ipv6addrs: [{ ipv6addr: '2001:db8::20' }],
    },
    { fqdn: '10.0.2.0/24', zone_format: 'IPV4' },
    { network: '10.0.2.0/23' },
  ]);
});

it.each([
  ['network(network: "10.0.1.5/24")', 'Did you mean the network "10.0.1.0/24"?'],
  ['network(network: "010.000.001.000/24")', 'Did you mean "10.0.1.0"?'],
  ['network(network: "10.0.1.0")', 'is not a network'],
  ['network(network: "10.0.1.0/255.0.255.0")', 'not a prefix length or a netmask'],
  ['network(network: "10.0.1.0/33")', 'not a prefix length or a netmask'],
  ['lease(address: "10.0.1.010")', 'Did you mean "10.0.1.10"?'],
  ['lease(address: "10.1")', 'is not an IP address'],
  ['ipv4Address(macAddress: "00:00:5e")', 'is not a MAC address'],
  ['zone(fqdn: "128/25.1.0.10.in-addr.arpa")', 'give its CIDR'],
  ['zoneRecord(zone: "10.0.1.128/25")', 'name it by its prefix'],
])('refuses %s with its cause', async (field, message) => {
  const { errors, calls } = await grid.run(`{ ${field} { id } }`);
  expect(errors).toMatchObject([
    { message: expect.stringContaining(message), extensions: { code: 'BAD_USER_INPUT' } },
  ]);
  expect(calls).toEqual([]);
});

it('keeps accents, punctuation and case in comments, attributes and view names', async () => {
  const variables = { view: VIEW, text: TEXT };
  await grid.data(
    `mutation ($view: String, $text: String, $value: ExtattrValue!) {
      updateHost(where: { view: { eq: $view } }, input: { comment: $text, extattrs: { set: [{ name: "Kostenstelle Süd", value: $value }] } }) { id }
    }`,
    { ...variables, value: [TEXT, 'other'] },
  );
  const { hosts } = await grid.data(
    `query ($view: String, $text: String, $value: ExtattrValue) {
      hosts(where: { view: { eq: $view }, comment: { contains: $text }, extattrs: [{ name: "Kostenstelle Süd", eq: $value }] }) {
        nodes { comment parentView { name } extattrs { value } }
      }
    }`,
    { ...variables, value: TEXT },
  );
  expect(hosts.nodes).toEqual([
    { comment: TEXT, parentView: { name: VIEW }, extattrs: [{ value: [TEXT, 'other'] }] },
  ]);
});

it('takes an id with or without its name, and with its percent-encoding', async () => {
  expect(hostRef).toContain('%');
  const ids = [
    hostRef,
    idOf(hostRef),
    hostRef.replace(':', '%3A'),
    decodeURIComponent(hostRef),
    ` ${hostRef}\n`,
  ];
  const { nodes } = await grid.data('query ($ids: [ID!]!) { nodes(ids: $ids) { ref } }', { ids });
  expect(nodes).toEqual(ids.map(() => ({ ref: hostRef })));
});

it.each(['startsWith: "0000.5E0"', 'endsWith: "0.53AB"', 'contains: "5E-00"'])(
  'matches part of a MAC address by %s',
  async (term) => {
    const { fixedAddresses } = await grid.data(
      `{ fixedAddresses(where: { mac: { ${term} } }) { totalCount } }`,
    );
    expect(fixedAddresses.totalCount).toBe(1);
  },
);

it('says why no zone ends in in-addr.arpa', async () => {
  const { errors } = await grid.run(
    '{ zones(where: { fqdn: { endsWith: "in-addr.arpa" } }) { totalCount } }',
  );
  expect(errors[0].message).toContain('is a CIDR');
});
