import { GraphqlClient } from '../clients/graphql-client.js';
import { WapiClient } from '../clients/wapi-client.js';
import { interleave } from '../measure/interleave.js';
import { checkCount, checkSameData } from '../measure/same-data.js';
import { median, timed } from '../measure/statistics.js';
import type { Lab } from '../processes/lab.js';
import type { ServerProcess } from '../processes/server-process.js';
import { figure, range, whole } from '../report/format.js';
import { atMost } from '../report/outcome.js';
import { PAGE_QUERY, pageCall, type HostPage } from './host-reads.js';
import type { Scenario } from './scenario.js';

const FEW = 10_000;
const MANY = 100_000;

interface Contender {
  readonly hosts: number;
  readonly gateway: ServerProcess;
  readonly client: GraphqlClient;
}

async function* gatewayPages(client: GraphqlClient): AsyncGenerator<unknown[]> {
  let after: string | undefined;
  do {
    const { nodes, pageInfo } = (await client.data<HostPage>(PAGE_QUERY, { after })).hosts;
    yield nodes;
    after = pageInfo.hasNextPage ? pageInfo.endCursor : undefined;
  } while (after !== undefined);
}

async function gridRows(wapi: WapiClient): Promise<unknown[]> {
  const rows: unknown[] = [];
  let next: object | undefined = {};
  while (next) {
    const call = pageCall({ _paging: 1, _return_as_object: 1, ...next });
    const page: { result: unknown[]; next_page_id?: string } = await wapi.plain(call);
    rows.push(...page.result);
    next = page.next_page_id === undefined ? undefined : { _page_id: page.next_page_id };
  }
  return rows;
}

/** Each size has a gateway of its own, so that each has its own peak of memory. */
async function enter(lab: Lab, hosts: number): Promise<Contender> {
  const grid = await lab.grid({ hosts });
  const gateway = await lab.gateway(grid);
  const client = new GraphqlClient(gateway);
  const rows: unknown[] = [];
  for await (const nodes of gatewayPages(client)) rows.push(...nodes);
  checkCount(rows, hosts);
  checkSameData('Paging', rows, await gridRows(await WapiClient.logIn(grid.origin)));
  return { hosts, gateway, client };
}

async function microsecondsARow({ client, hosts }: Contender): Promise<number> {
  const { ms, result: rows } = await timed(async () => {
    let count = 0;
    for await (const nodes of gatewayPages(client)) count += nodes.length;
    return count;
  });
  if (rows !== hosts) throw new Error(`${rows} hosts came in place of ${hosts}.`);
  return (ms * 1000) / rows;
}

export const paging: Scenario = {
  name: 'paging',
  title: 'Paging through 10,000 and 100,000 hosts',
  async run({ lab, effort }) {
    const few = await enter(lab, FEW);
    const many = await enter(lab, MANY);
    // Or else the smaller one would be the colder, and flatter the ratio.
    for (let rows = FEW; rows < MANY; rows += FEW) await microsecondsARow(few);
    const samplesOf = await interleave(effort.rounds, [few, many], microsecondsARow);

    const table = [['Hosts', 'µs a row', 'Range', 'Peak resident (MB)', 'Live heap after (MB)']];
    const peaks: number[] = [];
    for (const contender of [few, many]) {
      const { peakRssMb, heapMb } = await contender.gateway.usage('collect');
      const samples = samplesOf(contender);
      const times = [figure(median(samples)), range(samples)];
      table.push([whole(contender.hosts), ...times, whole(peakRssMb), whole(heapMb)]);
      peaks.push(peakRssMb);
    }
    const ratio = median(samplesOf(many)) / median(samplesOf(few));
    return {
      table,
      checks: [
        atMost('time a row, 100,000 ÷ 10,000', ratio, 1.3),
        atMost('peak resident memory', Math.max(...peaks), 300, ' MB'),
      ],
    };
  },
};
