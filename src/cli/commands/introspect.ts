import { accessSync, constants, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fetchSnapshot } from '../fetch-snapshot.js';
import { gridConfig } from '../settings/grid-config.js';
import type { Settings } from '../settings/read-settings.js';

export async function introspect(settings: Settings, out: string): Promise<void> {
  const config = gridConfig(settings);
  checkWritable(out);
  const snapshot = await fetchSnapshot(config);
  // A gateway may reload from this file at any moment, and must never meet half of it.
  const draft = `${out}.${process.pid}.tmp`;
  writeFileSync(draft, `${JSON.stringify(snapshot, undefined, 1)}\n`);
  renameSync(draft, out);
  const count = Object.keys(snapshot.objects).length;
  console.log(`Saved ${count} object types of WAPI ${snapshot.wapiVersion} to ${out}.`);
}

/** Reading a grid's schema takes a while, so this comes first. */
function checkWritable(path: string): void {
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    const message = `--out names "${path}", whose folder does not exist or cannot be written.`;
    throw new Error(message, { cause: error });
  }
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    throw new Error(`--out names "${path}", which is not a regular file.`);
  }
}
