// Writes schema/schema.graphql from schema/catalog.json. With --check it writes nothing, and fails
// if the file is out of date or breaks one of its earlier forms.
import { readFileSync, writeFileSync } from 'node:fs';
import { printGatewaySchema } from '../src/graphql/print-schema.js';
import { parseSnapshot } from '../src/model/snapshot.js';
import { buildServedSchema } from '../src/server/served-schema.js';
import { findBrokenPromises, SDL_PATH } from './broken-promises.js';

const catalog = parseSnapshot(readFileSync('schema/catalog.json', 'utf8'));
const shape = { readOnly: false, federation: false };
const sdl = `${printGatewaySchema(buildServedSchema(catalog, shape, console.error).schema)}\n`;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

if (process.argv.includes('--check')) {
  if (readFileSync(SDL_PATH, 'utf8').replaceAll('\r\n', '\n') !== sdl) {
    fail(`${SDL_PATH} is out of date: run "npm run schema".`);
  }
  const breaks = findBrokenPromises('.');
  if (breaks.length > 0) {
    fail(
      `${breaks.join('\n')}\n${SDL_PATH} would break existing clients: keep the old names and types beside the new ones.`,
    );
  }
} else {
  writeFileSync(SDL_PATH, sdl);
}
