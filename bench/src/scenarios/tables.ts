import { GraphqlClient, graphqlRequest } from '../clients/graphql-client.js';
import { parseAs, send, textOf } from '../clients/http.js';
import { median, timed } from '../measure/statistics.js';
import { hostName } from '../processes/grid-data.js';
import type { Lab } from '../processes/lab.js';
import { figure, whole } from '../report/format.js';
import { atMost, type Check, none } from '../report/outcome.js';
import type { Scenario } from './scenario.js';

const WALK_PAGE = 500;
const TABLE_PAGE = 50;
const ROWS = 'nodes { id name comment ipv4addrs { ipv4addr } }';

const WALK = `query ($after: String) {
  hosts(orderBy: { field: NAME }, first: ${WALK_PAGE}, after: $after) {
    ${ROWS} pageInfo { hasNextPage endCursor }
  }
}`;
const TABLE = `query ($offset: Int) @cached(maxAge: 600) {
  hosts(orderBy: { field: NAME }, first: ${TABLE_PAGE}, offset: $offset) { totalCount ${ROWS} }
}`;

interface Hosts {
  readonly totalCount?: number;
  readonly nodes: readonly { readonly name: string }[];
  readonly pageInfo?: { readonly hasNextPage: boolean; readonly endCursor: string };
}

interface TracedPage {
  readonly hosts: Hosts;
  readonly calls: number;
  readonly ms: number;
  /** The time that the gateway did not spend waiting for the grid. */
  readonly ownMs: number;
}

async function readPage(
  client: GraphqlClient,
  query: string,
  variables: object,
): Promise<TracedPage> {
  const request = graphqlRequest(query, variables, { 'x-wapi-trace': 'true' });
  const { ms, result } = await timed(() => send(client.pool, request));
  const { data, errors, extensions } = parseAs<{
    data: { hosts: Hosts };
    errors?: unknown[];
    extensions: { wapiCalls: { durationMs: number }[] };
  }>(textOf(result));
  if (errors) throw new Error(`A query failed: ${JSON.stringify(errors[0])}`);
  const gridMs = extensions.wapiCalls.reduce((sum, call) => sum + call.durationMs, 0);
  return { hosts: data.hosts, calls: extensions.wapiCalls.length, ms, ownMs: ms - gridMs };
}

function sortedNames(hosts: number): string[] {
  return Array.from({ length: hosts }, (_, number) => hostName(number)).sort();
}

function wrongRows({ nodes }: Hosts, names: readonly string[], from: number, size: number): number {
  return names.slice(from, from + size).filter((name, at) => nodes[at]?.name !== name).length;
}

interface Finding {
  readonly rows: readonly (readonly string[])[];
  readonly checks: readonly Check[];
}

async function walk(lab: Lab, hosts: number): Promise<Finding> {
  const client = new GraphqlClient(await lab.gateway(await lab.grid({ hosts })));
  const names = sortedNames(hosts);
  let [calls, ms, wrong] = [0, 0, 0];
  let after: string | undefined;
  for (let from = 0; from < hosts; from += WALK_PAGE) {
    const page = await readPage(client, WALK, { after });
    calls += page.calls;
    ms += page.ms;
    wrong += wrongRows(page.hosts, names, from, WALK_PAGE);
    after = page.hosts.pageInfo?.endCursor;
  }
  await lab.close();
  const title = `walking ${whole(hosts)} sorted hosts`;
  return {
    rows: [[`Walking ${whole(hosts)} sorted hosts by ${WALK_PAGE}`, whole(calls), whole(ms), '']],
    checks: [
      {
        ...atMost(`calls for each 1,000 rows, ${title}`, (calls * 1000) / hosts, 6),
        isCount: true,
      },
      none(`wrong rows, ${title}`, wrong),
    ],
  };
}

async function table(lab: Lab, hosts: number, pages: number): Promise<Finding> {
  const gateway = await lab.gateway(await lab.grid({ hosts }));
  const client = new GraphqlClient(gateway);
  const names = sortedNames(hosts);
  const first = await readPage(client, TABLE, {});
  const later: TracedPage[] = [];
  let wrong = 0;
  for (let number = 1; number <= pages; number++) {
    // A prime stride jumps all over the table.
    const offset = (number * 7919 * TABLE_PAGE) % hosts;
    const page = await readPage(client, TABLE, { offset });
    wrong +=
      wrongRows(page.hosts, names, offset, TABLE_PAGE) + Number(page.hosts.totalCount !== hosts);
    later.push(page);
  }
  const { peakRssMb } = await gateway.usage();
  const calls = Math.max(...later.map((page) => page.calls));
  const ownMs = later.map((page) => page.ownMs).sort((a, b) => a - b);
  const slowMs = ownMs[Math.ceil(pages * 0.99) - 1] ?? 0;
  const title = `a sorted, counted table of ${whole(hosts)} hosts`;
  return {
    rows: [
      [`The first page of ${title}`, whole(first.calls), whole(first.ms), whole(first.ownMs)],
      [
        'Any later page, with `@cached` (median)',
        whole(calls),
        figure(median(later.map((page) => page.ms))),
        figure(median(ownMs)),
      ],
    ],
    checks: [
      { ...atMost('calls for a later page of the table', calls, 1), isCount: true },
      atMost("the gateway's own time for it, 99th percentile", slowMs, 30, ' ms'),
      atMost('peak resident memory', peakRssMb, 450, ' MB'),
      none('wrong rows in the table', wrong),
    ],
  };
}

export const tables: Scenario = {
  name: 'tables',
  title: 'Sorted tables of up to 250,000 hosts',
  async run({ lab, effort: { isQuick } }) {
    const findings: Finding[] = [];
    for (const hosts of isQuick ? [3000] : [15_000, 150_000]) findings.push(await walk(lab, hosts));
    findings.push(await table(lab, isQuick ? 5000 : 250_000, isQuick ? 20 : 300));
    return {
      table: [
        ['', 'WAPI calls', 'Time (ms)', "The gateway's own (ms)"],
        ...findings.flatMap(({ rows }) => rows),
      ],
      checks: findings.flatMap(({ checks }) => checks),
    };
  },
};
