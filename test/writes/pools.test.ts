import { describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR } from '../../src/simulator/index.js';
import { writesIn } from '../support/seeds.js';
import { changesIn, testGrid } from './grids.js';

const TEAM = { extattrs: { Team: { value: 'web' } } };
const BY_TEAM = 'extattrs: [{ name: "Team", eq: "web" }]';
const LISTED = 'pool: { networks: ["10.0.9.0/30", "10.0.8.0/29"] }';
const record = (name: string | number, source: string) =>
  `createARecord(input: { name: "r${name}.example.com", nextAvailableIp: { ${source} } }) { aRecord { ipv4addr } }`;

/** 10.0.9.0/30 has room for two, and 10.0.8.0/29 for six. */
async function poolGrid(options = {}) {
  const grid = await testGrid(options);
  for (const network of ['10.0.9.0/30', '10.0.8.0/29']) grid.seed('network', { network, ...TEAM });
  const take = async (name: number | string, source = LISTED) => {
    const { data, codes } = await grid.run(`mutation { ${record(name, source)} }`);
    return codes[0] ?? data.createARecord.aRecord.ipv4addr;
  };
  return { ...grid, take };
}

it('takes from the first that has room, and is EXHAUSTED when all are full', async () => {
  const { take, simulator } = await poolGrid();
  const results = [];
  for (let n = 0; n < 9; n++) results.push(await take(n));
  expect(results).toEqual([
    '10.0.9.1',
    '10.0.9.2',
    ...[1, 2, 3, 4, 5, 6].map((n) => `10.0.8.${n}`),
    'EXHAUSTED',
  ]);
  expect(changesIn(simulator.calls)).toHaveLength(8);
});

it('goes by address for attributes, which stay AMBIGUOUS outside a pool', async () => {
  const { take, seed } = await poolGrid();
  seed('network', { network: '10.0.10.0/24', ...TEAM });
  expect([await take(1, `pool: { ${BY_TEAM} }`), await take(2, BY_TEAM)]).toEqual([
    '10.0.8.1',
    'AMBIGUOUS',
  ]);
});

it('never gives callers at once the same address, on a grid that races', async () => {
  const { take } = await poolGrid({ simulator: { behaviour: CONTRARY_BEHAVIOUR, latencyMs: 2 } });
  const sources = [LISTED, `pool: { ${BY_TEAM} }`];
  const results = await Promise.all(Array.from({ length: 10 }, (_, n) => take(n, sources[n % 2])));
  expect([new Set(results).size, results.filter((it) => it === 'EXHAUSTED').length]).toEqual([
    9, 2,
  ]);
});

it('spreads a transaction over the pool, counting what its other steps take', async () => {
  const { data } = await poolGrid();
  const answer = await data(`mutation @atomic {
    plain: ${record('a', 'network: "10.0.9.0/30"')}
    look: nextAvailableIp(from: { ${LISTED} }, count: 2) { ips }
    held: nextAvailableIp(from: { ${LISTED} }, count: 3, reserve: true) { ips }
    stated: createARecord(input: { name: "s.example.com", ipv4addr: "10.0.8.1" }) { id }
  }`);
  expect(answer).toMatchObject({
    plain: { aRecord: { ipv4addr: '10.0.9.1' } },
    look: { ips: ['10.0.9.2', '10.0.8.2'] },
    held: { ips: ['10.0.9.2', '10.0.8.2', '10.0.8.3'] },
  });
});

it("passes what a pool's look saw to a later step", async () => {
  const { data } = await poolGrid();
  const { createARecord } = await data(`mutation @atomic {
    look: nextAvailableIp(from: { ${LISTED} }, count: 3) { ips }
    createARecord(input: { name: "s.example.com" }) @use(step: "look", take: "ips[2]", into: "input.ipv4addr") { aRecord { ipv4addr } }
  }`);
  expect(createARecord.aRecord.ipv4addr).toBe('10.0.8.1');
});

it('keeps, in an upsert, an address from any source of the pool', async () => {
  const { run, addHost } = await poolGrid();
  addHost('a', '10.0.8.5');
  const { errors, calls } = await run(
    `mutation { upsertHost(where: { name: { eq: "a.example.com" } }, input: { ipv4addrs: [{ nextAvailableIp: { ${LISTED} } }] }) { id } }`,
  );
  expect([errors, writesIn(calls)]).toEqual([[], []]);
});

