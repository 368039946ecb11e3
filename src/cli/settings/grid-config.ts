import { z } from 'zod';
import type { Snapshot } from '../../model/snapshot.js';
import { accountFaults } from '../../server/options/account-faults.js';
import { gatewayOptions } from '../../server/options/gateway-options.js';
import type { Settings } from './read-settings.js';

const { wapi, objects, hiddenFields, readOnly, deleteCascades, federation } = gatewayOptions.shape;
const shapeOptions = z.object({
  objects,
  hiddenFields,
  readOnly,
  deleteCascades,
  federation,
  configFile: z.string().optional(),
});
const gridOptions = shapeOptions.extend({ wapi });
const snapshotOptions = shapeOptions.extend({
  snapshot: z.custom<() => Snapshot>((read) => typeof read === 'function'),
});

export type GridConfig = z.output<typeof gridOptions>;

/** For the commands that log in to the grid and serve no one. */
export function gridConfig(settings: Settings): GridConfig {
  settings.options.wapi ??= {};
  return settings.check(gridOptions, accountFaults(settings.options));
}

export function snapshotConfig(settings: Settings): z.output<typeof snapshotOptions> {
  return settings.check(snapshotOptions);
}
