import { Agent } from 'undici';
import { compareWithGrid, type Differences } from '../faults/compare.js';
import { FaultyLine } from '../faults/faulty-line.js';
import { hostsNeeded, networksNeeded, operationAt } from '../faults/operations.js';
import { seededRandom } from '../measure/random.js';
import { sendUntilAnswered, type Told } from '../faults/retrying-caller.js';
import type { Lab } from '../processes/lab.js';
import type { ServerProcess } from '../processes/server-process.js';
import { whole } from '../report/format.js';
import { none, some } from '../report/outcome.js';
import type { Scenario } from './scenario.js';

const CALLERS = 32;
const TIMEOUT_MS = 2000;
const REDIS_PAUSE_MS = 3000;
const CONTROL_OPERATIONS = 1000;

interface Plan {
  readonly label: string;
  readonly operations: number;
  /** How often each of these happens: sessions expire, Redis pauses, a replica is killed. */
  readonly outages: number;
  readonly hangUpShare: number;
  readonly latencyMs?: number;
  readonly without?: 'lock' | 'key';
}

interface Run extends Differences {
  readonly plan: Plan;
  readonly told: readonly Told[];
  readonly faults: ReadonlyMap<string, number>;
}

async function runWithFaults(lab: Lab, plan: Plan): Promise<Run> {
  const { operations, outages, without } = plan;
  const faults = new Map<string, number>();
  const onFault = (name: string): void => void faults.set(name, (faults.get(name) ?? 0) + 1);
  const redis = await lab.redis();
  const grid = await lab.grid({
    networks: networksNeeded(operations),
    hosts: hostsNeeded(operations),
    areHostsOutsideNetworks: true,
    latencyMs: plan.latencyMs,
    behaviour: { allocationRaces: true },
  });
  const line = new FaultyLine(grid.origin, TIMEOUT_MS, seededRandom('line'), onFault);
  await line.listening();
  const startReplica = (number: number): Promise<ServerProcess> =>
    lab.gateway(line, {
      // With a database each, and callers who stay with one replica, keys work and locks do not.
      REDIS_URL: `${redis.url}/${without === 'lock' ? number : 0}`,
      WAPI_TIMEOUT_MS: String(TIMEOUT_MS),
      LOG_LEVEL: 'error',
    });
  const replicas = await Promise.all([0, 1].map(startReplica));
  line.isFaulty = outages > 0;

  const outageKinds: readonly (readonly [string, (turn: number) => Promise<void>])[] = [
    ['expiry of all sessions', () => grid.tell('expire')],
    ['pause of Redis', () => redis.pause(REDIS_PAUSE_MS)],
    [
      'replica killed and restarted',
      async (turn) => {
        await replicas[turn % 2]?.kill();
        replicas[turn % 2] = await startReplica(turn % 2);
      },
    ],
  ];
  const outageEvery = Math.ceil(operations / (outages * outageKinds.length + 1));
  let outagesOver = Promise.resolve();
  const startOutage = (count: number): void => {
    const [name, outage] = outageKinds[count % outageKinds.length] ?? [];
    if (!name || !outage) return;
    onFault(name);
    outagesOver = outagesOver.then(() => outage(Math.floor(count / outageKinds.length)));
  };

  const callerPlan = {
    dispatcher: new Agent(),
    originFor: (number: number, attempt: number) =>
      replicas[(number + (without === 'lock' ? 0 : attempt)) % 2]?.origin ?? '',
    sendsKeys: without !== 'key',
    hangUpShare: plan.hangUpShare,
    random: seededRandom('callers'),
    onFault,
  };
  const told: Told[] = [];
  let next = 0;
  const call = async (): Promise<void> => {
    for (let number = next++; number < operations; number = next++) {
      if (number > 0 && number % outageEvery === 0) startOutage(number / outageEvery - 1);
      told[number] = await sendUntilAnswered(callerPlan, operationAt(number), number);
    }
  };
  await Promise.all(Array.from({ length: CALLERS }, call));
  await outagesOver;
  await callerPlan.dispatcher.close();
  await line.close();
  const differences = await compareWithGrid(grid.origin, told, line.accepted);
  await lab.close();
  return { plan, told, faults, ...differences };
}

function writesTold({ told }: Run, verdict: Told['verdict']): number {
  return told.filter((each, at) => each.verdict === verdict && operationAt(at).kind !== 'read')
    .length;
}

export const faults: Scenario = {
  name: 'faults',
  title: 'Two replicas under faults, with callers who retry',
  async run({ lab, effort: { isQuick } }) {
    const main = await runWithFaults(lab, {
      label: 'As shipped',
      operations: isQuick ? 4000 : 100_000,
      outages: isQuick ? 1 : 4,
      hangUpShare: 0.02,
    });
    // Few faults would let a short control pass by luck, so these play just the one that tells.
    const control = { operations: CONTROL_OPERATIONS, outages: 0, latencyMs: 10 };
    const noLock = await runWithFaults(lab, {
      ...control,
      label: 'No lock',
      hangUpShare: 0,
      without: 'lock',
    });
    const noKey = await runWithFaults(lab, {
      ...control,
      label: 'No key',
      hangUpShare: 0.5,
      without: 'key',
    });

    const runs = [main, noLock, noKey];
    const row = (label: string, count: (run: Run) => number): string[] => [
      label,
      ...runs.map((run) => whole(count(run))),
    ];
    const faultNames = [...main.faults.keys()].sort();
    const refusals = main.told.filter(({ verdict }) => verdict === 'refused');
    return {
      table: [
        ['', ...runs.map(({ plan }) => plan.label)],
        row('Operations', ({ plan }) => plan.operations),
        ...faultNames.map((name) => row(`Fault: ${name}`, (run) => run.faults.get(name) ?? 0)),
        row('Writes confirmed', (run) => writesTold(run, 'done')),
        row('Writes with an unknown outcome', (run) => writesTold(run, 'unknown')),
        row('Writes refused', (run) => writesTold(run, 'refused')),
        row('Confirmed, and missing', (run) => run.missing),
        row('Refused, and done', (run) => run.refusedButDone),
        row('Done twice', (run) => run.repeated),
        row('Addresses given twice', (run) => run.sharedAddresses),
      ],
      checks: [
        none('confirmed writes that are missing', main.missing),
        none('writes done twice', main.repeated),
        none('addresses given twice', main.sharedAddresses),
        none(
          `operations refused ${[...new Set(refusals.map(({ code }) => code))].join()}`.trim(),
          refusals.length,
        ),
        none('operations never answered', main.told.filter((t) => t.code === 'no answer').length),
        some('addresses given twice with no shared lock', noLock.sharedAddresses),
        some('writes done twice with no key', noKey.repeated),
      ],
    };
  },
};
