import { setTimeout as delay } from 'node:timers/promises';
import { GraphqlClient } from '../clients/graphql-client.js';
import { basicLogin } from '../clients/http.js';
import { keepBusy } from '../measure/keep-busy.js';
import { medianOf } from '../measure/statistics.js';
import { caller, hostName, newHost } from '../processes/grid-data.js';
import type { ServerProcess, Usage } from '../processes/server-process.js';
import { figure, whole } from '../report/format.js';
import { atMost } from '../report/outcome.js';
import { LOOKUP_QUERY, PAGE_QUERY, type HostPage } from './host-reads.js';
import { PORTAL_QUERY } from './portal.js';
import type { Scenario } from './scenario.js';

const VISITORS_AT_ONCE = 4;
const HOSTS = 2000;
/** More than ten minutes can use up. */
const CALLERS = 200_000;
const PERIODS = 5;
const SAMPLES_A_PERIOD = 8;
/** Enough for the gateway to compile a text. */
const RUNS_OF_A_TEXT = 5;

const CREATE = 'mutation ($input: CreateHostInput!) { createHost(input: $input) { id } }';

/** All that one caller does, who has never been seen before and never comes back. */
async function visit(client: GraphqlClient, number: number): Promise<number> {
  const headers = { authorization: basicLogin(caller(number)) };
  let requests = 0;
  const ask = <Data>(query: string, variables = {}): Promise<Data> => {
    requests++;
    return client.data(query, variables, headers);
  };
  const name = hostName(number % HOSTS);
  await ask(LOOKUP_QUERY, { name });
  const ownText = `query Q${number} { h${number}: host(name: "${name}") { name parentZone { fqdn } } }`;
  for (let run = 0; run < RUNS_OF_A_TEXT; run++) await ask(ownText);
  const made = await ask<{ createHost: { id: string } }>(CREATE, { input: newHost(number) });
  await ask(`mutation { deleteHost(id: "${made.createHost.id}") { id } }`);
  await ask(`{ t${number}: __type(name: "Host") { fields { name } } }`);
  await ask(`{ host(name: "${name}") { missing${number} } }`).then(
    () => Promise.reject(new Error('A query for a field that does not exist succeeded.')),
    () => undefined,
  );
  if (number % 20 === 0) await ask(PORTAL_QUERY);
  if (number % 20 === 10) {
    const { hosts } = await ask<HostPage>(PAGE_QUERY);
    await ask(PAGE_QUERY, { after: hosts.pageInfo.endCursor });
  }
  return requests;
}

async function watchMemory(gateway: ServerProcess, durationMs: number): Promise<Usage[][]> {
  const start = performance.now();
  const samples: Usage[] = [];
  const count = PERIODS * SAMPLES_A_PERIOD;
  while (samples.length < count) {
    await delay(start + ((samples.length + 0.5) * durationMs) / count - performance.now());
    const before = await gateway.usage();
    samples.push({ ...before, heapMb: (await gateway.usage('collect')).heapMb });
  }
  return Array.from({ length: PERIODS }, () => samples.splice(0, SAMPLES_A_PERIOD));
}

export const soak: Scenario = {
  name: 'soak',
  title: 'Mixed load with ever new texts and callers',
  async run({ lab, effort: { soakMs } }) {
    const grid = await lab.grid({ networks: 50, hosts: HOSTS, callers: CALLERS });
    const gateway = await lab.gateway(grid);
    const client = new GraphqlClient(gateway);
    let requests = 0;
    const [visits, periods] = await Promise.all([
      keepBusy(VISITORS_AT_ONCE, soakMs, async (number) => {
        const made = await visit(client, number);
        requests += made;
      }),
      watchMemory(gateway, soakMs),
    ]);

    // In the first period the caches fill.
    const growth = (key: keyof Usage): number =>
      medianOf(periods.at(-1) ?? [], key) / medianOf(periods[1] ?? [], key);
    return {
      table: [
        [
          `${whole(requests)} requests, ${whole(visits)} callers`,
          'Live heap (MB)',
          'Resident (MB)',
        ],
        ...periods.map((samples, at) => [
          `Up to second ${whole(((at + 1) * soakMs) / PERIODS / 1000)}`,
          figure(medianOf(samples, 'heapMb')),
          whole(medianOf(samples, 'rssMb')),
        ]),
      ],
      checks: [
        atMost('live heap, last fifth ÷ second fifth', growth('heapMb'), 1.03),
        atMost('resident memory, likewise', growth('rssMb'), 1.05),
      ],
    };
  },
};
