import { expect, it } from 'vitest';
import { writesIn } from '../support/seeds.js';
import { changesIn, gatedDemo } from './grids.js';

const next = (network: string) => `nextAvailableIp: { network: "${network}" }`;
const allocating = (network = '10.0.1.0/24') =>
  `createARecord(input: { name: "a.example.com", ${next(network)} })`;
const stating = (address: string) =>
  `createHost(input: { name: "b.example.com", ipv4addrs: [{ ipv4addr: "${address}" }] })`;
const reservation = (where: string, input = '') =>
  `upsertFixedAddress(where: { ${where} }, input: { matchClient: RESERVED, ${input} })`;
const WWW = 'where: { name: { eq: "www.example.com" }, view: { eq: "default" } }';
const ADDRESS = 'where: { ipv4addr: { eq: "10.0.1.80" } }';
const ANY_WRITE = /^(PUT|DELETE) |^POST (?!\S*\/request )|"method":"(POST|PUT|DELETE)"/;

/** Whether the second write reaches the grid while the first is on its way there. */
async function overtakes(first: string, second: string, prepare = (_seed) => {}) {
  const grid = await gatedDemo();
  prepare(grid.simulator.seed);
  const gate = grid.hold(ANY_WRITE);
  const running = [grid.run(`mutation { ${first} { __typename } }`)];
  await gate.arrived;
  running.push(grid.run(`mutation { ${second} { __typename } }`));
  await grid.letOthersRun();
  const hasOvertaken = writesIn(grid.simulator.calls).length > 0;
  gate.open();
  expect((await Promise.all(running))[0].errors).toEqual([]);
  expect(changesIn(grid.simulator.calls)).toHaveLength(2);
  return hasOvertaken;
}

it.each([
  ['a stated address waits for an allocation', allocating(), stating('10.0.1.1')],
  ['an allocation waits for a stated address', stating('10.0.1.1'), allocating()],
  [
    'a stated IPv6 address waits for an allocation',
    `createAaaaRecord(input: { name: "a.example.com", ${next('2001:db8:0:1::/64')} })`,
    'createAaaaRecord(input: { name: "b.example.com", ipv6addr: "2001:db8:0:1::1" })',
  ],
  [
    'a range waits for an allocation',
    allocating(),
    'createRange(input: { startAddr: "10.0.1.1", endAddr: "10.0.1.5" })',
  ],
  [
    'a stated network waits for an allocation from its container',
    'createNetwork(input: { nextAvailableNetwork: { container: "10.0.0.0/16", prefixLength: 24 } })',
    'createNetwork(input: { network: "10.0.99.0/24" })',
  ],
  [
    'an allocation waits for a reservation from a range of its network',
    'nextAvailableIp(from: { range: "10.0.1.200-10.0.1.219" }, reserve: true)',
    allocating(),
  ],
  [
    'an allocation waits for one from a pool that holds its network',
    'createARecord(input: { name: "c.example.com", nextAvailableIp: { pool: { networks: ["10.0.2.0/24", "10.0.1.0/24"] } } })',
    allocating(),
  ],
  [
    'an upsert waits for one that leaves the view to the default',
    reservation('comment: { eq: "r1" }', next('10.0.1.0/24')),
    reservation('comment: { eq: "r1" }, networkView: { eq: "default" }', next('10.0.2.0/24')),
  ],
  [
    'an upsert waits for one that names the object by more terms',
    reservation(
      'comment: { eq: "r1" }, extattrs: [{ name: "Owner", eq: "x" }]',
      next('10.0.1.0/24'),
    ),
    reservation('extattrs: [{ name: "Owner", eq: "x" }]', next('10.0.2.0/24')),
  ],
  [
    'an update waits for one with expect',
    `updateHost(${WWW}, expect: { comment: { eq: "Front page" } }, input: { comment: "a" })`,
    `updateHost(${WWW}, input: { comment: "b" })`,
  ],
  [
    'an upsert waits for a delete with expect',
    `deleteHost(${WWW}, expect: { comment: { eq: "Front page" } })`,
    `upsertHost(${WWW}, input: { comment: "b" })`,
  ],
  [
    "an address's update waits for a host's that expects that address",
    `updateHost(${WWW}, expect: { ipv4addr: { eq: "10.0.1.80" } }, input: { comment: "a" })`,
    `updateHostIpv4Address(${ADDRESS}, input: { ipv4addr: "10.0.1.79" })`,
  ],
  [
    'an edit of aliases waits for another',
    `updateHost(${WWW}, input: { addAliases: ["one"] })`,
    `updateHost(${WWW}, input: { addAliases: ["two"] })`,
  ],
])('%s', async (_label, first, second) => {
  expect(await overtakes(first, second)).toBe(false);
});

