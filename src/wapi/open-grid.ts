import { parseGridAddress, parseVersion } from './address.js';
import { GridLink } from './grid-link.js';
import type { GridOptions } from './options.js';
import { Grid } from './grid.js';
import { PROBE_VERSIONS, settleVersion } from './settle-version.js';

/**
 * Logs in and settles the WAPI version, unless a snapshot makes that needless. Rejects with one
 * sentence on what to change.
 */
export async function openGrid(options: GridOptions): Promise<Grid> {
  const { account, snapshotVersion } = options;
  const address = parseGridAddress(options.url);
  const wanted = options.version === undefined ? address.version : parseVersion(options.version);
  const link = new GridLink(
    address.origin,
    wanted ?? snapshotVersion ?? PROBE_VERSIONS[0],
    options,
  );
  const grid = new Grid(link);
  if (snapshotVersion !== undefined) return grid;
  try {
    if (!account) {
      throw new Error(
        "Set WAPI_USERNAME and WAPI_PASSWORD, so that the grid's schema can be read.",
      );
    }
    await settleVersion(link, grid.connect(account), wanted);
    return grid;
  } catch (error) {
    await grid.close();
    throw error;
  }
}
