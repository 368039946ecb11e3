import { setTimeout as delay } from 'node:timers/promises';
import { createClient as createEventClient } from 'graphql-sse';
import { createClient as createSocketClient } from 'graphql-ws';
import WebSocket from 'ws';
import { GraphqlClient } from '../clients/graphql-client.js';
import { basicLogin } from '../clients/http.js';
import { keepBusy } from '../measure/keep-busy.js';
import { median, medianOf, percentile } from '../measure/statistics.js';
import { caller } from '../processes/grid-data.js';
import { ADMIN, type Lab } from '../processes/lab.js';
import type { ServerProcess, Usage } from '../processes/server-process.js';
import { figure, whole } from '../report/format.js';
import { atMost, none } from '../report/outcome.js';
import { CALL_MS, type Scenario } from './scenario.js';

/** Those that the simulator is started with. They have leases, and the rest do not. */
const SEEDED_NETWORKS = 250;
const PERIOD_SECONDS = 3;
const QUIET_MS = 1000;
const SET_COMMENT = `mutation ($network: String!, $comment: String!) {
  updateNetwork(where: { network: { eq: $network } }, input: { comment: $comment }) { id }
}`;

const networkOf = (number: number): string => `10.${number >> 8}.${number & 255}.0/24`;
const liveQuery = (number: number, seconds: number): string =>
  `subscription { live(everySeconds: ${seconds}) {
    network(network: "${networkOf(number)}") { comment leases { totalCount } }
  } }`;

interface Client {
  iterate(request: { query: string }): AsyncIterableIterator<{ errors?: readonly unknown[] }>;
  dispose(): unknown;
}

function connect({ origin }: ServerProcess, isSocket: boolean, login = ADMIN): Client {
  const headers = { authorization: basicLogin(login) };
  const url = `${origin}/graphql`;
  if (!isSocket) return createEventClient({ url, headers, retryAttempts: 0 });
  const options = { webSocketImpl: WebSocket, connectionParams: headers, retryAttempts: 0 };
  return createSocketClient({ url: url.replace('http', 'ws'), ...options });
}

/** Gives the function that waits for the next result. */
function subscribe(client: Client, query: string): () => Promise<void> {
  const results = client.iterate({ query });
  return async () => {
    const next = await results.next();
    if (next.done) throw new Error('A subscription has ended.');
    if (next.value.errors) throw new Error(JSON.stringify(next.value.errors[0]));
  };
}

