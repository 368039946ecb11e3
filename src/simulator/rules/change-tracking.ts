import type { Context } from '../context.js';
import { numberOf, objectOf, type JsonObject } from '../json.js';
import { rewriteRow } from '../objects/put-row.js';
import type { Row } from '../store/table.js';

const SETTING = 'objects_changes_tracking_setting';
const DEFAULTS = { enable: false, max_objs_to_track: 4000, max_time_to_track: 4 * 3600 };
const ENABLED = { enable: true, enable_completion: 100, state: 'ENABLED' };

/** The grid's tracking setting as a write leaves it. `state` follows from `enable`. */
export function prepareTracking(data: JsonObject, before?: Row): JsonObject {
  const held = objectOf(before?.data[SETTING]);
  const setting: JsonObject = { ...DEFAULTS, ...held, ...objectOf(data[SETTING]) };
  if (!setting.enable)
    return { [SETTING]: { ...setting, enable_completion: 0, state: 'DISABLED' } };
  if (held.enable) return { [SETTING]: setting };
  return { [SETTING]: { ...setting, state: 'ENABLING' }, _enablingSince: Date.now() };
}

export function enableTracking(context: Context): void {
  const { store, changeLog } = context;
  for (const grid of [...store.table('grid').rows]) {
    rewriteRow(context, grid, { [SETTING]: { ...objectOf(grid.data[SETTING]), ...ENABLED } });
  }
  if (!changeLog.isOn) changeLog.start(store.types.flatMap((type) => store.table(type).rows));
}

/** Brings the log into line with the setting, and forgets the deletions that are due. */
export function advanceTracking(context: Context): void {
  const { store, changeLog, behaviour } = context;
  const grid = store.table('grid').rows[0]?.data;
  const { state, max_objs_to_track: most, max_time_to_track: seconds } = objectOf(grid?.[SETTING]);
  if (state !== 'ENABLED' && changeLog.isOn) changeLog.stop();
  const hasWaited = Date.now() - numberOf(grid?._enablingSince) >= behaviour.enablingTrackingMs;
  if (state === 'ENABLING' && hasWaited) enableTracking(context);
  changeLog.purge(numberOf(most), numberOf(seconds) * 1000);
}
