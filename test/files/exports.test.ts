import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { loadDefaultCatalog } from '../../src/simulator/index.js';
import { setUpFiles } from './served-gateway.js';

const COMMENTS = ['=1+1', '+1', '@SUM(A1)', '-2+3', '-5', 'a;=1+1', 'Köln "x"'];

async function withComments() {
  const served = await setUpFiles({ simulator: { empty: true } });
  for (const [index, comment] of COMMENTS.entries()) {
    served.simulator.seed('network', { network: `10.${index}.0.0/24`, comment });
  }
  const bytesOf = async (route) => Buffer.from(await (await served.post(route)).arrayBuffer());
  return { ...served, bytesOf };
}

const commentsIn = (bytes, delimiter = ',') =>
  parse(bytes, { columns: true, bom: true, delimiter })
    .map(({ comment }) => comment)
    .sort();

it("the plain CSV file is the grid's own", async () => {
  const { bytesOf } = await withComments();
  expect(commentsIn(await bytesOf('csv-export?_object=network'))).toEqual(COMMENTS.toSorted());
});

it.each([
  ['csv-export?', ','],
  ['download/csv_export?_separator=SEMICOLON&', ';'],
  ['csv-export?_separator=TAB&', '\t'],
])('%s_spreadsheet=true makes text of formulas', async (route, delimiter) => {
  const { bytesOf, simulator } = await withComments();
  const bytes = await bytesOf(`${route}_object=network&_spreadsheet=true`);
  expect(commentsIn(bytes, delimiter)).toEqual(
    ["'=1+1", "'+1", "'@SUM(A1)", "'-2+3", '-5', 'a;=1+1', 'Köln "x"'].sort(),
  );
  expect(bytes.toString()).toMatch(/^\uFEFF"header-network"/);
  expect(simulator.openDownloads).toBe(0);
});

async function withHost(gateway) {
  const objects = 'fileop,network,record:host,ipv4address,zone_auth';
  const served = await setUpFiles({
    simulator: { empty: true },
    gateway: { snapshot: loadDefaultCatalog(), objects, ...gateway },
  });
  const { simulator } = served;
  simulator.seed('zone_auth', {
    fqdn: 'example.test',
    use_allow_transfer: true,
    comment: 'record:a/ZG5z:text',
    allow_transfer: [
      { _struct: 'tsigac', tsig_key: 'c2VjcmV0', tsig_key_name: 'k', tsig_key_alg: 'HMAC-MD5' },
    ],
  });
  simulator.seed('network', { network: '10.1.0.0/24' });
  simulator.seed('record:host', {
    name: 'vault.example.test',
    ipv4addrs: [{ ipv4addr: '10.1.0.5' }],
  });
  return served;
}

const ADDRESS = '_object=ipv4address&ip_address=10.1.0.5';
const scoped = (...scopes) => ({ auth: { mode: 'none', scopes: ['read:files', ...scopes] } });

it.each([
  ['read:ipv4address', [null]],
  ['read:ipv4address,record:host', [expect.stringContaining('vault')]],
])('with %s, an address lists the objects %j', async (scope, objects) => {
  const { post } = await withHost(scoped(scope));
  const rows = await (await post(`search-export?${ADDRESS}&_return_fields=objects`)).json();
  expect(rows).toMatchObject([{ objects }]);
});

it('leaves alone a text that looks like a ref', async () => {
  const { post } = await withHost(scoped('read:zone_auth'));
  const rows = await (await post('search-export?_object=zone_auth&_return_fields=comment')).json();
  expect(rows).toMatchObject([{ comment: 'record:a/ZG5z:text' }]);
});

it.each([
  `csv-export?${ADDRESS}`,
  `search-export?${ADDRESS}&_filename=a`,
  'search-export?_object=search&search_string=vault',
])('refuses %s to a caller who may not see hosts', async (route) => {
  const { errorOf, simulator } = await withHost(scoped('read:ipv4address'));
  expect(await errorOf(route)).toMatchObject({ code: 'FORBIDDEN' });
  expect(simulator.calls).toEqual([]);
});

const HIDING = {
  hiddenFields: 'tsig_key,zone_auth.view,zone_auth.extattrs',
  objects: 'fileop,zone_auth',
};

it('leaves hidden fields and members out of a search', async () => {
  const { post } = await withHost(HIDING);
  const rowsOf = async (fields) =>
    (await post(`search-export?_object=zone_auth&fqdn=example.test${fields}`)).json();
  expect(Object.keys((await rowsOf(''))[0])).toEqual(['_ref', 'fqdn']);
  const [{ allow_transfer: list }] = await rowsOf('&_return_fields=allow_transfer');
  expect(list).toMatchObject([{ tsig_key_name: 'k' }]);
  expect(list[0]).not.toHaveProperty('tsig_key');
});

it('refuses every other way to a hidden field', async () => {
  const { errorOf, simulator } = await withHost(HIDING);
  for (const [route, status] of [
    ['search-export?_object=zone_auth&_return_fields=view', 400],
    ['search-export?_object=zone_auth&view=default', 400],
    ['search-export?_object=zone_auth&*Site=Oslo', 400],
    ['search-export?_object=zone_auth&_filename=a', 403],
    ['csv-export?_object=zone_auth', 403],
    ['download/csv_export?_object=zone_auth', 403],
  ]) {
    expect([route, (await errorOf(route)).status]).toEqual([route, status]);
  }
  expect(simulator.calls).toEqual([]);
});

it.each(['backup', 'csv-import'])('refuses %s while any field is hidden', async (route) => {
  const { errorOf } = await setUpFiles({
    simulator: { empty: true },
    gateway: { hiddenFields: 'tsig_key' },
  });
  expect(await errorOf(route, { body: 'x' })).toMatchObject({
    status: 403,
    message: expect.stringContaining('WAPI_HIDDEN_FIELDS'),
  });
});
