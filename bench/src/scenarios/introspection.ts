import { gunzipSync } from 'node:zlib';
import { getIntrospectionQuery } from 'graphql';
import { GraphqlClient, graphqlRequest } from '../clients/graphql-client.js';
import { send, sizeOf } from '../clients/http.js';
import { interleave } from '../measure/interleave.js';
import { keepBusy } from '../measure/keep-busy.js';
import { median, percentile, timed } from '../measure/statistics.js';
import { hostName } from '../processes/grid-data.js';
import { figure } from '../report/format.js';
import { atLeast, atMost } from '../report/outcome.js';
import { LOOKUP_QUERY } from './host-reads.js';
import type { Scenario } from './scenario.js';

const REQUEST = graphqlRequest(getIntrospectionQuery(), {}, { 'accept-encoding': 'gzip' });

/** The time of each turn of one caller who never pauses. */
async function latencies(durationMs: number, work: () => Promise<unknown>): Promise<number[]> {
  const times: number[] = [];
  await keepBusy(1, durationMs, async () => times.push((await timed(work)).ms));
  return times;
}

export const introspection: Scenario = {
  name: 'introspection',
  title: 'Repeated introspection',
  needsSnapshot: true,
  async run({ lab, effort }) {
    const grid = await lab.grid({ hosts: 1 });
    const client = new GraphqlClient(await lab.gateway(grid));
    const lookUps = (): Promise<number[]> =>
      latencies(effort.burstMs, () => client.data(LOOKUP_QUERY, { name: hostName(0) }));
    await lookUps();
    const [first, besideFirst] = await Promise.all([
      timed(() => send(client.pool, REQUEST)),
      lookUps(),
    ]);
    const plainBytes = gunzipSync(Buffer.concat(first.result.chunks)).length;
    const gzipBytes = sizeOf(first.result);

    const repeats: number[][] = [];
    const lookUpsBesideRepeats = async (): Promise<number[]> => {
      const repeating = latencies(effort.burstMs, async () => {
        if (sizeOf(await send(client.pool, REQUEST)) === gzipBytes) return;
        throw new Error('A repeated introspection had another answer.');
      });
      const [times, repeatTimes] = await Promise.all([lookUps(), repeating]);
      repeats.push(repeatTimes);
      return times;
    };
    const samplesOf = await interleave(effort.rounds, [lookUps, lookUpsBesideRepeats], (run) =>
      run(),
    );

    const beside = samplesOf(lookUpsBesideRepeats).flat();
    const row = (label: string, times: readonly number[]): string[] => [
      label,
      ...[0.5, 0.99, 1].map((share) => figure(percentile(times, share))),
    ];
    const sizes = `${figure(plainBytes / 1e6)} MB, sent as ${figure(gzipBytes / 1e6)} MB`;
    return {
      table: [
        ['Request', 'Median (ms)', '99th percentile', 'Longest'],
        [`First introspection (${sizes})`, figure(first.ms)],
        row('Repeated introspection', repeats.flat()),
        row('Look-up, alone', samplesOf(lookUps).flat()),
        row('Look-up, beside repeated introspection', beside),
        row('Look-up, beside the first introspection', besideFirst),
      ],
      checks: [
        atLeast('times faster than the first', first.ms / median(repeats.flat()), 10),
        atMost('99th percentile of look-ups beside it', percentile(beside, 0.99), 10, ' ms'),
      ],
    };
  },
};
