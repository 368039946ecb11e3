import { GraphqlClient } from '../clients/graphql-client.js';
import { WapiClient, type SendAll } from '../clients/wapi-client.js';
import { interleave } from '../measure/interleave.js';
import { checkCount, checkSameData } from '../measure/same-data.js';
import { median, timed } from '../measure/statistics.js';
import type { GridPlan } from '../processes/grid-data.js';
import { figure, range, whole } from '../report/format.js';
import { atMost, type Check, type Outcome } from '../report/outcome.js';
import { CALL_MS, GATEWAY, type Setup } from './scenario.js';

export const HAND_WRITTEN = 'Hand-written /request';
export const PARALLEL = 'REST, 8 at a time';
export const MESH = 'GraphQL Mesh';

/** Node goes on compiling for the first 50 or so. */
const WARM_UP_RUNS = 100;
/**
 * While the slow contenders run, a server idles and gives its young heap back to the system. The
 * REST clients never do, since they share the benchmark's own process.
 */
const WAKE_UP_RUNS = 10;

/** One piece of work, as each kind of client would do it. All must come to the same rows. */
export interface Race {
  readonly grid: GridPlan;
  readonly rows: number;
  overRest(wapi: WapiClient, sendAll: SendAll): Promise<unknown[]>;
  overMesh(client: GraphqlClient): Promise<unknown[]>;
  overGateway(client: GraphqlClient): Promise<unknown[]>;
  /** Puts the grid back as it was, off the clock. */
  undo?(wapi: WapiClient): Promise<unknown>;
  /** Enters a second gateway, which is not woken before its samples. */
  readonly showsIdle?: boolean;
  /** `relative` gives a contender's time over the gateway's. */
  checks(relative: (contender: string) => number): Check[];
}

interface Contender {
  readonly label: string;
  readonly isGateway?: boolean;
  readonly staysIdle?: boolean;
  run(): Promise<unknown[]>;
}

export function nearHandWritten(relative: (contender: string) => number): Check {
  return atMost('time ÷ hand-written client', 1 / relative(HAND_WRITTEN), 1.15);
}

export async function runRace({ lab, effort }: Setup, race: Race): Promise<Outcome> {
  const grid = await lab.grid({ latencyMs: CALL_MS, memberLatencyMs: 1, ...race.grid });
  const wapi = await WapiClient.logIn(grid.origin);
  const mesh = new GraphqlClient(await lab.mesh(grid));
  const gatewayWith = async (label: string): Promise<Contender> => {
    const client = new GraphqlClient(await lab.gateway(grid));
    return { label, isGateway: true, run: () => race.overGateway(client) };
  };
  const contenders: Contender[] = [
    { label: 'REST, one by one', run: () => race.overRest(wapi, wapi.oneByOne) },
    { label: PARALLEL, run: () => race.overRest(wapi, wapi.inParallel) },
    { label: MESH, run: () => race.overMesh(mesh) },
    { label: HAND_WRITTEN, run: () => race.overRest(wapi, wapi.inOneRequest) },
    await gatewayWith(GATEWAY),
  ];
  if (race.showsIdle)
    contenders.push({ ...(await gatewayWith('… after idling')), staysIdle: true });

  let expected: unknown[] | undefined;
  const sample = async ({ label, run }: Contender): Promise<number> => {
    const { ms, result } = await timed(run);
    checkCount(result, race.rows);
    checkSameData(label, result, (expected ??= result));
    await race.undo?.(wapi);
    return ms;
  };
  const runUntimed = async (contender: Contender, runs: number): Promise<void> => {
    for (let run = 0; run < runs; run++) await sample(contender);
  };
  const runHurried = async (contender: Contender, runs: number): Promise<void> => {
    await grid.tell('hurry');
    await runUntimed(contender, runs);
    await grid.tell('delay');
  };
  for (const contender of contenders) await runHurried(contender, WARM_UP_RUNS);
  const samplesOf = await interleave(effort.rounds, contenders, async (contender) => {
    // The gateway learns the grid's costs from its traffic, so it must wake to the real ones.
    const wake = contender.isGateway ? runUntimed : runHurried;
    if (!contender.staysIdle) await wake(contender, WAKE_UP_RUNS);
    return sample(contender);
  });

  const bars = contenders.map((contender) => {
    const { label, isGateway = false } = contender;
    const samples = samplesOf(contender);
    return { label, isGateway, samples, value: median(samples) };
  });
  const timeOf = (label: string): number => bars.find((bar) => bar.label === label)?.value ?? NaN;
  const relative = (label: string): number => timeOf(label) / timeOf(GATEWAY);
  return {
    table: [
      ['Contender', 'Median (ms)', 'Range (ms)', `÷ ${GATEWAY}`],
      ...bars.map(({ label, value, samples }) => [
        label,
        whole(value),
        range(samples),
        figure(relative(label)),
      ]),
    ],
    checks: race.checks(relative),
    panel: { unit: 'milliseconds; shorter is better', bars },
  };
}
