import { once } from 'node:events';
import { slowField } from '../support/turns.js';
import { request } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { send } from '../server/serve.js';
import { commentOf, follow, liveGrid, SELDOM, setComment, until } from './streams.js';

const KEYS = ['ann', 'bob', 'cy'].map((name) => ({
  name,
  key: `${name}-has-a-key-of-16-characters`,
  scopes: ['read:*'],
}));
const as = (index) => ({ headers: { authorization: `Bearer ${KEYS[index].key}` } });

function post(url, query, { headers } = {}) {
  return send(url, { json: { query }, headers: { accept: 'text/event-stream', ...headers } });
}

it('caps the subscriptions of one caller and of all, over both transports', async () => {
  const limits = { maxSubscriptions: 3, maxSubscriptionsPerCaller: 2 };
  const grid = await liveGrid({ gateway: { limits, auth: { mode: 'token', tokens: KEYS } } });
  const first = follow(grid.connect('events', as(0)), commentOf());
  const socket = grid.connect('socket', as(0));
  await Promise.all([first.result(1), follow(socket, commentOf()).result(1)]);
  const [refusal] = await follow(socket, commentOf()).ended();
  expect(refusal.message).toContain('MAX_SUBSCRIPTIONS_PER_CALLER');
  expect((await post(grid.url, commentOf(), as(0))).status).toBe(429);

  await follow(grid.connect('events', as(1)), commentOf()).result(1);
  const { status, errors } = await post(grid.url, commentOf(), as(2));
  expect([status, errors[0].extensions.code]).toEqual([503, 'LIMIT_EXCEEDED']);
  first.leave();
  await until(() => grid.gauge('subscriptions')).toBe(2);
  expect((await follow(socket, commentOf()).result(1)).errors).toBeUndefined();
});

it.each([
  ['variables', { query: commentOf(), variables: { unused: 'x'.repeat(20_000) } }],
  ['padding', { query: commentOf(), padding: 'x'.repeat(20_000) }],
  [
    'text',
    {
      query: `subscription { live { networks(where: { comment: { in: [${'"x" '.repeat(600)}] } }) { totalCount } } }`,
    },
  ],
])('counts a subscription with large %s as several', async (_, json) => {
  const grid = await liveGrid({ gateway: { limits: { maxSubscriptionsPerCaller: 3 } } });
  const small = follow(grid.connect('socket'), commentOf());
  await small.result(1);
  const { status, errors } = await send(grid.url, {
    json,
    headers: { accept: 'text/event-stream' },
  });
  expect([status, errors[0].message]).toEqual([429, expect.stringContaining('this one as 3')]);
  small.leave();
  await until(() => grid.gauge('subscriptions')).toBe(0);
  expect((await follow(grid.connect('events'), json).result(1)).errors).toBeUndefined();
  expect(await grid.gauge('subscriptions')).toBe(1);
});

it('lets other work run between subscribers who share one large read', async () => {
  const { extendSchema, rowsByTurn } = slowField('Network');
  const grid = await liveGrid({ gateway: { extendSchema } });
  for (let third = 2; third <= 250; third += 1)
    grid.simulator.seed('network', { network: `10.0.${third}.0/24` });
  const query = `subscription { live(${SELDOM}) { networks(first: 250) { nodes { slow } } } }`;
  const socket = grid.connect('socket');
  await Promise.all(Array.from({ length: 20 }, () => follow(socket, query).result(1)));
  expect(Math.max(...rowsByTurn)).toBeLessThanOrEqual(4 * 250);
});

it('stops fetching for a subscriber who is past MAX_ROWS', async () => {
  const grid = await liveGrid({ gateway: { limits: { maxRows: 25 }, wapi: { batchSize: 1 } } });
  for (let third = 2; third <= 20; third += 1)
    grid.simulator.seed('network', { network: `10.0.${third}.0/24` });
  const pages = Array.from(
    { length: 100 },
    (_, index) =>
      `a${index}: networks(first: 20, where: { network: { regex: "^10|${index}" } }) { nodes { network } }`,
  );
  grid.simulator.calls.length = 0;
  const stream = follow(
    grid.connect('socket'),
    `subscription { live(${SELDOM}) { ${pages.join(' ')} } }`,
  );
  expect((await stream.result(1)).errors[0].message).toContain('MAX_ROWS');
  expect(grid.simulator.calls.length).toBeLessThan(30);
});

