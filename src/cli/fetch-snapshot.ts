import { SingleBar } from 'cli-progress';
import type { Snapshot } from '../model/snapshot.js';
import { toGridOptions } from '../server/options/wapi-options.js';
import { readGridSchema } from '../server/read-grid-schema.js';
import { openGrid } from '../wapi/open-grid.js';
import type { GridConfig } from './settings/grid-config.js';

/** Reads the grid's schema, with a progress bar where standard error is a terminal. */
export async function fetchSnapshot({ wapi, objects }: GridConfig): Promise<Snapshot> {
  const gridOptions = toGridOptions(wapi);
  const grid = await openGrid(gridOptions);
  const bar = new SingleBar({ format: 'Reading _schema [{bar}] {value}/{total}', linewrap: true });
  const warnings: string[] = [];
  try {
    return await readGridSchema(grid, gridOptions, {
      objects,
      onWarning: (message) => warnings.push(message),
      onProgress(done, total) {
        if (done === 1) bar.start(total, done);
        bar.setTotal(total);
        bar.update(done);
      },
    });
  } finally {
    bar.stop();
    for (const warning of warnings) console.error(warning);
    await grid.close();
  }
}
