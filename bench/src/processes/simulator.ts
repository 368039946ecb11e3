import { readFileSync } from 'node:fs';
import { startSimulator } from '../../../dist/simulator/index.js';
import { parseAs } from '../clients/http.js';
import { caller, seedGrid, type GridPlan } from './grid-data.js';

const plan = parseAs<GridPlan>(process.argv[2] ?? '');
let isDelayed = true;
process.on('message', (order) => {
  if (order === 'hurry' || order === 'delay') isDelayed = order === 'delay';
  if (order === 'expire') simulator.expireSessions();
});

const simulator = await startSimulator({
  empty: true,
  changeTracking: plan.changeTracking,
  workers: plan.workers,
  behaviour: plan.behaviour,
  get latencyMs() {
    return isDelayed ? plan.latencyMs : 0;
  },
  get memberLatencyMs() {
    return isDelayed ? plan.memberLatencyMs : 0;
  },
  catalog: plan.catalogFile ? parseAs(readFileSync(plan.catalogFile, 'utf8')) : undefined,
  users: Array.from({ length: plan.callers ?? 0 }, (_, number) => caller(number)),
});
// In one go, so that the probe announces the port only when the data is there.
seedGrid(simulator, plan);
