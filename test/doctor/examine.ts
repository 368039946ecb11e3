import { onTestFinished } from 'vitest';
import { runDoctor } from '../../src/cli/doctor/run-doctor.js';
import { startSimulator } from '../../src/simulator/index.js';
import { restClient } from '../simulator/start-grid.js';

export async function gridForDoctor(options = {}) {
  const simulator = await startSimulator({ empty: true, recordCalls: true, ...options });
  onTestFinished(() => simulator.close());
  async function examine(doctorOptions = {}, gridOptions = {}) {
    const lines: string[] = [];
    const findings = [];
    const account = { username: 'admin', password: 'infoblox' };
    const passed = await runDoctor(
      { url: simulator.url, account, ...gridOptions },
      (line) => lines.push(line),
      {
        ...doctorOptions,
        onFinding(finding) {
          findings.push(finding);
          doctorOptions.onFinding?.(finding);
        },
      },
    );
    const marked = (...verdicts) =>
      findings.filter(({ verdict }) => verdicts.includes(verdict)).map(({ subject }) => subject);
    return { passed, findings, marked, text: lines.join('\n') };
  }
  return { simulator, examine, rest: restClient(simulator.url, { version: '2.13.7' }) };
}
