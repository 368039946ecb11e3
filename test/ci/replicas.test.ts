import { expect, it } from 'vitest';
import { cli, settingsFor } from '../cli/run-cli.js';
import { ADMIN, basic, graphql, startTestSimulator } from '../files/served-gateway.js';
import { eventually, times } from '../wapi/scripted-grid.js';
import { startRedis } from './replicas-redis.js';

const CAP = 4;
const NETWORK = '10.200.0.0/23';
const VIEW_QUERY = '{ networkView(name: "default") { name } }';
const VIEW_ANSWER = { data: { networkView: { name: 'default' } } };

async function setUp(settings = {}) {
  const redis = await startRedis();
  const behaviour = { allocationRaces: true };
  const { simulator, rest } = await startTestSimulator({ empty: true, latencyMs: 10, behaviour });
  simulator.seed('zone_auth', { fqdn: 'example.test' });
  simulator.seed('network', { network: NETWORK });
  const env = {
    ...settingsFor(simulator),
    WAPI_OBJECTS: 'record:host*,zone_auth,network,networkview',
    WAPI_CONCURRENCY: String(CAP),
    REDIS_URL: redis.url,
    ...settings,
  };
  const urls = await Promise.all(
    times(2, async () => new URL(await cli(['serve'], { env }).url()).origin),
  );
  const ask = (index: number, ...request) => graphql(urls[index % 2], ...request);
  const allocate = (index: number) =>
    ask(
      index,
      `mutation { createHost(input: { name: "h${index}.example.test", ipv4addrs: [{ nextAvailableIp: { network: "${NETWORK}" } }] }) { host { ipv4addrs { ipv4addr } } } }`,
    );
  const addresses = async () =>
    (await rest('record:host')).map((host) => host.ipv4addrs[0].ipv4addr);
  const sharing = () =>
    Promise.all(urls.map(async (url) => (await (await fetch(`${url}/readyz`)).json()).redis));
  return { redis, simulator, ask, allocate, addresses, sharing };
}

const codeOf = (answer) => answer.errors?.[0].extensions.code;

it('gives 200 simultaneous allocations 200 addresses, under one cap on calls', async () => {
  const { simulator, ask, allocate, addresses } = await setUp();
  const reads = times(200, (index) =>
    ask(index, `{ host(name: "n${index}.example.test") { id } }`),
  );
  const answers = await Promise.all([...times(200, allocate), ...reads]);
  expect(answers.filter(codeOf)).toEqual([]);
  expect(simulator.peakConcurrency).toBe(CAP);
  expect(new Set(await addresses()).size).toBe(200);
}, 120_000);

it('needs Redis for that: the grid in these tests does race', async () => {
  const { allocate, addresses } = await setUp({ REDIS_URL: '' });
  await Promise.all(times(60, allocate));
  expect(new Set(await addresses()).size).toBeLessThan(60);
});

it("follows one process's cursor on the other", async () => {
  const { simulator, ask } = await setUp();
  const names = times(25, (index) => `h${index}.example.test`);
  for (const name of names) {
    simulator.seed('record:host', { name, ipv4addrs: [{ ipv4addr: '10.200.0.1' }] });
  }
  const query = `query ($after: String) { hosts(first: 4, after: $after) { nodes { name } pageInfo { hasNextPage endCursor } } }`;
  const reached = [];
  for (let page = { hasNextPage: true }, turn = 0; page.hasNextPage; turn++) {
    const { hosts } = (await ask(turn, query, { after: page.endCursor })).data;
    reached.push(...hosts.nodes.map((host) => host.name));
    page = hosts.pageInfo;
  }
  expect(reached.sort()).toEqual(names.sort());
});

it("counts a caller's requests across both", async () => {
  const { ask } = await setUp({ RATE_LIMIT: '10' });
  const answers = await Promise.all(times(16, (index) => ask(index, VIEW_QUERY)));
  expect(answers.map(codeOf).filter(Boolean)).toEqual(times(6, () => 'LIMIT_EXCEEDED'));
});

it('spends one budget of failed logins', async () => {
  const { simulator, ask } = await setUp({ AUTH: 'grid' });
  const guess = (index: number) => basic({ ...ADMIN, password: `guess${index}` });
  await Promise.all(times(40, (index) => ask(index, VIEW_QUERY, {}, guess(index))));
  // Two a window, and the waiters see two windows. A budget for each would give eight.
  expect(simulator.calls.filter((call) => call.status === 401).length).toBeLessThan(8);
  expect(await ask(0, VIEW_QUERY, {}, basic(ADMIN))).toEqual(VIEW_ANSWER);
});

it.each(['stop', 'freeze'])(
  'reads on, and refuses to allocate, when Redis is made to %s',
  async (how) => {
    const { redis, ask, allocate, addresses } = await setUp();
    await redis[how]();
    expect(await ask(0, VIEW_QUERY)).toEqual(VIEW_ANSWER);
    expect((await allocate(1)).errors).toMatchObject([
      { message: expect.stringContaining('REDIS_URL'), extensions: { code: 'GRID_UNAVAILABLE' } },
    ]);
    expect(await addresses()).toEqual([]);
  },
);

it('gives no address twice when Redis dies under load, and recovers with it', async () => {
  const { redis, simulator, allocate, addresses, sharing } = await setUp();
  const during = Promise.all(times(100, allocate));
  await eventually(() => simulator.calls.some((call) => call.status === 201)).toBe(true);
  await redis.stop();
  const done = (await during).filter((answer) => !codeOf(answer)).length;
  await redis.restart();
  await eventually(sharing).toEqual([true, true]);
  const after = await Promise.all(times(20, (index) => allocate(100 + index)));
  expect(after.filter(codeOf)).toEqual([]);
  const given = await addresses();
  expect([given.length, new Set(given).size]).toEqual([done + 20, done + 20]);
});
