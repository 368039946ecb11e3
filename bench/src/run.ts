import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';
import { dirname, resolve } from 'node:path';
import { Argument, Command } from 'commander';
import { Lab } from './processes/lab.js';
import { drawChart, type Panel } from './report/draw-chart.js';
import { figure, table, whole } from './report/format.js';
import { batchSizes, manyCallers } from './scenarios/batch-sizes.js';
import { creates } from './scenarios/creates.js';
import { faults } from './scenarios/faults.js';
import { heavy } from './scenarios/heavy.js';
import { hosts } from './scenarios/hosts.js';
import { introspection } from './scenarios/introspection.js';
import { lookUp, page } from './scenarios/overhead.js';
import { paging } from './scenarios/paging.js';
import { portal } from './scenarios/portal.js';
import type { Effort } from './scenarios/scenario.js';
import { soak } from './scenarios/soak.js';
import { stalls } from './scenarios/stalls.js';
import { start } from './scenarios/start.js';
import { subscriberChurn, subscribers } from './scenarios/subscribers.js';
import { tables } from './scenarios/tables.js';

const SCENARIOS = [
  portal,
  batchSizes,
  manyCallers,
  hosts,
  creates,
  page,
  lookUp,
  paging,
  tables,
  start,
  introspection,
  stalls,
  heavy,
  subscribers,
  faults,
  soak,
  subscriberChurn,
];
const FULL: Effort = { isQuick: false, rounds: 5, burstMs: 2000, soakMs: 600_000 };
const QUICK: Effort = { isQuick: true, rounds: 1, burstMs: 1000, soakMs: 20_000 };

const command = new Command('npm run bench --')
  .description('Measures the gateway beside other ways to call WAPI, on loopback.')
  .addArgument(
    new Argument('[scenarios...]', 'all by default').choices(SCENARIOS.map(({ name }) => name)),
  )
  .option('--quick', 'one round and a short soak: shows that all works, not how fast')
  .option('--snapshot <file>', 'a snapshot of a full grid', '../shared/wapi/catalog-2.13.7.json')
  .option('--chart <file>', 'draw the results as SVG')
  .option('--profile <folder>', 'save a CPU profile of each gateway, at some cost to its speed')
  .parse();
const options = command.opts<{
  quick?: true;
  snapshot: string;
  chart?: string;
  profile?: string;
}>();
const snapshotFile = resolve(options.snapshot);
const hasSnapshot = existsSync(snapshotFile);
if (!hasSnapshot && command.getOptionValueSource('snapshot') === 'cli') {
  command.error(`There is no snapshot at ${snapshotFile}.`);
}
const chosen = SCENARIOS.filter(
  ({ name }) => command.args.length === 0 || command.args.includes(name),
);
const effort = options.quick ? QUICK : FULL;
const gatewayFlags = options.profile
  ? ['--cpu-prof', `--cpu-prof-dir=${resolve(options.profile)}`]
  : [];

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}, ${whole(totalmem() / 2 ** 30)} GiB, ${type()}, Node ${process.versions.node}.`,
  `Load average at the start: ${figure(loadavg()[0] ?? 0)}. Rounds: ${effort.rounds}.`,
);

if (!hasSnapshot) {
  console.log("There is no snapshot, so the gateway has the simulator's smaller schema in memory.");
}

const summary = [['Work', 'Measure', 'Target', 'Measured', 'Met']];
const panels: Panel[] = [];
for (const scenario of chosen) {
  const { title } = scenario;
  console.log(`\n## ${title}\n`);
  if (scenario.needsSnapshot && !hasSnapshot) {
    console.log('Skipped: it needs --snapshot FILE, which `wapi-graphql introspect` saves.');
    summary.push([title, 'skipped for want of a snapshot']);
    continue;
  }
  const lab = new Lab(hasSnapshot ? snapshotFile : undefined, gatewayFlags);
  // A run takes an hour, so one scenario's failure must not cost the rest.
  const outcome = await scenario.run({ lab, effort, snapshotFile }).catch(console.error);
  await lab.close();
  if (!outcome) {
    summary.push([title, 'failed to run', '', '', 'NO']);
    process.exitCode = 1;
    continue;
  }
  console.log(table(outcome.table));
  if (outcome.panel) panels.push({ title, ...outcome.panel });
  for (const { measure, target, measured, isMet, isCount } of outcome.checks) {
    summary.push([title, measure, target, measured, isMet ? 'yes' : 'NO']);
    if (!isMet && (isCount || !options.quick)) process.exitCode = 1;
  }
}
console.log(`\n## Targets\n\n${table(summary)}`);
if (options.quick) console.log('\nA quick run is too short for its figures to count.');

if (options.chart) {
  mkdirSync(dirname(options.chart), { recursive: true });
  writeFileSync(options.chart, drawChart(panels));
}
