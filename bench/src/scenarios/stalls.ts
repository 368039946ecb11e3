import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { getIntrospectionQuery } from 'graphql';
import { GraphqlClient, graphqlRequest } from '../clients/graphql-client.js';
import { parseAs, send } from '../clients/http.js';
import { median, percentile, timed } from '../measure/statistics.js';
import { hostName } from '../processes/grid-data.js';
import { figure } from '../report/format.js';
import { atMost, type Outcome } from '../report/outcome.js';
import { LOOKUP_QUERY } from './host-reads.js';
import type { Scenario, Setup } from './scenario.js';

const INTROSPECTION = graphqlRequest(getIntrospectionQuery(), {}, { 'accept-encoding': 'gzip' });
const DESCRIPTION = '{ __type(name: "Host") { description } }';
const POLL_MS = 50;
const MOST_POLLS = 600;

interface Sample {
  readonly ms: number;
  readonly lookUps: readonly number[];
}

/** Times `work`, and each look-up of one caller who never pauses meanwhile. */
async function beside(client: GraphqlClient, work: () => Promise<unknown>): Promise<Sample> {
  const lookUps: number[] = [];
  const done = new AbortController();
  const lookUp = async (): Promise<void> => {
    while (!done.signal.aborted) {
      lookUps.push((await timed(() => client.data(LOOKUP_QUERY, { name: hostName(0) }))).ms);
    }
  };
  const [{ ms }] = await Promise.all([timed(work).finally(() => done.abort()), lookUp()]);
  return { ms, lookUps };
}

async function measure({ lab, effort, snapshotFile }: Setup, file: string): Promise<Outcome> {
  const snapshot = parseAs<{ objects: Record<string, object> }>(
    await readFile(snapshotFile, 'utf8'),
  );
  /** A description tells from outside which snapshot is being served. */
  const save = (doc: string): Promise<void> => {
    snapshot.objects['record:host'] = { ...snapshot.objects['record:host'], doc };
    return writeFile(file, JSON.stringify(snapshot));
  };
  await save('At start.');
  const gateway = await lab.gateway(await lab.grid({ hosts: 1 }), { WAPI_SCHEMA_FILE: file });
  const client = new GraphqlClient(gateway);
  const reload = async (doc: string): Promise<void> => {
    gateway.signal('SIGHUP');
    for (let poll = 0; poll < MOST_POLLS; poll += 1) {
      await delay(POLL_MS);
      if (JSON.stringify(await client.data(DESCRIPTION)).includes(doc)) return;
    }
    throw new Error('The reload did not end.');
  };

  await beside(client, () => delay(effort.burstMs));
  const alone: Sample[] = [];
  const introspections: Sample[] = [];
  const reloads: Sample[] = [];
  for (let round = 0; round < effort.rounds; round += 1) {
    alone.push(await beside(client, () => delay(effort.burstMs)));
    // Each schema's first, since a reload comes between two.
    introspections.push(await beside(client, () => send(client.pool, INTROSPECTION)));
    await save(`Round ${round}.`);
    reloads.push(await beside(client, () => reload(`Round ${round}.`)));
  }

  const waits = (samples: readonly Sample[]): number[] => samples.flatMap(({ lookUps }) => lookUps);
  const row = (label: string, samples: readonly Sample[]): string[] => [
    label,
    samples === alone ? '' : figure(median(samples.map(({ ms }) => ms))),
    ...[0.5, 0.99, 1].map((share) => figure(percentile(waits(samples), share))),
  ];
  const longest = (samples: readonly Sample[]): number => percentile(waits(samples), 1);
  return {
    table: [
      ['Beside the look-ups', 'It takes (ms)', 'Median look-up (ms)', '99th percentile', 'Longest'],
      row('Nothing', alone),
      row('A first introspection', introspections),
      row('A reload', reloads),
    ],
    checks: [
      atMost('longest look-up during a first introspection', longest(introspections), 100, ' ms'),
      atMost('longest look-up during a reload', longest(reloads), 100, ' ms'),
    ],
  };
}

export const stalls: Scenario = {
  name: 'stalls',
  title: 'Look-ups during a first introspection and a reload',
  needsSnapshot: true,
  async run(setup) {
    const folder = await mkdtemp(join(tmpdir(), 'wapi-graphql-'));
    return measure(setup, join(folder, 'schema.json')).finally(() =>
      rm(folder, { recursive: true }),
    );
  },
};
