import { findBreakingChanges, findDangerousChanges, type GraphQLSchema } from 'graphql';
import { printGatewaySchema } from '../../graphql/print-schema.js';
import type { Snapshot } from '../../model/snapshot.js';
import { buildServedSchema } from '../../server/served-schema.js';
import { fetchSnapshot } from '../fetch-snapshot.js';
import { loadConfigModule } from '../settings/config-module.js';
import { gridConfig, snapshotConfig } from '../settings/grid-config.js';
import type { Settings } from '../settings/read-settings.js';
import { readSnapshotFile } from '../settings/value-readers.js';

export async function schema(settings: Settings, diff: string | undefined): Promise<void> {
  const config = settings.has('snapshot') ? snapshotConfig(settings) : gridConfig(settings);
  const { extendSchema } = await loadConfigModule(config.configFile);
  const build = (snapshot: Snapshot): GraphQLSchema =>
    buildServedSchema(snapshot, { ...config, extendSchema }, console.error).schema;
  const old = diff === undefined ? undefined : readSnapshotFile(diff, '--diff');
  const snapshot = await ('wapi' in config ? fetchSnapshot(config) : config.snapshot());
  if (old) printChanges(build(old), build(snapshot));
  else console.log(printGatewaySchema(build(snapshot)));
}

function printChanges(before: GraphQLSchema, after: GraphQLSchema): void {
  const breaks = findBreakingChanges(before, after);
  // Optional arguments and input fields come with every release, and can harm no client.
  const risks = findDangerousChanges(before, after).filter(
    ({ type }) => !type.startsWith('OPTIONAL_'),
  );
  for (const { description } of risks) console.log(`note      ${description}`);
  for (const { description } of breaks) console.log(`BREAKING  ${description}`);
  console.log(`Breaking changes: ${breaks.length}. Other changes to look at: ${risks.length}.`);
  if (breaks.length > 0) process.exitCode = 1;
}
