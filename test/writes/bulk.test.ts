import { expect, it } from 'vitest';
import { changesIn, sharedDemo, testGrid } from './grids.js';

const lines = [];
const logger = { info: (fields) => lines.push(fields), warn() {}, error() {} };
const grid = sharedDemo({ gateway: { logger } });
const CREATE =
  'mutation ($inputs: [CreateHostInput!]!) { createHosts(inputs: $inputs) { host { name ipv4addrs { ipv4addr } } } }';
const UPSERT = 'mutation ($items: [UpsertHostInput!]!) { upsertHosts(items: $items) { created } }';
const hostsIn = (network: string, prefix: string, count: number) =>
  Array.from({ length: count }, (_, n) => ({
    name: `${prefix}${n}.example.com`,
    view: 'default',
    ipv4addrs: [{ nextAvailableIp: { network } }],
  }));
const asItem = ({ name, ...input }) => ({ where: { name: { eq: name } }, input });

it('creates 200 hosts with allocated addresses in three calls, with an audit line each', async () => {
  grid.simulator.seed('network', { network: '172.20.0.0/24' });
  const inputs = hostsIn('172.20.0.0/24', 'bulk', 200);
  const { data, calls } = await grid.run(CREATE, { inputs });
  expect(data.createHosts.map(({ host }) => host.name)).toEqual(inputs.map(({ name }) => name));
  expect(new Set(data.createHosts.map(({ host }) => host.ipv4addrs[0].ipv4addr)).size).toBe(200);
  expect(calls).toHaveLength(3);
  expect(lines.filter((line) => line.mutation === 'createHosts')).toHaveLength(200);
});

it('upserts 200 in three calls, and writes nothing when repeated', async () => {
  grid.simulator.seed('network', { network: '172.21.0.0/24' });
  const items = hostsIn('172.21.0.0/24', 'again', 200).map(asItem);
  const [first, second] = [await grid.run(UPSERT, { items }), await grid.run(UPSERT, { items })];
  expect([first.data.upsertHosts, first.calls.length]).toEqual([
    Array(200).fill({ created: true }),
    3,
  ]);
  expect([second.data.upsertHosts, changesIn(second.calls)]).toEqual([
    Array(200).fill({ created: false }),
    [],
  ]);
});

it('updates and deletes all that match, and nothing when they are more than max', async () => {
  const where =
    'where: { extattrs: [{ name: "Site", eq: "Oslo" }], network: { within: "10.0.0.0/21" } }';
  const update = (max: number) =>
    grid.run(
      `mutation { updateNetworks(${where}, input: { comment: "Oslo" }, max: ${max}) { changes { before } } }`,
    );
  const refused = await update(1);
  expect([refused.codes, changesIn(refused.calls)]).toEqual([['LIMIT_EXCEEDED'], []]);
  const { data, calls } = await update(2);
  expect(data.updateNetworks.map(({ changes }) => changes[0].before).sort()).toEqual([
    'Oslo, floor 1',
    'Oslo, floor 2',
  ]);
  expect(calls).toHaveLength(2);

  const remove =
    'mutation { deleteHosts(where: { name: { startsWith: "cache-000" } }, max: 5000) { deletedId } }';
  expect((await grid.data(remove)).deleteHosts).toHaveLength(2);
  expect(await grid.run(remove)).toMatchObject({
    data: { deleteHosts: [] },
    calls: [{ method: 'GET' }],
  });
});

it('gives each match an address of its own', async () => {
  const { updateHosts } = await grid.data(`mutation {
    updateHosts(where: { name: { startsWith: "db-000" } }, input: { addIpv4addrs: [{ nextAvailableIp: { network: "10.0.30.0/24" } }] }, max: 2) {
      host { ipv4addrs { ipv4addr } }
    }
  }`);
  expect(updateHosts.map(({ host }) => host.ipv4addrs[1].ipv4addr)).toEqual([
    '10.0.30.1',
    '10.0.30.2',
  ]);
});