it('takes ranges, and containers for networks, each in its own network view', async () => {
  const { take, seed, data } = await poolGrid();
  seed('range', { start_addr: '10.0.1.9', end_addr: '10.0.1.9' });
  seed('range', { start_addr: '10.0.1.5', end_addr: '10.0.1.6' });
  const ranges = 'pool: { ranges: ["10.0.1.9-10.0.1.9", "10.0.1.5-10.0.1.6"] }';
  expect([await take(1, ranges), await take(2, ranges)]).toEqual(['10.0.1.9', '10.0.1.5']);

  for (const network_view of ['default', 'lab']) {
    for (const network of ['172.16.0.0/23', '172.17.0.0/16'])
      seed('networkcontainer', { network, network_view });
  }
  const { nextAvailableNetwork } = await data(`mutation {
    nextAvailableNetwork(from: { pool: { containers: ["172.16.0.0/23", "172.17.0.0/16"] }, networkView: "lab" }, prefixLength: 24, count: 3, reserve: true) {
      networks reservations { ... on Network { parentContainer { networkView } } }
    }
  }`);
  expect(nextAvailableNetwork).toEqual({
    networks: ['172.16.0.0/24', '172.16.1.0/24', '172.17.0.0/24'],
    reservations: Array(3).fill({ parentContainer: { networkView: 'lab' } }),
  });
});

it('passes over a container that is too small for the network', async () => {
  const { seed, data } = await poolGrid();
  seed('networkcontainer', { network: '172.16.0.0/24' });
  const { createNetwork } = await data(`mutation {
    createNetwork(input: { nextAvailableNetwork: { pool: { containers: ["172.16.0.0/24", "10.0.0.0/16"] }, prefixLength: 23 } }) { network { network } }
  }`);
  expect(createNetwork.network.network).toBe('10.0.2.0/23');
});

it('refuses a pool that is unclear', async () => {
  const { take, seed } = await poolGrid();
  seed('network', { network: '10.0.7.0/24', network_view: 'lab', ...TEAM });
  seed('ipv6network', { network: '2001:db8::/64' });
  for (const [source, code] of [
    ['pool: {}', 'BAD_USER_INPUT'],
    ['pool: { networks: [] }', 'BAD_USER_INPUT'],
    [`${LISTED}, network: "10.0.1.0/24"`, 'BAD_USER_INPUT'],
    ['pool: { networks: ["10.0.1.0/24", "2001:db8::/64"] }', 'BAD_USER_INPUT'],
    ['pool: { networks: ["10.0.1.0/24", "10.0.77.0/24"] }', 'NOT_FOUND'],
    ['pool: { extattrs: [{ name: "Team", eq: "none" }] }', 'NOT_FOUND'],
    [`pool: { ${BY_TEAM} }`, 'AMBIGUOUS'],
  ]) {
    expect([source, await take(1, source)]).toEqual([source, code]);
  }
});

it('leaves a stated address to the host that states it, and gives each family its own', async () => {
  const { data, seed } = await testGrid({
    simulator: { behaviour: { objectRefInAllocations: false } },
  });
  seed('ipv6network', { network: '2001:db8::/64' });
  const [four, six] = ['10.0.1.0/24', '2001:db8::/64'].map(
    (it) => `{ nextAvailableIp: { network: "${it}" } }`,
  );
  const { createHost } = await data(`mutation {
    createHost(input: { name: "a.example.com", ipv4addrs: [${four}, { ipv4addr: "10.0.1.1" }, ${four}], ipv6addrs: [${six}, ${six}] }) {
      host { ipv4addrs { address: ipv4addr } ipv6addrs { address: ipv6addr } }
    }
  }`);
  expect(
    Object.values(createHost.host)
      .flat()
      .map(({ address }) => address),
  ).toEqual(['10.0.1.2', '10.0.1.1', '10.0.1.3', '2001:db8::1', '2001:db8::2']);
});

describe.each([20, 1000])('on a grid that offers %i addresses at a time', (largestAllocation) => {
  const simulator = { behaviour: { largestAllocation } };

  it('looks for 50, and says when there are too few', async () => {
    const { run } = await testGrid({ simulator });
    const look = (count: number) =>
      run(
        `mutation { nextAvailableIp(from: { network: "10.0.1.0/24" }, count: ${count}, exclude: ["10.0.1.2"]) { ips } }`,
      );
    const { ips } = (await look(50)).data.nextAvailableIp;
    expect([new Set(ips).size, ips[1], ips[49]]).toEqual([50, '10.0.1.3', '10.0.1.51']);
    expect((await look(50)).calls).toHaveLength(largestAllocation === 20 ? 4 : 2);
    expect((await look(254)).codes).toEqual(['EXHAUSTED']);
  });

  it('looks for 50 in a network of the same transaction', async () => {
    const { data } = await testGrid({ simulator });
    const { free, createRange } = await data(`mutation @atomic {
      net: createNetwork(input: { network: "10.0.5.0/24" }) { id }
      free: nextAvailableIp(from: { step: "net" }, count: 50) { ips }
      createRange(input: { startAddr: "10.0.5.1" }) @use(step: "free", take: "ips[49]", into: "input.endAddr") { range { endAddr } }
    }`);
    expect([new Set(free.ips).size, createRange.range.endAddr]).toEqual([50, '10.0.5.50']);
  });
});
