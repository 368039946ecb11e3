import { Pool } from 'undici';
import { graphqlRequest } from '../clients/graphql-client.js';
import { parseAs, send, sizeOf, textOf, type HttpRequest } from '../clients/http.js';
import { pathOf, WapiClient, type Call } from '../clients/wapi-client.js';
import { interleave } from '../measure/interleave.js';
import { keepBusy } from '../measure/keep-busy.js';
import { checkCount, checkSameData } from '../measure/same-data.js';
import { medianOf, timed } from '../measure/statistics.js';
import { hostName } from '../processes/grid-data.js';
import type { ServerProcess } from '../processes/server-process.js';
import { range, whole } from '../report/format.js';
import { atLeast, type Outcome } from '../report/outcome.js';
import { LOOKUP_QUERY, lookUpCall, PAGE_QUERY, PAGE_SIZE, pageCall } from './host-reads.js';
import type { HostPage } from './host-reads.js';
import { GATEWAY, type Scenario, type Setup } from './scenario.js';

const CALLERS = 16;

interface Work<Data> {
  /** Sent in turn. */
  readonly reads: readonly { readonly call: Call; readonly graphql: HttpRequest }[];
  readonly rows: number;
  rowsIn(data: Data): unknown[];
  readonly target: number;
}

interface Contender {
  readonly label: string;
  readonly server: ServerProcess;
  /** Sends a read, and checks that its answer has the size of the one that was compared. */
  readonly read: (turn: number) => Promise<void>;
}

type Sample = Record<'perSecond' | 'serverUs' | 'gridUs' | 'loadUs', number>;

async function burst(
  contender: Contender,
  grid: ServerProcess,
  durationMs: number,
): Promise<Sample> {
  const cpuUs = async (): Promise<Omit<Sample, 'perSecond'>> => {
    const { user, system } = process.cpuUsage();
    const serverUs = (await contender.server.usage()).cpuMs * 1000;
    return { serverUs, gridUs: (await grid.usage()).cpuMs * 1000, loadUs: user + system };
  };
  const before = await cpuUs();
  const { ms, result: count } = await timed(() => keepBusy(CALLERS, durationMs, contender.read));
  const after = await cpuUs();
  return {
    perSecond: (count / ms) * 1000,
    serverUs: (after.serverUs - before.serverUs) / count,
    gridUs: (after.gridUs - before.gridUs) / count,
    loadUs: (after.loadUs - before.loadUs) / count,
  };
}

async function compare<Data>({ lab, effort }: Setup, work: Work<Data>): Promise<Outcome> {
  const grid = await lab.grid({ hosts: 2 * PAGE_SIZE });
  const wapi = await WapiClient.logIn(grid.origin);
  const expected = await wapi.inParallel<unknown[]>(work.reads.map(({ call }) => call));
  for (const rows of expected) checkCount(rows, work.rows);

  const enter = async (
    label: string,
    server: ServerProcess,
    requests: readonly HttpRequest[],
    rowsIn: (text: string) => unknown,
  ): Promise<Contender> => {
    const pool = new Pool(server.origin, { connections: CALLERS });
    const reads: (() => Promise<void>)[] = [];
    for (const [at, request] of requests.entries()) {
      const answer = await send(pool, request);
      checkSameData(label, rowsIn(textOf(answer)), expected[at]);
      const size = sizeOf(answer);
      reads.push(async () => {
        if (sizeOf(await send(pool, request)) !== size)
          throw new Error(`"${label}" changed its answer.`);
      });
    }
    return { label, server, read: async (turn) => reads[turn % reads.length]?.() };
  };
  const plain = work.reads.map(({ call }) => wapi.request(pathOf(call)));
  const direct = await enter('Simulator alone', grid, plain, parseAs);
  const proxy = await enter('Bare proxy', await lab.proxy(grid), plain, parseAs);
  const gateway = await enter(
    GATEWAY,
    await lab.gateway(grid),
    work.reads.map(({ graphql }) => graphql),
    (text) => work.rowsIn(parseAs<{ data: Data }>(text).data),
  );

  const contenders = [direct, proxy, gateway];
  // V8 goes on optimizing for the first ten thousand requests or so.
  for (const contender of contenders) await burst(contender, grid, 6 * effort.burstMs);
  const samplesOf = await interleave(effort.rounds, contenders, (contender) =>
    burst(contender, grid, effort.burstMs),
  );
  const mid = (contender: Contender, key: keyof Sample): number =>
    medianOf(samplesOf(contender), key);
  const byThroughput = mid(gateway, 'perSecond') / mid(proxy, 'perSecond');
  return {
    table: [
      ['Contender', 'Requests a second', 'Range', 'Own CPU (µs)', 'Simulator (µs)', 'Load (µs)'],
      ...contenders.map((contender) => [
        contender.label,
        whole(mid(contender, 'perSecond')),
        range(samplesOf(contender).map((sample) => sample.perSecond)),
        contender === direct ? '' : whole(mid(contender, 'serverUs')),
        whole(mid(contender, 'gridUs')),
        whole(mid(contender, 'loadUs')),
      ]),
    ],
    checks: [atLeast('throughput ÷ bare proxy', byThroughput, work.target)],
    panel: {
      unit: 'requests a second, with no grid delay; longer is better',
      bars: [proxy, gateway].map((contender) => ({
        label: contender.label,
        value: mid(contender, 'perSecond'),
        isGateway: contender === gateway,
      })),
    },
  };
}

export const page: Scenario = {
  name: 'page',
  title: '1,000-row page',
  run: (setup) =>
    compare<HostPage>(setup, {
      reads: [{ call: pageCall(), graphql: graphqlRequest(PAGE_QUERY) }],
      rows: PAGE_SIZE,
      rowsIn: ({ hosts }) => hosts.nodes,
      target: 0.7,
    }),
};

export const lookUp: Scenario = {
  name: 'lookup',
  title: 'One-row look-up',
  run: (setup) =>
    compare<{ host: unknown }>(setup, {
      reads: Array.from({ length: 1000 }, (_, number) => hostName(number)).map((name) => ({
        call: lookUpCall(name),
        graphql: graphqlRequest(LOOKUP_QUERY, { name }),
      })),
      rows: 1,
      rowsIn: ({ host }) => [host],
      target: 0.4,
    }),
};
