import { measureCosts } from '../../wapi/batching/measure-costs.js';
import { objectOf, textOf } from '../../wapi/json.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { failure, type Finding } from './check.js';
import { readAlone, sample } from './samples.js';

const TRACKING = 'objects_changes_tracking_setting';

export async function noteChangeTracking(connection: SessionConnection): Promise<Finding> {
  try {
    const [grid] = await readAlone(connection, { wapiType: 'grid', fields: [TRACKING] });
    const state = textOf(objectOf(grid?.[TRACKING]).state);
    if (state === 'ENABLED') return { verdict: 'note', subject: 'Change tracking is on' };
    if (state === 'ENABLING') {
      const details = ['"changes" will work once the grid has finished.'];
      return { verdict: 'note', subject: 'Change tracking is being turned on', details };
    }
    const details = [
      'Only "changes" needs it. A superuser turns it on in Grid Properties, under Object Change Tracking.',
    ];
    return { verdict: 'note', subject: 'Change tracking is off', details };
  } catch (error) {
    return failure('note', 'It is not known whether change tracking is on', error);
  }
}

function rounded(figure: number | undefined): number | undefined {
  return figure === undefined ? undefined : Number(figure.toPrecision(2));
}

export async function noteCosts(connection: SessionConnection): Promise<Finding> {
  try {
    const { read } = await sample(connection, 1, ['networkview', 'view']);
    const costs = await measureCosts(connection, { ...read, maxRows: 1 });
    const facts = {
      callMs: rounded(costs.callMs),
      memberMs: rounded(costs.memberMs),
      parallelGain: rounded(costs.parallelGain),
    };
    const details = [
      `A call takes ${facts.callMs ?? '?'} ms, and each read in a batch adds ${facts.memberMs ?? '?'} ms.`,
      facts.parallelGain === undefined
        ? 'Reads are too quick to tell what calls side by side would gain.'
        : `Calls side by side get through ${facts.parallelGain} times as much as one at a time.`,
    ];
    return { verdict: 'note', subject: 'What calls cost', facts, details };
  } catch (error) {
    return failure('note', 'What calls cost could not be measured', error);
  }
}
