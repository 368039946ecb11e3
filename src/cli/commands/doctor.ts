import { appendFile, writeFile } from 'node:fs/promises';
import { toGridOptions } from '../../server/options/wapi-options.js';
import { toError } from '../../wapi/gateway-error.js';
import type { Finding } from '../doctor/check.js';
import { runDoctor } from '../doctor/run-doctor.js';
import { gridConfig } from '../settings/grid-config.js';
import type { Settings } from '../settings/read-settings.js';

export interface DoctorFlags {
  readonly sweep?: boolean;
  readonly write?: string;
  readonly report?: string;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** What a shell gives for a program that Ctrl-C has ended. */
const INTERRUPTED = 130;

/** A repeated signal changes nothing: npm passes on the Ctrl-C that the terminal has already sent. */
function holdSignals(): AbortSignal {
  const controller = new AbortController();
  for (const name of STOP_SIGNALS) {
    process.on(name, () => {
      if (!controller.signal.aborted) console.error('Stopping, and removing what was made…');
      controller.abort();
    });
  }
  return controller.signal;
}

function reportText(version: string, findings: readonly Finding[]): string {
  const report = {
    gatewayVersion: version,
    nodeVersion: process.version,
    findings: findings.map(({ verdict, subject, facts }) => ({ verdict, subject, ...facts })),
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}

function refuseReport(error: unknown): never {
  throw new Error(`The file of --report cannot be written: ${toError(error).message}.`);
}

export async function doctor(
  settings: Settings,
  { sweep, write, report }: DoctorFlags,
  version: string,
): Promise<void> {
  const { wapi, objects, hiddenFields, readOnly } = gridConfig(settings);
  if (write !== undefined && readOnly) {
    throw new Error('--write cannot be used while READ_ONLY is true. Nothing was written.');
  }
  // A path that is wrong should not show only after a long run.
  if (report !== undefined) await appendFile(report, '').catch(refuseReport);

  const findings: Finding[] = [];
  const signal = write === undefined ? undefined : holdSignals();
  const isHealthy = await runDoctor(toGridOptions(wapi), console.log, {
    sweep: sweep ? { objects, hiddenFields } : undefined,
    write,
    signal,
    onFinding: (finding) => findings.push(finding),
  });
  if (report !== undefined) {
    await writeFile(report, reportText(version, findings)).catch(refuseReport);
    console.log(`Saved the findings in ${report}, without names, addresses or values.`);
  }
  if (signal?.aborted) process.exitCode = INTERRUPTED;
  else if (!isHealthy) process.exitCode = 1;
}
