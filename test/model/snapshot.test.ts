import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildModel } from '../../src/model/build-model.js';
import { parseSnapshot } from '../../src/model/snapshot.js';

// Users keep snapshots across releases: this file is never to be edited.
const FORMAT_1 = readFileSync(new URL('snapshot-format-1.json', import.meta.url), 'utf8');

it('opens format version 1 whole', () => {
  const snapshot = parseSnapshot(FORMAT_1);
  expect(snapshot).toEqual(JSON.parse(FORMAT_1));
  const network = buildModel(snapshot).objects.get('network');
  expect(network.fields.map(({ name }) => name)).toEqual(['network', 'options', 'useOptions']);
  expect(network.functions.map(({ mutationName }) => mutationName)).toEqual([
    'networkNextAvailableIp',
  ]);
});

it.each([
  ['{', 'not valid JSON'],
  ['[]', 'not a schema snapshot'],
  [FORMAT_1.replace('"formatVersion": 1', '"formatVersion": 2'), 'reads format version 1 only'],
  [FORMAT_1.replace('"fields"', '"felds"'), 'objects.network.fields'],
])('says what is wrong with a broken one (%#)', (text, message) => {
  expect(() => parseSnapshot(text)).toThrow(message);
});
