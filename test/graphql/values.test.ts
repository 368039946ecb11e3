import { expect, it } from 'vitest';
import { replayingGateway } from '../support/replay.js';
import { field, objectType, smallGrid } from '../support/seeds.js';

const snapshotOf = (type: string, fields: object[]) => ({
  formatVersion: 1,
  wapiVersion: '2.13.7',
  objects: { [type]: objectType(type, fields) },
});

const THING = snapshotOf('thing', [
  field('name', 'string'),
  field('size', 'uint'),
  field('on', 'bool'),
  field('seen', 'timestamp'),
  field('mode', 'enum', 'r', { enum_values: ['a-b', 'A_B', '10'] }),
  field('notes', 'string', 'r', { is_array: true }),
  field('owner', 'gadget'),
  field('part', 'part', 'r', {
    wapi_primitive: 'struct',
    schema: { fields: [field('size', 'uint'), field('tags', 'string', 'r', { is_array: true })] },
  }),
]);
const QUERY =
  '{ things { nodes { name size on seen mode notes owner { __typename id } part { size tags } } } }';

it('gives each kind of value its GraphQL form', async () => {
  const { replay } = await replayingGateway(THING);
  const row = {
    name: 'a',
    size: 4294967295,
    on: false,
    seen: 0,
    mode: 'A_B',
    notes: ['x'],
    owner: 'gadget/Z2E:g',
    part: { size: null },
  };
  expect(await replay([{ _ref: 'thing/YQ:a', ...row }], QUERY)).toEqual({
    data: {
      things: {
        nodes: [
          {
            ...row,
            seen: '1970-01-01T00:00:00Z',
            mode: 'A_B_2',
            owner: { __typename: 'UnknownObject', id: 'gadget/Z2E' },
            part: { size: null, tags: [] },
          },
        ],
      },
    },
  });
});

it('reads an unset field as null, and an unset list as empty', async () => {
  const { replay } = await replayingGateway(THING);
  const { data } = await replay([{ _ref: 'thing/YQ:a', mode: 'None' }], QUERY);
  expect(data.things.nodes).toEqual([
    {
      name: null,
      size: null,
      on: null,
      seen: null,
      mode: null,
      notes: [],
      owner: null,
      part: null,
    },
  ]);
});

it.each([
  ['size', -1],
  ['size', 1.5],
  ['on', 'true'],
  ['seen', 'yesterday'],
  ['mode', 'OTHER'],
  ['notes', 'x'],
  ['notes', ['x', 1]],
  ['owner', 'not a ref'],
  ['part', 'x'],
])('costs only the field when %s is %j', async (name, value) => {
  const { replay } = await replayingGateway(THING);
  const { data, errors } = await replay([{ _ref: 'thing/YQ:a', name: 'a', [name]: value }], QUERY);
  expect(data.things.nodes).toMatchObject([{ name: 'a', [name]: null }]);
  expect(errors).toMatchObject([
    { message: expect.stringContaining(`Thing.${name}`), extensions: { code: 'GRID_ERROR' } },
  ]);
});

it.each([
  [
    'grid',
    'restart_status',
    'string',
    { success: 2 },
    '{ list: grids { nodes { value: restartStatus } } }',
    { success: 2 },
  ],
  [
    'member:dhcpproperties',
    'failover_association_utilization',
    'uint',
    0.5,
    '{ list: memberDhcpPropertiesList { nodes { value: failoverAssociationUtilization } } }',
    0.5,
  ],
  [
    'db_objects',
    'object',
    'string',
    'None',
    '{ list: dbObjects { nodes { value: object { id } } } }',
    null,
  ],
  [
    'dtc:object',
    'object',
    'string',
    { _ref: 'dtc:pool/cA:p' },
    '{ list: dtcObjects { nodes { value: object { id } } } }',
    { id: 'dtc:pool/cA' },
  ],
])(
  'knows that %s.%s is not the %s that it is declared',
  async (type, name, declared, sent, query, value) => {
    const { replay } = await replayingGateway(snapshotOf(type, [field(name, declared, 'r')]));
    const answer = await replay(
      [{ _ref: `${type}/YQ`, object_type: 'network', [name]: sent }],
      query,
    );
    expect(answer).toEqual({ data: { list: { nodes: [{ value }] } } });
  },
);

it("writes a shared network's networks as objects that hold a ref", async () => {
  const networks = field('networks', 'network', 'rwu', { is_array: true });
  const { replay, bodies } = await replayingGateway(snapshotOf('sharednetwork', [networks]));
  await replay(
    'sharednetwork/YQ',
    'mutation { createSharedNetwork(input: { networks: ["network/Yg:x"] }) { id } }',
  );
  expect(JSON.parse(bodies.at(-1))).toEqual({ networks: [{ _ref: 'network/Yg' }] });
});

it('works with schema version 1, where structs are JSON', async () => {
  const { data, run } = await smallGrid({ simulator: { behaviour: { onlySchemaVersion1: true } } });
  const create =
    'mutation ($o: [JSON!]) { createNetwork(input: { options: $o, nextAvailableNetwork: { container: "10.0.0.0/16", prefixLength: 24 } }) { network { network options } } }';
  const option = { name: 'routers', value: '10.0.0.1' };
  const { network } = (await data(create, { o: [option] })).createNetwork;
  expect(network).toEqual({
    network: '10.0.0.0/24',
    options: expect.arrayContaining([expect.objectContaining(option)]),
  });
  const smuggled = await run(create, { o: [{ value: { _object_function: 'next_available_ip' } }] });
  expect(smuggled).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
});

it('skips a type whose _schema fails, with a warning', async () => {
  const warnings = [];
  const { gateway, data } = await smallGrid({
    simulator: { behaviour: { failingSchemas: ['lease'] } },
    gateway: {
      logger: { info() {}, error() {}, warn: (_fields, message) => warnings.push(message) },
    },
  });
  expect(warnings).toContainEqual(expect.stringContaining('Skipped "lease"'));
  expect(gateway.schema.getType('Lease')).toBeUndefined();
  expect(gateway.schema.getType('Network').getFields()).not.toHaveProperty('leases');
  expect((await data('{ networks { totalCount } }')).networks.totalCount).toBe(3);
});
