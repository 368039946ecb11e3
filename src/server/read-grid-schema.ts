import { introspect, type IntrospectOptions } from '../model/introspect.js';
import type { Snapshot } from '../model/snapshot.js';
import { limitsOf, type GridOptions } from '../wapi/options.js';
import type { Grid } from '../wapi/grid.js';

/** A reload names the version that the grid has by then, and the types that must not be lost. */
export type Reading = Partial<Pick<IntrospectOptions, 'wapiVersion' | 'requiredTypes'>>;

export function readGridSchema(
  grid: Grid,
  gridOptions: GridOptions,
  options: Reading & Pick<IntrospectOptions, 'objects' | 'onProgress' | 'onWarning'>,
): Promise<Snapshot> {
  if (!gridOptions.account) throw new Error("Reading the grid's schema takes a service account.");
  const { wapiVersion = grid.version } = options;
  return introspect(grid.connect(gridOptions.account, { version: wapiVersion }), {
    ...options,
    wapiVersion,
    concurrency: limitsOf(gridOptions).concurrency,
  });
}
