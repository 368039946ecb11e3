import { toGridOptions } from '../../server/options/wapi-options.js';
import { runDoctor } from '../doctor/run-doctor.js';
import { gridConfig } from '../settings/grid-config.js';
import type { Settings } from '../settings/read-settings.js';

export async function doctor(settings: Settings): Promise<void> {
  const isHealthy = await runDoctor(toGridOptions(gridConfig(settings).wapi), console.log);
  if (!isHealthy) process.exitCode = 1;
}
