import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildModel } from '../../src/model/build-model.js';
import { startTestGateway, type TestGateway } from '../support/gateway.js';
import { replayingGateway } from '../support/replay.js';
import { catalogWith, field, objectType } from '../support/seeds.js';

const snapshotOf = (type: string, fields: object[], rest = {}) => ({
  formatVersion: 1,
  wapiVersion: '2.13.7',
  objects: { [type]: objectType(type, fields) },
  ...rest,
});

async function valueOf(snapshot, sent: unknown) {
  const { replay } = await replayingGateway(snapshot);
  const answer = await replay(
    [{ _ref: 'thing/YQ', value: sent }],
    '{ things { nodes { value } } }',
  );
  expect(answer.errors).toBeUndefined();
  return answer.data.things.nodes[0].value;
}

it.each([
  [{ _ref: 'snmpuser/dQ:ops', name: 'ops' }, 'snmpuser/dQ:ops'],
  [{ issuer: 'CN=a' }, '{"issuer":"CN=a"}'],
  [['10.0.0.1', '10.0.0.2'], '["10.0.0.1","10.0.0.2"]'],
  [false, 'false'],
])('shows %j, sent for a string, as text', async (sent, shown) => {
  expect(await valueOf(snapshotOf('thing', [field('value', 'string')]), sent)).toBe(shown);
});

it.each([
  ['unsigned long integer', 2 ** 40, {}],
  ['long double', 0.5, {}],
  ['uint64', 7, {}],
  ['bitmask', '0110', { otherTypes: [] }],
])('takes the unlisted type "%s" for a value', async (type, sent, rest) => {
  expect(await valueOf(snapshotOf('thing', [field('value', type)], rest), sent)).toBe(sent);
});

it('takes a type that the grid lists, and does not describe, for an object', () => {
  const snapshot = snapshotOf('thing', [field('value', 'gadget')], { otherTypes: ['gadget'] });
  expect(buildModel(snapshot).objects.get('thing').fields[0].value.kind).toBe('reference');
});

it('gives the published exceptions their true types', async () => {
  const dnsServer = field('dns_server', 'dnsserver', 'r', {
    wapi_primitive: 'struct',
    schema: { fields: [field('forwarders', 'string', 'r')] },
  });
  const { replay } = await replayingGateway(
    snapshotOf('dtc:record:a', [field('auto_created', 'string', 'r'), dnsServer]),
  );
  const answer = await replay(
    [{ _ref: 'dtc:record:a/YQ', auto_created: true, dns_server: { forwarders: ['10.0.0.1'] } }],
    '{ dtcARecords { nodes { autoCreated dnsServer { forwarders } } } }',
  );
  expect(answer.data.dtcARecords.nodes).toEqual([
    { autoCreated: true, dnsServer: { forwarders: ['10.0.0.1'] } },
  ]);
});

it('reads an inline object that came with only some of its fields', async () => {
  const snapshot = snapshotOf('thing', [
    field('twin', 'thing'),
    field('name', 'string', 'r', { standard_field: true }),
  ]);
  const { replay, bodies } = await replayingGateway(snapshot);
  const row = { _ref: 'thing/YQ', name: 'a', twin: { _ref: 'thing/YQ', note: 'x' } };
  const { data } = await replay([row], '{ things { nodes { twin { name } } } }');
  expect([data.things.nodes, bodies.length]).toEqual([[{ twin: { name: 'a' } }], 2]);
});

it('shows no object of another type, should the grid go by the key of a ref alone', async () => {
  const { replay } = await replayingGateway(snapshotOf('thing', [field('name', 'string')]));
  const answer = await replay(
    { _ref: 'adminuser/YQ', name: 'root' },
    '{ thing(id: "thing/YQ") { name } }',
  );
  expect(answer).toEqual({ data: { thing: null } });
});

it('leaves out of the options in force one that is stored and switched off', async () => {
  const { replay } = await replayingGateway({
    ...catalogWith({}),
    objects: { network: catalogWith({}).objects.network },
  });
  const option = (value) => ({ name: 'dhcp-lease-time', value, use_option: false });
  const options = [
    { inherited: false, source: '', values: [option('43200')] },
    { inherited: true, source: 'NOT_DEFINED', values: [option('28800')] },
  ];
  const { data } = await replay(
    [{ _ref: 'network/YQ', options }],
    '{ networks { nodes { effectiveOptions { value source { id } } } } }',
  );
  expect(data.networks.nodes).toEqual([{ effectiveOptions: [{ value: '28800', source: null }] }]);
});

it.each(['host', 'hosts', 'zone', 'a_record', 'lookup_name', 'dhcpoption:struct'])(
  'lets a new type "%s" take no name that is in use',
  (newcomer) => {
    const namesIn = (model) =>
      [...model.objects.values()]
        .filter(({ wapiType }) => wapiType !== newcomer)
        .flatMap(({ name, fields }) => [name, ...fields.map(({ value }) => value.name)]);
    const objects = 'record:host,record:a,zone_auth,network';
    const catalog = catalogWith({ [newcomer]: objectType(newcomer, [field('name', 'string')]) });
    const model = buildModel(catalog, { objects: `${objects},${newcomer}` });
    expect(namesIn(model)).toEqual(namesIn(buildModel(catalogWith({}), { objects })));
    const { name } = model.objects.get(newcomer);
    expect(name).toMatch(/_2$/);
    expect(buildModel(snapshotOf(newcomer, [])).objects.get(newcomer).name).toBe(
      newcomer === 'dhcpoption:struct' ? 'DhcpOptionStruct' : name,
    );
  },
);

describe('references that come as { _ref } alone', () => {
  let grid: TestGateway;
  beforeAll(async () => {
    const objects = 'vlan*,network,sharednetwork,zone_auth,namedacl';
    grid = await startTestGateway({ gateway: { objects } });
  });
  afterAll(() => grid.close());

  it('are read for the fields that they lack, and not for their id', async () => {
    const query = (fields: string) =>
      grid.run(`{ network(network: "10.0.1.0/24") { vlans { id vlan { ${fields} } } } }`);
    const whole = await query('vlanId parent { ... on VlanView { name } }');
    expect(whole.data.network.vlans).toEqual([
      { id: 101, vlan: { vlanId: 101, parent: { name: 'offices' } } },
    ]);
    expect(whole.calls).toHaveLength(3);
    expect((await query('id')).calls).toHaveLength(1);
  });

  it('give a shared network its networks', async () => {
    const { sharedNetwork } = await grid.data(
      '{ sharedNetwork(name: "oslo-top-floors") { networks { network } } }',
    );
    expect(sharedNetwork.networks).toContainEqual({ network: expect.stringMatching(/\/24$/) });
  });

  it('make an entry of an access list a named ACL', async () => {
    const { zone } = await grid.data(
      '{ zone(fqdn: "dev.example.com") { allowTransfer { address namedAcl { name } } } }',
    );
    expect(zone.allowTransfer).toContainEqual({
      address: null,
      namedAcl: { name: 'name-servers' },
    });
  });
});
