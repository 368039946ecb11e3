import { setTimeout as delay } from 'node:timers/promises';
import { request } from 'undici';
import { expect, it } from 'vitest';
import { basic, listenOn, newGrid } from '../server/serve.js';
import { CHANGES, hostData } from './feed-copy.js';
import { commentOf, follow, liveGrid, SELDOM, setComment, TRANSPORTS, until } from './streams.js';

const OFTEN = 'everySeconds: 1';
const commentsOf = ({ results }) => results.map(({ data }) => data.live.network?.comment);

/** A gateway whose calls pass `proxy.before`, which may delay them or give a status. */
async function proxiedGrid(gateway = {}) {
  const simulator = await newGrid({ changeTracking: true });
  simulator.seed('network', { network: '10.0.1.0/24', comment: 'first' });
  simulator.seed('zone_auth', { fqdn: 'example.com' });
  const proxy = { before: (_target) => undefined, after: (_target) => undefined, calls: 0 };
  const url = await listenOn(async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const body = Buffer.concat(await incoming.toArray());
    proxy.calls += 1;
    const status = await proxy.before(incoming.url + body);
    if (status) return outgoing.writeHead(status).end();
    const answer = await request(simulator.url + incoming.url, { method, headers, body });
    await proxy.after(incoming.url + body);
    answer.body.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
  });
  return { ...(await liveGrid({ gateway: { ...gateway, wapi: { url } } })), simulator, proxy };
}

/** Holds the calls that match until `release`. */
function hold(proxy, phase, pattern) {
  const held = { count: 0, release: undefined };
  const released = new Promise((resolve) => (held.release = () => resolve()));
  proxy[phase] = (target) => (pattern.test(target) ? (held.count++, released) : undefined);
  return held;
}

it('sends nothing while the result stays the same, and stops with its last subscriber', async () => {
  const grid = await liveGrid();
  const stream = follow(grid.connect('socket'), commentOf(OFTEN));
  await stream.result(1);
  const { calls } = grid.simulator;
  calls.length = 0;
  await until(() => calls.length).toBeGreaterThan(1);
  expect(stream.results).toHaveLength(1);
  stream.leave();
  await until(() => grid.gauge('subscriptions')).toBe(0);
  await delay(200);
  calls.length = 0;
  await delay(1200);
  expect(calls).toEqual([]);
});

it('shares the calls of a round, and sends equal reads once', async () => {
  const grid = await liveGrid();
  const client = grid.connect('socket');
  const query = `subscription ($network: String) {
    live(${SELDOM}) { network(network: $network) { comment leases { totalCount } } }
  }`;
  const networks = Array.from({ length: 300 }, (_, i) => `10.${1 + (i >> 8)}.${i & 255}.0/24`);
  for (const network of networks) grid.simulator.seed('network', { network });
  const streams = [...networks, '10.0.1.0/24', '10.0.1.0/24'].map((network) =>
    follow(client, query, { network }),
  );
  await until(() => streams.every(({ results }) => results.length === 1)).toBe(true);

  await grid.data(setComment('second'));
  const { calls } = grid.simulator;
  calls.length = 0;
  await Promise.all(streams.slice(-2).map((stream) => stream.result(2)));
  await until(() => calls.length).toBe(4);
  expect(calls.map(({ body }) => body.length).sort()).toEqual([250, 250, 51, 51]);
});

it('shares nothing between grid logins', async () => {
  const users = ['ann', 'bob'].map((name) => ({ name, password: 'secret' }));
  const grid = await liveGrid({
    simulator: { users: [...users, { name: 'admin', password: 'infoblox' }] },
    gateway: { auth: { mode: 'grid' } },
  });
  const streams = users.map(({ name }) =>
    follow(grid.connect('events', { headers: basic(name, 'secret') }), commentOf()),
  );
  await Promise.all(streams.map((stream) => stream.result(1)));
  await grid.data(setComment('second'), {}, basic('admin', 'infoblox'));
  grid.simulator.calls.length = 0;
  await Promise.all(streams.map((stream) => stream.result(2)));
  expect(grid.simulator.calls.map(({ user }) => user).sort()).toEqual(['ann', 'bob']);
});