it('makes an address wait for an allocation from a network of any size', async () => {
  const prepare = (seed) => seed('network', { network: '172.20.0.0/21' });
  expect(await overtakes(allocating('172.20.0.0/21'), stating('172.20.6.9'), prepare)).toBe(false);
});

it.each([
  [
    'two stated addresses',
    stating('10.0.1.1'),
    'createARecord(input: { name: "c.example.com", ipv4addr: "10.0.1.2" })',
  ],
  ['an allocation and an address of another network', allocating(), stating('10.0.2.1')],
  [
    'two plain updates',
    `updateHost(${WWW}, input: { comment: "a" })`,
    `updateHost(${WWW}, input: { ttl: 5 })`,
  ],
])('lets %s run side by side', async (_label, first, second) => {
  const grid = await gatedDemo();
  const gate = grid.hold(ANY_WRITE);
  const held = grid.data(`mutation { ${first} { id } }`);
  await gate.arrived;
  expect((await grid.run(`mutation { ${second} { id } }`)).errors).toEqual([]);
  gate.open();
  await held;
});

it('holds a repeat back while a write of unknown outcome may still be running', async () => {
  const grid = await gatedDemo({ gateway: { wapi: { timeoutMs: 1500 } } });
  const query = `mutation { ${reservation('comment: { eq: "r1" }', next('10.0.1.0/24'))} { created } }`;
  const gate = grid.hold(ANY_WRITE);
  expect((await grid.run(query)).codes).toEqual(['OUTCOME_UNKNOWN']);
  const repeat = grid.data(query);
  await grid.letOthersRun();
  gate.open();
  expect(await repeat).toEqual({ upsertFixedAddress: { created: false } });
});

it('runs no later field once an earlier one is dropped', async () => {
  const grid = await gatedDemo();
  const gate = grid.hold(/10\.0\.1\.0/);
  const caller = new AbortController();
  const query = `mutation { ${allocating()} { id } deleteHost(id: "${grid.simulator.seed('record:host', { name: 'old.example.com', ipv4addrs: [{ ipv4addr: '10.0.2.2' }] })}") { id } }`;
  const answer = grid.gateway.fetch('http://localhost/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query }),
    signal: caller.signal,
  });
  const response = await gate.arrived;
  caller.abort();
  response.writeHead(400, { 'content-type': 'application/json' });
  response.end(
    JSON.stringify({ Error: 'AdmConProtoError: x', code: 'Client.Ibap.Proto', text: 'x' }),
  );
  gate.drop();
  await Promise.allSettled([answer]);
  await grid.letOthersRun();
  expect(writesIn(grid.simulator.calls)).toEqual([]);
});

it('runs no later field once the grid was not reached, but does after a refusal', async () => {
  const grid = await gatedDemo();
  const later = `updateHost(${WWW}, input: { comment: "later" }) { id }`;
  const gate = grid.hold(ANY_WRITE);
  const refused = grid.run(
    `mutation { ${stating('10.0.1.1').replace('.com', '.test')} { id } ${later} }`,
  );
  await gate.arrived;
  gate.open();
  expect((await refused).codes).toEqual(['BAD_USER_INPUT']);

  for (let attempt = 0; attempt < 5; attempt++) {
    const away = grid.hold(/10\.0\.1\.0/);
    void away.arrived.then((response) => response.writeHead(503).end()).then(away.drop);
  }
  const { errors } = await grid.run(`mutation { ${allocating()} { id } ${later} }`);
  expect(errors[1].message).toContain('was not run, because "createARecord"');
});
