import { expect, it } from 'vitest';
import { smallGrid } from '../support/seeds.js';

/** Calls the grid's `read` export as a caller who may read only the exported type. */
async function exportOf(object: string, returnFields: string) {
  const { run } = await smallGrid({
    gateway: {
      objects: 'fileop,dtc:pool,dtc:monitor:http,record:host',
      auth: { mode: 'none', scopes: ['read:files', `read:${object}`] },
    },
  });
  const { codes, calls } = await run(
    'mutation ($input: FileOpReadInput!) { fileOpRead(input: $input) { ok } }',
    { input: { object, returnFields } },
  );
  return { codes, sent: calls.map(({ body }) => body._return_fields) };
}

it('refuses an export whose nested fields reach into a type outside the scopes', async () => {
  expect(await exportOf('dtc:pool', 'name,monitors.request')).toEqual({
    codes: ['FORBIDDEN'],
    sent: [],
  });
});

it.each([
  ['dtc:pool', 'name,comment'],
  ['record:host', 'name,ipv4addrs.mac'],
])('exports %s with %s, which are its own', async (object, fields) => {
  expect(await exportOf(object, fields)).toEqual({ codes: [], sent: [fields] });
});
