import type { Grid } from '../../wapi/grid.js';
import { openGrid } from '../../wapi/open-grid.js';
import type { GridOptions } from '../../wapi/options.js';
import { failure, runCheck, type Finding } from './check.js';
import { noteChangeTracking, noteCosts } from './notes.js';
import { READ_CHECKS } from './read-checks.js';
import { sweep, type SweepOptions } from './sweep.js';
import { tryWrites } from './try-writes.js';

export interface DoctorOptions {
  readonly sweep?: SweepOptions | undefined;
  /** The grid's name, without which nothing is written. */
  readonly write?: string | undefined;
  /** Aborted to stop after the check that is under way. */
  readonly signal?: AbortSignal | undefined;
  readonly onFinding?: ((finding: Finding) => void) | undefined;
}

/** Checks a grid. Resolves to false when something has to be fixed. */
export async function runDoctor(
  gridOptions: GridOptions,
  print: (line: string) => void,
  options: DoctorOptions = {},
): Promise<boolean> {
  const counts = { ok: 0, note: 0, skip: 0, warn: 0, fail: 0 };
  const tell = (finding: Finding): void => {
    const { verdict, subject, headline = subject, details = [] } = finding;
    counts[verdict] += 1;
    print(`${verdict.padEnd(6)}${headline}`);
    for (const detail of details) print(`      ${detail}`);
    options.onFinding?.(finding);
  };
  await examine(gridOptions, options, tell);
  if (options.signal?.aborted) tell({ verdict: 'note', subject: 'Stopped before the end' });
  const { ok, skip, warn, fail } = counts;
  print(`\n${ok} ok, ${warn} to look at, ${fail} to fix, ${skip} not testable here.`);
  return fail === 0;
}

async function examine(
  gridOptions: GridOptions,
  { sweep: sweepOptions, write, signal }: DoctorOptions,
  tell: (finding: Finding) => void,
): Promise<void> {
  let grid: Grid;
  try {
    grid = await openGrid({ ...gridOptions, snapshotVersion: undefined });
  } catch (error) {
    tell(failure('fail', 'Connecting and logging in', error));
    return;
  }
  try {
    tell(describeTls(grid, gridOptions));
    const { account } = gridOptions;
    if (!account) return;
    const headline = `Logged in to ${grid.origin} as ${account.username}`;
    tell({ verdict: 'ok', subject: 'Logged in', headline });
    tell({ verdict: 'ok', subject: `WAPI version ${grid.version}` });
    const connection = grid.connect(account);
    const parts = [
      ...READ_CHECKS.map((check) => async () => tell(await runCheck(check, connection))),
      async () => tell(await noteChangeTracking(connection)),
      async () => tell(await noteCosts(connection)),
      async () => {
        if (sweepOptions)
          (await sweep(connection, grid.version, sweepOptions, signal)).forEach(tell);
      },
      async () => {
        if (write !== undefined) await tryWrites(connection, write, tell, signal);
      },
    ];
    for (const part of parts) if (!signal?.aborted) await part();
  } finally {
    await grid.close();
  }
}

function describeTls({ origin }: Grid, { fingerprint, insecure }: GridOptions): Finding {
  if (origin.startsWith('http:')) return { verdict: 'ok', subject: 'No TLS, on loopback' };
  if (fingerprint !== undefined) {
    return { verdict: 'ok', subject: 'The certificate has the pinned fingerprint' };
  }
  if (insecure !== true) return { verdict: 'ok', subject: 'The certificate is trusted' };
  return {
    verdict: 'warn',
    subject: 'The certificate is checked',
    details: [
      'WAPI_INSECURE lets anyone on the path read passwords. Run doctor without it to see the fingerprint for WAPI_CERT_FINGERPRINT.',
    ],
  };
}
