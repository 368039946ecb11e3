import { GraphqlClient } from '../clients/graphql-client.js';
import { send, textOf } from '../clients/http.js';
import { interleave } from '../measure/interleave.js';
import { keepBusy } from '../measure/keep-busy.js';
import { checkCount, checkSameData } from '../measure/same-data.js';
import { median, medianOf, timed } from '../measure/statistics.js';
import type { Lab } from '../processes/lab.js';
import type { ServerProcess } from '../processes/server-process.js';
import { figure, whole } from '../report/format.js';
import { atLeast, atMost, type Check } from '../report/outcome.js';
import { NETWORKS, portalPage } from './portal.js';
import { CALL_MS, type Scenario, type Setup } from './scenario.js';

const MEMBERS = 3 * NETWORKS;
const PAGES_OF_LEARNING = 5;
const CALLERS = 32;
/** What two equal gateways differ by from run to run. */
const NOISE = 0.03;

/** With few types, since a scenario starts up to thirty. Without `batchSize` it learns. */
async function startGateway(
  lab: Lab,
  grid: ServerProcess,
  batchSize?: number,
): Promise<GraphqlClient> {
  const settings = {
    WAPI_OBJECTS: 'network,lease,range,fixedaddress',
    WAPI_BATCH_SIZE: String(batchSize ?? ''),
  };
  return new GraphqlClient(await lab.gateway(grid, settings));
}

async function loadPage(client: GraphqlClient): Promise<unknown[]> {
  const rows = await portalPage.overGateway(client);
  checkCount(rows, NETWORKS);
  return rows;
}

async function loadPages(client: GraphqlClient, count: number): Promise<void> {
  for (let page = 0; page < count; page++) await loadPage(client);
}

async function batchesSent({ pool }: GraphqlClient): Promise<number> {
  const metrics = textOf(await send(pool, { method: 'GET', path: '/metrics' }));
  return Number(/^wapi_graphql_batch_members_count (\d+)/m.exec(metrics)?.[1]);
}

/** Every gateway has served five pages, so that none is warmer than another. */
async function compareOnGrid(
  { lab, effort }: Setup,
  plan: { readonly memberLatencyMs: number; readonly workers: number },
  splits: readonly number[],
): Promise<{ learntMs: number; learntCalls: number; fixedMs: number[] }> {
  const grid = await lab.grid({ networks: NETWORKS, latencyMs: CALL_MS, ...plan });
  const [learning, ...fixed] = await Promise.all([
    startGateway(lab, grid),
    ...splits.map((calls) => startGateway(lab, grid, Math.ceil(MEMBERS / calls))),
  ]);
  await grid.tell('hurry');
  for (const client of fixed) await loadPages(client, PAGES_OF_LEARNING);
  await grid.tell('delay');
  await loadPages(learning, PAGES_OF_LEARNING);

  const rounds = Math.min(effort.rounds, plan.memberLatencyMs < 10 ? 5 : 3);
  const before = await batchesSent(learning);
  let expected: unknown[] | undefined;
  const samplesOf = await interleave(rounds, [learning, ...fixed], async (client) => {
    const { ms, result } = await timed(() => loadPage(client));
    checkSameData('A gateway', result, (expected ??= result));
    return ms;
  });
  const learntCalls = ((await batchesSent(learning)) - before) / rounds;
  await lab.close();
  const fixedMs = fixed.map((client) => median(samplesOf(client)));
  return { learntMs: median(samplesOf(learning)), learntCalls, fixedMs };
}

export const batchSizes: Scenario = {
  name: 'batch-sizes',
  title: 'Portal page, learnt and fixed splits',
  async run(setup) {
    const { isQuick } = setup.effort;
    const splits = isQuick ? [1, 8] : [1, 2, 4, 8];
    const fixedHeads = splits.map((calls) => `Fixed at ${calls} (ms)`);
    const table = [['Member (ms)', 'Workers', 'Learnt calls', 'Learnt (ms)', ...fixedHeads]];
    const checks: Check[] = [];
    for (const memberLatencyMs of isQuick ? [1] : [0.1, 1, 10]) {
      for (const workers of [1, 8]) {
        const result = await compareOnGrid(setup, { memberLatencyMs, workers }, splits);
        const { learntMs, learntCalls, fixedMs } = result;
        const grid = [String(memberLatencyMs), String(workers)];
        table.push([...grid, figure(learntCalls), ...[learntMs, ...fixedMs].map(whole)]);
        const measure = `time ÷ best fixed split, ${memberLatencyMs} ms a member, ${workers} at once`;
        checks.push(atMost(measure, learntMs / Math.min(...fixedMs), 1.2));
      }
    }
    return { table, checks };
  },
};

export const manyCallers: Scenario = {
  name: 'many-callers',
  title: `Portal page, ${CALLERS} callers at once`,
  async run({ lab, effort }) {
    const plan = { networks: NETWORKS, latencyMs: CALL_MS, memberLatencyMs: 1, workers: 8 };
    const grid = await lab.grid(plan);
    const [learning, fixed] = await Promise.all([
      startGateway(lab, grid),
      startGateway(lab, grid, 250),
    ]);
    // It has learnt that splitting pays, and must give that up under load.
    for (const client of [learning, fixed]) await loadPages(client, PAGES_OF_LEARNING);
    const samplesOf = await interleave(effort.rounds, [learning, fixed], async (client) => {
      const before = await batchesSent(client);
      const { ms, result: pages } = await timed(() =>
        keepBusy(CALLERS, 2 * effort.burstMs, () => loadPage(client)),
      );
      return { rate: (pages / ms) * 1000, calls: ((await batchesSent(client)) - before) / pages };
    });
    const rateOf = (client: GraphqlClient): number => medianOf(samplesOf(client), 'rate');
    const rowOf = (label: string, client: GraphqlClient): string[] => [
      label,
      figure(rateOf(client)),
      figure(medianOf(samplesOf(client), 'calls')),
    ];
    return {
      table: [
        ['Batch size', 'Pages a second', 'Batches a page'],
        rowOf('Learnt', learning),
        rowOf('250', fixed),
      ],
      checks: [
        atLeast('throughput ÷ fixed size, less noise', rateOf(learning) / rateOf(fixed), 1 - NOISE),
      ],
    };
  },
};
