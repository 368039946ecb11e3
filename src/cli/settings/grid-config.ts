import { z } from 'zod';
import type { Snapshot } from '../../model/snapshot.js';
import { accountFaults, gatewayOptions } from '../../server/options/gateway-options.js';
import type { Settings } from './read-settings.js';

const { wapi, objects, readOnly, federation } = gatewayOptions.shape;
const gridOptions = z.object({ wapi, objects, readOnly, federation });
const snapshotOptions = z.object({
  snapshot: z.custom<() => Snapshot>((read) => typeof read === 'function'),
  objects,
  readOnly,
  federation,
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