it('refreshes those whom a write may concern, and no others', async () => {
  const grid = await liveGrid();
  const client = grid.connect('socket');
  const address = follow(
    client,
    `subscription { live(${SELDOM}) { ipv4Address(ipAddress: "10.0.1.5") { status } } }`,
  );
  const unrelated = follow(client, `subscription { live(${SELDOM}) { namedAcls { totalCount } } }`);
  await Promise.all([address.result(1), unrelated.result(1)]);
  grid.simulator.calls.length = 0;
  await grid.data(
    'mutation { createHost(input: { name: "a.example.com", ipv4addrs: [{ ipv4addr: "10.0.1.5" }] }) { id } }',
  );
  expect((await address.result(2)).data.live.ipv4Address.status).toBe('USED');
  expect(JSON.stringify(grid.simulator.calls)).not.toContain('namedacl');
});

it('polls again when a write comes while a round is under way', async () => {
  const grid = await proxiedGrid();
  const held = hold(grid.proxy, 'after', /_return_fields=comment/);
  const stream = follow(grid.connect('socket'), commentOf());
  await until(() => held.count).toBe(1);
  grid.proxy.after = () => undefined;
  await grid.data(setComment('second'));
  await delay(50);
  held.release();
  await stream.result(2);
  expect(commentsOf(stream)).toEqual(['first', 'second']);
});

it('starts no round while the one before is under way', async () => {
  const grid = await proxiedGrid();
  const client = grid.connect('socket');
  await follow(client, commentOf(OFTEN)).result(1);
  const held = hold(grid.proxy, 'before', /10\.0\.1\.0/);
  await until(() => held.count).toBe(1);
  await follow(client, commentOf(OFTEN, '10.0.2.0/24')).result(1);
  const { calls } = grid.proxy;
  await delay(2200);
  expect(grid.proxy.calls).toBe(calls);
  held.release();
  await until(() => grid.proxy.calls).toBeGreaterThan(calls);
});

it('goes on without a subscriber whose reads take long', async () => {
  const grid = await proxiedGrid();
  const client = grid.connect('socket');
  const slow = follow(client, commentOf(OFTEN).replace('comment', 'leases { totalCount }'));
  const quick = follow(client, commentOf(OFTEN));
  await Promise.all([slow.result(1), quick.result(1)]);
  const held = hold(grid.proxy, 'before', /lease/);
  await until(() => held.count).toBe(1);
  await grid.data(setComment('second'));
  await quick.result(2);
  expect([commentsOf(quick), held.count]).toEqual([['first', 'second'], 1]);
  held.release();
});

it('sends one error for an outage, and goes on afterwards with nothing lost', async () => {
  const grid = await proxiedGrid();
  const client = grid.connect('socket');
  const live = follow(client, commentOf(OFTEN));
  const feed = follow(client, CHANGES.replace('query', 'subscription'), { types: ['Host'] });
  await Promise.all([live.result(1), feed.result(1)]);
  grid.proxy.before = () => 503;
  await Promise.all([live.result(2), feed.result(2)]);
  grid.simulator.seed('record:host', hostData(0));
  await delay(1500);
  grid.proxy.before = () => undefined;
  expect(await live.result(3)).toEqual(live.results[0]);
  expect((await feed.result(3)).data.changes.events).toHaveLength(1);
  for (const stream of [live, feed]) {
    expect(stream.codes()).toEqual([undefined, 'GRID_UNAVAILABLE', undefined]);
  }
});

it.each(TRANSPORTS)('ends over %s when the grid refuses its login', async (transport) => {
  const grid = await proxiedGrid({ auth: { mode: 'grid' } });
  const client = grid.connect(transport, { headers: basic('admin', 'infoblox') });
  const stream = follow(client, commentOf(OFTEN));
  await stream.result(1);
  grid.proxy.before = () => 401;
  expect(await stream.ended()).toBe('complete');
  expect(stream.codes()).toEqual([undefined, 'UNAUTHENTICATED']);
  expect(await grid.gauge('subscriptions')).toBe(0);
});

it("gives each subscriber an operation's limits, anew in each round", async () => {
  const grid = await liveGrid({ gateway: { limits: { maxRows: 3 } } });
  for (let index = 0; index < 5; index++) grid.simulator.seed('record:host', hostData(index));
  const client = grid.connect('socket');
  const greedy = follow(client, `subscription { live(${SELDOM}) { hosts { nodes { name } } } }`);
  const modest = follow(client, commentOf());
  await Promise.all([greedy.result(1), modest.result(1)]);
  for (let round = 2; round <= 5; round++) {
    await grid.data(setComment(round));
    expect((await modest.result(round)).errors).toBeUndefined();
  }
  expect(greedy.codes()).toEqual(['LIMIT_EXCEEDED']);
});
