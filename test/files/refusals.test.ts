import { expect, it } from 'vitest';
import { setUpFiles } from './served-gateway.js';

async function refusalOf(route: string, gateway = {}, init = {}) {
  const { errorOf, simulator } = await setUpFiles({ simulator: { empty: true }, gateway });
  const error = await errorOf(route, { body: 'x', ...init });
  expect(simulator.calls).toEqual([]);
  return error;
}

it.each([
  ['restore', 404, /Under \/files\/ are backup, csv-export/],
  ['download/absent', 404, /no fileop function "absent"/],
  ['download/csv_import', 404, /that gives a file/],
  ['upload/downloadcomplete', 404, /that takes a file/],
  ['backup?typ=BACKUP', 400, /no argument "typ". It takes: .*type/],
  ['backup?type=ALL', 400, /"type" must be one of BACKUP/],
  ['backup?type=BACKUP&type=BLOXTOOLS', 400, /more than once/],
  ['csv-import?token=abc', 400, /Leave "token" out/],
  ['csv-import?filename=../a', 400, /must be a plain name/],
  ['csv-import-errors?import_id=first', 400, /must be a whole number/],
  ['csv-export', 400, /Name the type to export/],
  ['search-export?_object=../grid', 400, /no object type/],
  ['search-export?_object=network&_method=DELETE', 400, /no argument "_method"/],
  ['search-export?_object=network&colour=red', 400, /cannot be searched by "colour"/],
  ['search-export?_object=network&_return_fields=colour', 400, /no readable field "colour"/],
  ['search-export?_object=network&_encoding=XML', 400, /needs _filename/],
])('refuses %s', async (route, status, message) => {
  expect(await refusalOf(route)).toMatchObject({ status, message: expect.stringMatching(message) });
});

it('refuses a GET', async () => {
  expect(await refusalOf('backup', {}, { method: 'GET', body: null })).toMatchObject({
    status: 405,
  });
});

it.each([
  'csv-import',
  'certificate',
  'upload/csv_import',
  'search-export?_object=network&_filename=a',
])('refuses %s under READ_ONLY', async (route) => {
  expect(await refusalOf(route, { readOnly: true })).toMatchObject({
    status: 403,
    message: expect.stringContaining('READ_ONLY'),
  });
});

const TO_HOSTS = [
  'backup',
  'csv-import',
  'csv-import-errors?import_id=1',
  'csv-export?_object=record:host',
  'download/csv_export?_object=record:host',
  'search-export?_object=record:host',
  'search-export?_object=allrecords&zone=example.com',
];

it.each(TO_HOSTS)('refuses %s when WAPI_OBJECTS hides hosts', async (route) => {
  expect(await refusalOf(route, { objects: '*,!record:host' })).toMatchObject({
    code: 'FORBIDDEN',
  });
});

it.each(TO_HOSTS)('refuses %s to a caller whose scopes leave out hosts', async (route) => {
  const auth = { mode: 'none', scopes: ['write:files', 'write:network'] };
  expect(await refusalOf(route, { auth })).toMatchObject({ code: 'FORBIDDEN' });
});

it('needs the login', async () => {
  expect(await refusalOf('backup', { auth: { mode: 'grid' } })).toMatchObject({ status: 401 });
});
