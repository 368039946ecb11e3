import { readFileSync } from 'node:fs';
import { Client } from 'undici';
import { parseAs, send } from '../clients/http.js';
import { CONNECTIONS } from '../clients/wapi-client.js';
import { interleave } from '../measure/interleave.js';
import { medianOf, timed } from '../measure/statistics.js';
import { range, whole } from '../report/format.js';
import { atMost } from '../report/outcome.js';
import { CALL_MS, type Scenario } from './scenario.js';

interface Contender {
  readonly label: string;
  readonly settings: Readonly<Record<string, string>>;
}

export const start: Scenario = {
  name: 'start',
  title: 'Start',
  needsSnapshot: true,
  async run({ lab, effort, snapshotFile }) {
    const grid = await lab.grid({ catalogFile: snapshotFile, latencyMs: CALL_MS });
    const { objects } = parseAs<{ objects: object }>(readFileSync(snapshotFile, 'utf8'));
    const types = Object.keys(objects).length;
    const fromSnapshot: Contender = {
      label: `The snapshot of ${types} types`,
      settings: {},
    };
    const fromGrid: Contender = {
      label: 'A grid with those types',
      settings: { WAPI_SCHEMA_FILE: '' },
    };

    const samplesOf = await interleave(effort.rounds, [fromSnapshot, fromGrid], async (from) => {
      const { ms, result: gateway } = await timed(async () => {
        const started = await lab.gateway(grid, from.settings);
        await send(new Client(started.origin), { method: 'GET', path: '/readyz' });
        return started;
      });
      const usage = await gateway.usage();
      await gateway.stop();
      return { ms, ...usage };
    });

    const snapshotMs = medianOf(samplesOf(fromSnapshot), 'ms');
    const leastCallsMs = Math.ceil(types / CONNECTIONS) * CALL_MS;
    const ratio = medianOf(samplesOf(fromGrid), 'ms') / (snapshotMs + leastCallsMs);
    return {
      table: [
        ['From', 'Ready (ms)', 'Range (ms)', 'Peak resident (MB)'],
        ...[fromSnapshot, fromGrid].map((from) => [
          from.label,
          whole(medianOf(samplesOf(from), 'ms')),
          range(samplesOf(from).map(({ ms }) => ms)),
          whole(medianOf(samplesOf(from), 'peakRssMb')),
        ]),
      ],
      checks: [
        atMost('from the snapshot', snapshotMs / 1000, 3, ' s'),
        atMost('peak resident memory', medianOf(samplesOf(fromSnapshot), 'peakRssMb'), 300, ' MB'),
        atMost(`from the grid ÷ (that + ${whole(leastCallsMs)} ms of calls)`, ratio, 1.3),
      ],
    };
  },
};