/** The sum of all series of a metric. */
async function metric({ origin }: ServerProcess, name: string): Promise<number> {
  const lines = (await (await fetch(`${origin}/metrics`)).text()).split('\n');
  return lines
    .filter((line) => line.split(/[{ ]/)[0] === `wapi_graphql_${name}`)
    .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}

/** The calls of the next rounds, which are told apart by the quiet between them. */
async function callsOfRounds(gateway: ServerProcess, rounds: number): Promise<number[]> {
  const totals: number[] = [];
  let [total, changedAt] = [-1, 0];
  const deadline = performance.now() + (rounds + 5) * PERIOD_SECONDS * 1000;
  while (totals.length <= rounds) {
    if (performance.now() > deadline) throw new Error('The rounds leave no pause between them.');
    const now = await metric(gateway, 'wapi_call_duration_seconds_count');
    if (now !== total) [total, changedAt] = [now, performance.now()];
    else if (performance.now() - changedAt > QUIET_MS && totals.at(-1) !== total)
      totals.push(total);
    await delay(100);
  }
  return totals.slice(1).map((each, index) => each - (totals[index] ?? 0));
}

async function measure(lab: Lab, grid: ServerProcess, count: number, rounds: number) {
  const gateway = await lab.gateway(grid);
  const clients = Array.from({ length: count }, (_, number) => connect(gateway, number % 2 === 0));
  const waits = clients.map((client, number) =>
    subscribe(client, liveQuery(number, PERIOD_SECONDS)),
  );
  await Promise.all(waits.map((wait) => wait()));
  const calls = Math.max(...(await callsOfRounds(gateway, rounds)));

  const writer = new GraphqlClient(gateway);
  const delays: number[] = [];
  for (let write = 0; write < rounds * 5; write++) {
    const number = (write * 37 + count - 1) % count;
    const start = performance.now();
    const variables = { network: networkOf(number), comment: `${count} ${write}` };
    await Promise.all([
      waits[number]?.().then(() => delays.push(performance.now() - start)),
      writer.data(SET_COMMENT, variables),
    ]);
    await delay(700);
  }
  await Promise.all(clients.map((client) => client.dispose()));
  await gateway.stop();
  return { count, calls, delays };
}

export const subscribers: Scenario = {
  name: 'subscribers',
  title: `Live queries, each on its own network, at ${CALL_MS} ms a call`,
  async run({ lab, effort: { rounds } }) {
    const grid = await lab.grid({ networks: SEEDED_NETWORKS, latencyMs: CALL_MS });
    const members = Array.from({ length: 1000 - SEEDED_NETWORKS }, (_, index) => ({
      method: 'POST',
      object: 'network',
      data: { network: networkOf(SEEDED_NETWORKS + index) },
    }));
    const seeded = await fetch(`${grid.origin}/wapi/v2.13.7/request`, {
      method: 'POST',
      headers: { authorization: basicLogin(ADMIN), 'content-type': 'application/json' },
      body: JSON.stringify(members),
    });
    if (!seeded.ok) throw new Error(`The networks were refused: ${await seeded.text()}`);

    const one = await measure(lab, grid, 1, rounds);
    const some = await measure(lab, grid, 200, rounds);
    const many = await measure(lab, grid, 1000, rounds);
    return {
      table: [
        ['Subscribers', 'WAPI calls a round', 'Write sent to result received (ms)', 'Slowest (ms)'],
        ...[one, some, many].map(({ count, calls, delays }) => [
          whole(count),
          whole(calls),
          whole(median(delays)),
          whole(percentile(delays, 1)),
        ]),
      ],
      checks: [
        { ...atMost('calls a round, 200 subscribers', some.calls, 3), isCount: true },
        { ...atMost('calls a round, 1,000 subscribers', many.calls, 8), isCount: true },
        atMost('write to subscriber, alone', median(one.delays), 500, ' ms'),
        atMost('write to subscriber, among 1,000', median(many.delays), 500, ' ms'),
      ],
    };
  },
};

const VISITORS_AT_ONCE = 100;
const CALLERS = 300;
const PERIODS = 5;
const SAMPLES_A_PERIOD = 6;

/** Subscribes with a text of its own, stays for up to three rounds, and leaves. */
async function visit(gateway: ServerProcess, writer: GraphqlClient, number: number): Promise<void> {
  const client = connect(gateway, number % 2 === 0, caller(number % CALLERS));
  const query =
    number % 7 === 0
      ? 'subscription { changes(types: ["Network"]) { events { key } cursor } }'
      : liveQuery(number % 50, 1 + (number % 3));
  await subscribe(client, query.replace('subscription', `subscription S${number}`))();
  if (number % 20 === 0) {
    await writer.data(SET_COMMENT, { network: networkOf(number % 50), comment: String(number) });
  }
  await delay((number * 613) % 3000);
  await client.dispose();
}

export const subscriberChurn: Scenario = {
  name: 'churn',
  title: 'Subscribers who come and go',
  async run({ lab, effort: { soakMs } }) {
    const grid = await lab.grid({ networks: 50, callers: CALLERS, changeTracking: true });
    const gateway = await lab.gateway(grid);
    const writer = new GraphqlClient(gateway);
    const samples: Usage[] = [];
    const watchMemory = async (): Promise<void> => {
      const [start, count] = [performance.now(), PERIODS * SAMPLES_A_PERIOD];
      while (samples.length < count) {
        await delay(start + ((samples.length + 0.5) * soakMs) / count - performance.now());
        samples.push(await gateway.usage('collect'));
      }
    };
    const [visits] = await Promise.all([
      keepBusy(VISITORS_AT_ONCE, soakMs, (number) => visit(gateway, writer, number)),
      watchMemory(),
    ]);
    await delay(QUIET_MS);
    const left = (await metric(gateway, 'subscriptions')) + (await metric(gateway, 'websockets'));

    const heaps = Array.from({ length: PERIODS }, () =>
      medianOf(samples.splice(0, SAMPLES_A_PERIOD), 'heapMb'),
    );
    // In the first period the caches fill.
    const growth = (heaps.at(-1) ?? 0) / (heaps[1] ?? 0);
    return {
      table: [
        [`${whole(visits)} subscribers`, 'Live heap (MB)'],
        ...heaps.map((heap, at) => [
          `Up to second ${whole(((at + 1) * soakMs) / PERIODS / 1000)}`,
          figure(heap),
        ]),
      ],
      checks: [
        atMost('live heap, last fifth ÷ second fifth', growth, 1.03),
        none('subscriptions and sockets left open', left),
      ],
    };
  },
};
