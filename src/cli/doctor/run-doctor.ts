import { toError } from '../../wapi/gateway-error.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import type { GridOptions } from '../../wapi/options.js';
import type { Grid } from '../../wapi/grid.js';
import { openGrid } from '../../wapi/open-grid.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { Untestable, type Check } from './check.js';
import { CHECKS } from './checks.js';

interface Finding {
  readonly verdict: 'ok' | 'skip' | Check['severity'];
  readonly subject: string;
  readonly details?: readonly string[];
}

/** Checks a grid by reads alone. Resolves to false when something has to be fixed. */
export async function runDoctor(
  options: GridOptions,
  print: (line: string) => void,
): Promise<boolean> {
  const counts = { ok: 0, skip: 0, warn: 0, fail: 0 };
  for await (const { verdict, subject, details = [] } of examine(options)) {
    counts[verdict] += 1;
    print(`${verdict.padEnd(6)}${subject}`);
    for (const detail of details) print(`      ${detail}`);
  }
  const { ok, skip, warn, fail } = counts;
  print(`\n${ok} ok, ${warn} to look at, ${fail} to fix, ${skip} not testable here.`);
  return fail === 0;
}

async function* examine(options: GridOptions): AsyncGenerator<Finding> {
  let grid: Grid;
  try {
    grid = await openGrid({ ...options, snapshotVersion: undefined });
  } catch (error) {
    const details = [toError(error).message];
    yield { verdict: 'fail', subject: 'Connecting and logging in', details };
    return;
  }
  try {
    yield describeTls(grid, options);
    const { account } = options;
    if (!account) return;
    yield { verdict: 'ok', subject: `Logged in to ${grid.origin} as ${account.username}` };
    yield { verdict: 'ok', subject: `WAPI version ${grid.version}` };
    const connection = grid.connect(account);
    for (const check of CHECKS) yield await runCheck(check, connection);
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

async function runCheck(check: Check, connection: SessionConnection): Promise<Finding> {
  const { assumption: subject, severity, advice } = check;
  try {
    if (await check.test(connection)) return { verdict: 'ok', subject };
    return { verdict: severity, subject, details: ['It does not hold on this grid.', advice] };
  } catch (error) {
    const { message } = toError(error);
    if (error instanceof Untestable) return { verdict: 'skip', subject, details: [message] };
    if (isRefusal(error)) return { verdict: severity, subject, details: [message, advice] };
    return { verdict: 'fail', subject, details: [message, 'Run doctor again once it answers.'] };
  }
}