it.each([
  ['a bad address', { ipv4addrs: [{ ipv4addr: '10.0.1' }] }, 'BAD_USER_INPUT'],
  ['a name that is taken', { name: 'bench.example.com' }, 'CONFLICT'],
  ['a name that has no zone', { name: 'a.b.example.test' }, 'BAD_USER_INPUT'],
  [
    'a view that lacks the zone',
    { view: 'default.lab', ipv4addrs: [{ ipv4addr: '192.168.10.5' }] },
    'BAD_USER_INPUT',
  ],
  ['no address', { ipv4addrs: undefined }, 'BAD_USER_INPUT'],
  [
    'a source that is missing',
    { ipv4addrs: [{ nextAvailableIp: { network: '10.9.9.0/24' } }] },
    'NOT_FOUND',
  ],
  ['an unknown attribute', { extattrs: [{ name: 'Nope', value: 'x' }] }, 'BAD_USER_INPUT'],
])('names the item with %s, and writes none', async (_label, fault, code) => {
  const inputs = hostsIn('10.0.20.0/24', 'fault', 4).map((it, n) =>
    n === 2 ? { ...it, ...fault } : it,
  );
  const { codes, errors } = await grid.run(CREATE, { inputs });
  expect([codes, errors[0].message]).toEqual([[code], expect.stringMatching(/^inputs\[2\]: /)]);
  expect(await grid.rest('GET', 'record:host?name~=^fault')).toEqual([]);
});

it('names the first item for which there is no room, and both of a pair', async () => {
  grid.simulator.seed('network', { network: '172.22.0.0/29' });
  const full = await grid.run(CREATE, { inputs: hostsIn('172.22.0.0/29', 'full', 9) });
  expect([full.codes, full.errors[0].message]).toEqual([
    ['EXHAUSTED'],
    expect.stringMatching(/^inputs\[6\]: /),
  ]);
  const [a, b] = hostsIn('172.22.0.0/29', 'twice', 2);
  expect((await grid.run(CREATE, { inputs: [a, b, a] })).errors[0].message).toMatch(
    /^inputs\[0\] or inputs\[2\]: /,
  );
  expect((await grid.run(UPSERT, { items: [a, b, a].map(asItem) })).errors[0].message).toBe(
    'items[2]: items[0] upserts the same object.',
  );
});

it('is a step of a transaction like any other', async () => {
  const steps = (last: string) => `mutation @atomic {
    net: createNetwork(input: { network: "172.23.0.0/24" }) { id }
    hosts: createHosts(inputs: [{ name: "s1.example.com", ipv4addrs: [{ nextAvailableIp: { step: "net" } }] }]) { id }
    ${last}
  }`;
  const taking = await grid.run(
    steps('deleteHost @use(step: "hosts", take: "id", into: "id") { id }'),
  );
  expect(taking.codes).toEqual(['ROLLED_BACK', 'ROLLED_BACK', 'BAD_USER_INPUT']);
  expect((await grid.run(steps('createHosts(inputs: []) { id }'))).errors).toEqual([]);
});

it('sends a transaction of 1,000 writes', async () => {
  const { run } = await testGrid();
  const inputs = Array.from({ length: 1000 }, (_, n) => ({ name: `t${n}.example.com`, text: 'x' }));
  const query =
    'mutation ($inputs: [CreateTxtRecordInput!]!) { createTxtRecords(inputs: $inputs) { id } }';
  const { data, calls } = await run(query, { inputs });
  expect([data.createTxtRecords.length, calls.length]).toEqual([1000, 1]);
  expect(await run(query, { inputs: [...inputs, inputs[0]] })).toMatchObject({
    codes: ['LIMIT_EXCEEDED'],
    calls: [],
  });
});

it.each([
  [
    'reservations',
    11,
    'nextAvailableIp(from: { network: "10.0.1.0/24" }, count: 1000, reserve: true, comment: $text) { ips }',
    'x',
  ],
  [
    'repeats of one input',
    9,
    'updateHosts(where: { view: { eq: "default" } }, input: { comment: $text }, max: 1000) { id }',
    'x'.repeat(3000),
  ],
])('refuses too many %s before it reads anything', async (_label, count, field, text) => {
  const fields = Array.from({ length: count }, (_, n) => `f${n}: ${field}`).join(' ');
  const { codes, calls } = await grid.run(`mutation ($text: String) @atomic { ${fields} }`, {
    text,
  });
  expect([new Set(codes), calls]).toEqual([new Set(['LIMIT_EXCEEDED']), []]);
});
