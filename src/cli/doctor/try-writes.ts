import { textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { failure, REPORT_IT, runCheck, type Finding } from './check.js';
import { readAlone } from './samples.js';
import { TRANSACTION_CHECKS } from './transaction-checks.js';
import { TRIAL_ADDRESSES, TRIAL_ZONE, TrialViews } from './trial-views.js';
import { WRITE_CHECKS } from './write-checks.js';

type Tell = (finding: Finding) => void;

const NAME_CHECK = "The name given to --write is this grid's";
const APPROVAL_CHECK = 'A write that waits for approval answers with its task';
const NEEDS_OTHER_ACCOUNT = 'The other checks take an account whose writes need no approval.';

async function checkName(connection: SessionConnection, given: string): Promise<Finding> {
  try {
    const [grid] = await readAlone(connection, { wapiType: 'grid', fields: ['name'] });
    const name = textOf(grid?.name);
    if (name === given) return { verdict: 'ok', subject: NAME_CHECK };
    const details = [
      `WAPI_URL leads to the grid "${name ?? ''}", not "${given}". Nothing was written.`,
    ];
    return { verdict: 'fail', subject: NAME_CHECK, details };
  } catch (error) {
    return failure('fail', NAME_CHECK, error, 'Nothing was written.');
  }
}

function announcement({ networkView, view }: TrialViews): Finding {
  const details = [
    `It makes the network view "${networkView}" and the DNS view "${view}".`,
    `In them it makes the zone ${TRIAL_ZONE}, networks within ${TRIAL_ADDRESSES}, and a few dozen zones, records, ranges and fixed addresses.`,
    'No member serves any of them. Both views are deleted at the end, also after Ctrl-C.',
  ];
  return { verdict: 'note', subject: 'What --write is about to make', details };
}

/** The first write shows whether the account's writes wait for approval. Resolves to true if not. */
async function addNetworkView(views: TrialViews, tell: Tell): Promise<boolean> {
  const made = parseRefIn(await views.addNetworkView());
  if (made?.type === 'scheduledtask') {
    tell({ verdict: 'ok', subject: APPROVAL_CHECK, details: [NEEDS_OTHER_ACCOUNT] });
    await views.write('DELETE', made.id).catch((error: unknown) => {
      const advice = `Reject the task that adds the network view "${views.networkView}".`;
      tell(failure('fail', 'Withdrawing the task', error, advice));
    });
    return false;
  }
  if ((await views.find('networkview', { name: views.networkView })).length > 0) {
    const details = ["This account's writes need no approval."];
    tell({ verdict: 'skip', subject: APPROVAL_CHECK, details });
    return true;
  }
  const details = [
    `The grid answered as if it had made "${views.networkView}", and has not. If a task waits for approval, reject it.`,
    `Writes that only wait will be reported as done. ${REPORT_IT}`,
  ];
  tell({ verdict: 'fail', subject: APPROVAL_CHECK, details });
  return false;
}

async function removeViews(views: TrialViews): Promise<Finding> {
  const subject = 'Nothing that --write made is left';
  const name = `the network view "${views.networkView}"`;
  try {
    await views.remove();
  } catch (error) {
    return failure('fail', subject, error, `Delete ${name} by hand. Its DNS view goes with it.`);
  }
  if (!views.hasUnansweredWrite) return { verdict: 'ok', subject };
  const details = [`A write went unanswered and may still run. Look for ${name} in a few minutes.`];
  return { verdict: 'warn', subject, details };
}

/** Tries the assumptions that take a write. `signal` ends it early, but never skips the removal. */
export async function tryWrites(
  connection: SessionConnection,
  gridName: string,
  tell: Tell,
  signal?: AbortSignal,
): Promise<void> {
  const named = await checkName(connection, gridName);
  tell(named);
  if (named.verdict !== 'ok' || signal?.aborted) return;
  const views = new TrialViews(connection);
  tell(announcement(views));
  try {
    if (!(await addNetworkView(views, tell))) return;
    await views.addZone();
    for (const check of [...TRANSACTION_CHECKS, ...WRITE_CHECKS]) {
      if (signal?.aborted || views.hasUnansweredWrite) break;
      tell(await runCheck(check, views));
    }
  } catch (error) {
    const advice = '--write takes an account that may create network views and DNS views.';
    tell(failure('fail', 'Making the views', error, advice));
  } finally {
    tell(await removeViews(views));
  }
}
