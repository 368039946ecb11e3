import { describe, expect, it } from 'vitest';
import { measureCosts } from '../../src/wapi/batching/measure-costs.js';
import { ADMIN, graphql, serveGateway, startTestSimulator } from '../files/served-gateway.js';
import { openTestGrid, times } from './scripted-grid.js';

const NETWORKS = 32;
const NAMES = times(NETWORKS, (index) => `10.1.${index}.0/24`);
const PAGE = '{ networks { nodes { network ranges { nodes { startAddr } } } } }';
/** So slow that no noise of the machine can outweigh what a split gains. */
const SLOW_MEMBERS = { latencyMs: 20, memberLatencyMs: 15 };

async function setUp(simulatorOptions, wapi = {}) {
  const { simulator } = await startTestSimulator({ empty: true, ...simulatorOptions });
  for (const network of NAMES) {
    const at = (last) => network.replace('0/24', last);
    simulator.seed('network', { network });
    simulator.seed('range', { start_addr: at(10), end_addr: at(20) });
  }
  const { url } = await serveGateway(simulator.url, { wapi });
  const batchesOf = async (query) => {
    const before = simulator.calls.length;
    const { data, errors } = await graphql(url, query);
    expect(errors).toBeUndefined();
    const batches = simulator.calls.slice(before).filter(({ path }) => path === 'request');
    return { data, sizes: batches.map(({ body }) => body.length) };
  };
  const pages = async (count) => {
    const sizes = [];
    while (sizes.length < count) {
      const page = await batchesOf(PAGE);
      const rows = page.data.networks.nodes.map((row) => [row.network, row.ranges.nodes]);
      expect(new Map(rows)).toEqual(
        new Map(NAMES.map((name) => [name, [{ startAddr: name.replace('0/24', 10) }]])),
      );
      sizes.push(page.sizes);
    }
    return sizes;
  };
  return { pages, batchesOf };
}

describe('on a grid whose members are slow', () => {
  it('splits the third batch of a kind, but no transaction', async () => {
    const { pages, batchesOf } = await setUp(SLOW_MEMBERS);
    expect(await pages(3)).toEqual([[32], [32], [8, 8, 8, 8]]);
    for (const round of [1, 2, 3]) {
      const creates = times(
        16,
        (n) => `v${n}: createView(input: { name: "v${round}-${n}" }) { id }`,
      );
      expect((await batchesOf(`mutation @atomic { ${creates.join(' ')} }`)).sizes).toEqual([16]);
    }
  });

  it('keeps to a WAPI_BATCH_SIZE that is set, even if it is the default', async () => {
    const { pages } = await setUp(SLOW_MEMBERS, { batchSize: 250 });
    expect(await pages(3)).toEqual([[32], [32], [32]]);
  });

  it('sends whole batches while calls have to wait for a slot', async () => {
    const { pages } = await setUp(SLOW_MEMBERS, { concurrency: 2 });
    await pages(2);
    const sizes = await Promise.all(times(3, () => pages(1)));
    expect(new Set(sizes.flat(2))).toEqual(new Set([32]));
  });
});

it('never splits on a grid that answers at once', async () => {
  expect(await (await setUp({})).pages(8)).toEqual(times(8, () => [32]));
});

it('measures a grid for the doctor in 21 reads', async () => {
  const { simulator } = await startTestSimulator({ empty: true, memberLatencyMs: 3, workers: 1 });
  const grid = await openTestGrid(simulator.url, { account: ADMIN });
  const costs = await measureCosts(grid.connect(ADMIN), { wapiType: 'networkview', fields: [] });
  expect(simulator.calls).toHaveLength(21);
  expect(costs.memberMs).toBeGreaterThan(0);
  expect(costs.parallelGain).toBeGreaterThanOrEqual(1);
});
