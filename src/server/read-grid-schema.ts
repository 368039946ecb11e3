import { introspect, type IntrospectOptions } from '../model/introspect.js';
import type { Snapshot } from '../model/snapshot.js';
import { limitsOf, type GridOptions } from '../wapi/options.js';
import type { Grid } from '../wapi/grid.js';

export function readGridSchema(
  grid: Grid,
  gridOptions: GridOptions,
  options: Pick<IntrospectOptions, 'objects' | 'requiredTypes' | 'onProgress' | 'onWarning'>,
): Promise<Snapshot> {
  if (!gridOptions.account) throw new Error("Reading the grid's schema takes a service account.");
  return introspect(grid.connect(gridOptions.account), {
    ...options,
    wapiVersion: grid.version,
    concurrency: limitsOf(gridOptions).concurrency,
  });
}
