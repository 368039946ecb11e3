import { Grid } from './grid.js';
import type { GridOptions } from './options.js';

/**
 * Logs in and settles the WAPI version, unless a snapshot makes that needless. Rejects with one
 * sentence on what to change, and then leaves no socket open.
 */
export async function openGrid(options: GridOptions): Promise<Grid> {
  const grid = new Grid(options);
  try {
    grid.version = await grid.findVersion(options.snapshotVersion);
    return grid;
  } catch (error) {
    await grid.close();
    throw error;
  }
}
