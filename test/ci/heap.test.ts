import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { getIntrospectionQuery } from 'graphql';
import { expect, test, vi } from 'vitest';
import { cli, settingsFor } from '../cli/run-cli.js';
import { COSTLY_REQUESTS, times } from '../server/costly-documents.js';
import { codesOf, expectLimit, newGrid, send, VIEWS } from '../server/serve.js';

vi.setConfig({ testTimeout: 300_000 });

const CATALOG = fileURLToPath(new URL('../../../shared/wapi/catalog-2.13.7.json', import.meta.url));

/** All 273 types and the default limits, in a process that dies if it needs more than 512 MB. */
async function cappedGateway(env = {}) {
  const grid = await newGrid({
    empty: false,
    recordCalls: false,
    catalog: JSON.parse(readFileSync(CATALOG, 'utf8')),
  });
  const gateway = cli(['serve'], {
    env: { ...settingsFor(grid), WAPI_SCHEMA_FILE: CATALOG, ...env },
    nodeFlags: ['--max-old-space-size=512'],
  });
  const url = await gateway.url();
  const post = (query) => send(url, { json: { query } });
  const expectAlive = async () => expect((await post(VIEWS)).data.views.nodes).not.toEqual([]);
  return { grid, url, post, expectAlive };
}

test('each costly document is refused, ten at a time', async () => {
  const { url, expectAlive } = await cappedGateway();
  for (const [, setting, json] of COSTLY_REQUESTS) {
    const answers = await Promise.all(Array.from({ length: 10 }, () => send(url, { json })));
    for (const answer of answers) expectLimit(answer, setting);
  }
  await expectAlive();
});

test('each costly operation is stopped as it runs', async () => {
  const { post, expectAlive } = await cappedGateway();
  const names = (count, prefix) => times(count, (n) => `"${prefix}${n}.example.com"`);
  const byNames = (count, prefix) =>
    `hosts(where: { name: { in: [${names(count, prefix)}] } }) { nodes { id } }`;
  const operations = [
    ['MAX_IN_VALUES', `{ ${byNames(1001, 'a')} }`],
    ['MAX_READS', `{ ${times(6, (n) => `s${n}: ${byNames(1000, `s${n}-`)}`)} }`],
    ['MAX_ROWS', `{ ${times(500, (n) => `h${n}: hosts(first: 1000) { nodes { id name } }`)} }`],
    [
      'MAX_ROWS',
      '{ hosts(first: 1000) { nodes { parentZone { hosts(first: 1000) { nodes { id name } } } } } }',
    ],
    [
      'MAX_ROWS',
      `{ hosts(first: 100) { nodes { parentZone { hosts(first: 900) { nodes { ${times(900, (n) => `n${n}: name`)} } } } } } }`,
    ],
  ];
  for (const [setting, query] of operations) expectLimit(await post(query), setting);
  await expectAlive();
});

test('a scan is stopped', async () => {
  const { grid, post, expectAlive } = await cappedGateway({ MAX_SCAN_ROWS: '20000' });
  for (let n = 0; n <= 20_000; n += 1)
    grid.seed('record:txt', { name: `t${n}.example.com`, text: 'x' });
  expectLimit(
    await post('{ txtRecords(orderBy: [{ field: NAME }]) { nodes { name } } }'),
    'MAX_SCAN_ROWS',
  );
  await expectAlive();
});

test('an upload of unknown length is stopped', async () => {
  const { url, expectAlive } = await cappedGateway();
  const megabyte = Buffer.alloc(2 ** 20, 'a');
  const body = Readable.from(Array.from({ length: 101 }, () => megabyte));
  expectLimit(
    await send(url.replace('graphql', 'files/csv-import'), { method: 'POST', body }),
    'MAX_UPLOAD_BYTES',
  );
  await expectAlive();
});

test('a flood from one caller is stopped', async () => {
  const { post } = await cappedGateway({ RATE_LIMIT: '100' });
  const answers = await Promise.all(Array.from({ length: 500 }, () => post(VIEWS)));
  const refused = answers.filter((answer) => codesOf(answer).length > 0);
  expect(refused).toHaveLength(400);
  for (const answer of refused) expectLimit(answer, 'RATE_LIMIT');
});

test('the most introspection that the limits allow fits', async () => {
  const { post, expectAlive } = await cappedGateway();
  const query = getIntrospectionQuery().replace(
    'types {',
    `${times(4, (n) => `t${n}: types { ...FullType }`)} types {`,
  );
  const { data } = await post(query);
  expect(data.__schema.t3).toHaveLength(data.__schema.types.length);
  await expectAlive();
});

test('ever new query texts, each long and each compiled, do not fill the heap', async () => {
  const { post } = await cappedGateway({ JIT: 'always', RATE_LIMIT: '0' });
  for (let round = 0; round < 600; round += 1) {
    const fields = times(600, (n) => `r${round}n${n}: name`);
    expect((await post(`{ views { nodes { ${fields} } } }`)).errors).toBeUndefined();
  }
});