it('refuses bad arguments before a stream opens', async () => {
  const auth = { mode: 'none', scopes: ['read:network'] };
  const grid = await liveGrid({ gateway: { auth, limits: { liveMinSeconds: 10 } } });
  const client = grid.connect('socket');
  for (const [query, message] of [
    [commentOf('everySeconds: 9'), 'from 10 (LIVE_MIN_SECONDS)'],
    [commentOf('everySeconds: -1'), 'LIVE_MIN_SECONDS'],
    [commentOf('everySeconds: 2000000000'), 'to 86400'],
    ['subscription { changes(types: ["Hots"]) { cursor } }', 'Did you mean'],
    ['subscription { changes(types: ["Host"]) { cursor } }', 'Your scopes'],
    ['subscription ($n: Int!) { live(everySeconds: $n) { __typename } }', '"$n"'],
    ['subscription { a: live { __typename } b: live { __typename } }', 'only one'],
    ['subscription { live @skip(if: true) { __typename } }', 'have @skip'],
    [
      'subscription { live { ...F } } fragment F on Query { __schema { types { name } } }',
      'in a query',
    ],
  ]) {
    expect((await follow(client, query).ended())[0].message, query).toContain(message);
    expect((await post(grid.url, query)).text).toContain(message.replaceAll('"', '\\"'));
  }
  expect(await grid.gauge('subscriptions')).toBe(0);
  const unstated = follow(client, 'subscription { live { __typename } }');
  expect((await unstated.result(1)).data).toEqual({ live: { __typename: 'Query' } });
});

/** A field whose value is large and never the same, with a count of how often it was made. */
function largeField() {
  const field = {
    made: 0,
    extendSchema: (builder) =>
      builder.queryField('large', (t) =>
        t.string({ resolve: () => String(++field.made).padEnd(8_000_000) }),
      ),
    query: `subscription { live(${SELDOM}) { large network(network: "10.0.1.0/24") { comment } } }`,
  };
  return field;
}

async function stalledEvents({ url }, query) {
  const headers = { accept: 'text/event-stream', 'content-type': 'application/json' };
  const outgoing = request(url, { method: 'POST', headers }).on('error', () => undefined);
  const [response] = await once(outgoing.end(JSON.stringify({ query })), 'response');
  return response.on('error', () => undefined);
}

async function stalledSocket(grid, query) {
  let socket;
  const client = grid.connect('socket', { on: { connected: (opened) => (socket = opened) } });
  await follow(client, query).result(1);
  socket.pause();
  return socket;
}

it.each([stalledEvents, stalledSocket])(
  'makes no more results for a reader who has stopped, and stops without them (%o)',
  async (stall) => {
    const field = largeField();
    const grid = await liveGrid({ gateway: { extendSchema: field.extendSchema } });
    await stall(grid, field.query);
    const control = follow(grid.connect('socket'), commentOf());
    await control.result(1);
    for (let write = 2; write <= 12; write++) {
      await grid.data(setComment(write));
      await control.result(write);
    }
    expect(field.made).toBeLessThan(7);
    await grid.gateway.endSubscriptions();
    await once(grid.server.close(), 'close');
  },
);

it('gives a slow reader the latest result when it reads again', async () => {
  const field = largeField();
  const grid = await liveGrid({ gateway: { extendSchema: field.extendSchema } });
  const response = await stalledEvents(grid, field.query);
  for (let write = 0; write < 6; write++) await grid.data(setComment(write)).then(() => delay(120));
  let tail = '';
  response.on('data', (chunk) => (tail = (tail + chunk).slice(-2000)));
  await until(() => tail).toContain('"comment":"5"');
});

it('stops when the body of a fetched stream is cancelled', async () => {
  const grid = await liveGrid();
  const response = await grid.gateway.fetch(
    `${grid.url}?query=${encodeURIComponent(commentOf())}`,
    {
      headers: { accept: 'text/event-stream' },
    },
  );
  expect(response.headers.get('x-accel-buffering')).toBe('no');
  for await (const chunk of response.body) if (Buffer.from(chunk).includes('"first"')) break;
  await until(() => grid.gauge('subscriptions')).toBe(0);
});

it("serves a team's own subscription, with fresh reads for each event", async () => {
  let next;
  const extendSchema = (builder) =>
    builder.subscriptionField('comment', (t) =>
      t.string({
        async *subscribe() {
          yield 1;
          yield await new Promise((resolve) => (next = resolve));
        },
        async resolve(_event, _args, { execute }) {
          const { data } = await execute({ query: '{ networks { nodes { comment } } }' });
          return data.networks.nodes[0].comment;
        },
      }),
    );
  const grid = await liveGrid({ gateway: { extendSchema } });
  const stream = follow(grid.connect('events'), 'subscription { comment }');
  await stream.result(1);
  await grid.rest('PUT', grid.network, { comment: 'second' });
  next();
  expect(await stream.ended()).toBe('complete');
  expect(stream.results.map(({ data }) => data.comment)).toEqual(['first', 'second']);
  expect(await grid.gauge('subscriptions')).toBe(0);
});
