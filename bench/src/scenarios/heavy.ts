import { getIntrospectionQuery, type IntrospectionQuery } from 'graphql';
import { GraphqlClient, graphqlRequest } from '../clients/graphql-client.js';
import { type HeavyRequest, heavyRequests } from '../heavy/heavy-requests.js';
import { knownCases } from '../heavy/known-cases.js';
import { startLookUps } from '../heavy/steady-look-ups.js';
import { pickFrom, seededRandom } from '../measure/random.js';
import { percentile, timed } from '../measure/statistics.js';
import { hostName } from '../processes/grid-data.js';
import { figure, whole } from '../report/format.js';
import { atMost, none } from '../report/outcome.js';
import type { Scenario } from './scenario.js';

const NETWORK = '10.0.1.0/24';
const HEAP_MB = 512;
/** The types that the grid has objects of, so that a request gets as far as it can. */
const TYPES =
  'record:host*,record:a,record:txt,zone_auth,view,network,networkcontainer,networkview,range,fixedaddress,lease,search,allrecords,ipv4address';

interface Sent {
  readonly name: string;
  readonly ms: number;
  readonly isRefused: boolean;
  readonly isWrong: boolean;
}

async function sendHeavy(client: GraphqlClient, request: HeavyRequest): Promise<Sent> {
  const httpRequest = graphqlRequest(request.query, request.variables);
  const { ms, result } = await timed(async () => {
    const { statusCode, body } = await client.pool.request(httpRequest);
    return { statusCode, bytes: Buffer.from(await body.arrayBuffer()) };
  });
  // Searched as bytes: to parse a large answer here would take a core from the gateway.
  const isLimited = result.bytes.includes('"LIMIT_EXCEEDED"');
  const hasData = /"data":\{"\w+":[^n]/.test(result.bytes.subarray(0, 2 ** 22).toString('latin1'));
  const isWrong = result.statusCode === 500 || (request.isPastBound && !isLimited);
  return { name: request.name, ms, isRefused: isLimited && !hasData, isWrong };
}

export const heavy: Scenario = {
  name: 'heavy',
  title: 'Arguments at their bounds and past them, under a 512 MB heap',
  async run({ lab, effort: { isQuick } }) {
    const grid = await lab.grid({ networks: 50, hosts: 2000, callers: 1 });
    const heap = [`--max-old-space-size=${HEAP_MB}`];
    const [gateway, narrow] = await Promise.all([
      lab.gateway(grid, {}, heap),
      lab.gateway(grid, { WAPI_OBJECTS: TYPES }),
    ]);
    const { __schema: schema } = await new GraphqlClient(narrow).data<IntrospectionQuery>(
      getIntrospectionQuery({ descriptions: false }),
    );
    await narrow.stop();
    const random = seededRandom('heavy');
    const all = heavyRequests(schema, { name: hostName(1), network: NETWORK }, random);
    const drawn = isQuick ? Array.from({ length: 40 }, () => pickFrom(all, random)) : all;
    const requests = [...knownCases(NETWORK).map((request) => () => request), ...drawn];

    const client = new GraphqlClient(gateway);
    // V8 runs the first long documents several times as slowly, until it has compiled graphql-js.
    const cold: Sent[] = [];
    for (const request of knownCases(NETWORK)) cold.push(await sendHeavy(client, request));
    const stopLookUps = await startLookUps(gateway);
    const sent: Sent[] = [];
    let lookUps: number[];
    try {
      for (const request of requests) {
        const made = request();
        const died = (cause: unknown): never => {
          throw new Error(`The gateway did not survive "${made.name}".`, { cause });
        };
        sent.push(await sendHeavy(client, made).catch(died));
      }
    } finally {
      lookUps = await stopLookUps();
    }

    const bySpeed = sent.toSorted((a, b) => b.ms - a.ms);
    const refused = bySpeed.filter(({ isRefused }) => isRefused);
    const refusalsMs = refused.map(({ ms }) => ms);
    const answered = bySpeed.filter(({ isRefused }) => !isRefused);
    const rows = (kind: string, some: readonly Sent[]): string[][] =>
      some.slice(0, 8).map(({ name, ms }) => [`${kind}: ${name}`, whole(ms)]);
    const wrong = sent.filter(({ isWrong }) => isWrong);
    return {
      table: [
        [`${whole(refused.length)} refused, ${whole(answered.length)} answered; the slowest`, 'ms'],
        ...rows('Refused', refused),
        ...rows('Answered', answered),
        ...rows('Wrong', wrong),
        [
          'Slowest refusal just after the start',
          whole(Math.max(...cold.map(({ ms, isRefused }) => (isRefused ? ms : 0)))),
        ],
        ['Median refusal', whole(percentile(refusalsMs, 0.5))],
        ['99th percentile of refusals', whole(percentile(refusalsMs, 0.99))],
        ['Median look-up', figure(percentile(lookUps, 0.5))],
        ['Longest look-up', whole(percentile(lookUps, 1))],
        ['Peak resident memory (MB)', figure((await gateway.usage()).peakRssMb)],
      ],
      checks: [
        none('requests that fail inside, or pass a bound', wrong.length),
        atMost('slowest refusal', refused[0]?.ms ?? 0, 250, ' ms'),
        atMost('99th percentile of look-ups beside them', percentile(lookUps, 0.99), 100, ' ms'),
      ],
    };
  },
};
