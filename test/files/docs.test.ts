import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { expect, it } from 'vitest';
import { eventually } from '../wapi/scripted-grid.js';
import { ADMIN, basic, graphql, setUpFiles } from './served-gateway.js';

const page = readFileSync(new URL('../../docs/files.md', import.meta.url), 'utf8');
const blocks = (language: string) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);

const CURL_OPTIONS = {
  fail: { type: 'boolean', short: 'f' },
  user: { type: 'string', short: 'u' },
  request: { type: 'string', short: 'X' },
  output: { type: 'string', short: 'o' },
  form: { type: 'string', short: 'F' },
  'data-binary': { type: 'string' },
} as const;

/** Does what curl would, with `files` as the folder. `npm test` cannot count on curl itself. */
async function curl(command: string, variables, files) {
  const [, ...args] = command
    .split(' ')
    .map((word) => word.replaceAll('"', '').replace(/\$(\w+)/g, (_, name) => variables[name]));
  const { values, positionals } = parseArgs({
    args,
    options: CURL_OPTIONS,
    allowPositionals: true,
  });
  let body = values['data-binary'] && files[values['data-binary'].slice(1)];
  if (values.form) {
    const [field, name] = values.form.split('=@');
    body = new FormData();
    body.append(field, new Blob([files[name]]), name);
  }
  const [username, password] = values.user.split(':');
  const method = values.request ?? (body ? 'POST' : 'GET');
  const response = await fetch(positionals[0], {
    method,
    body,
    headers: basic({ username, password }),
  });
  const text = await response.text();
  expect(response.status, `${command}\n${text}`).toBe(200);
  if (values.output) files[values.output] = text;
  return values.output ? {} : JSON.parse(text);
}

it('runs every example of docs/files.md', async () => {
  const { url, simulator, rest } = await setUpFiles({ gateway: { auth: { mode: 'grid' } } });
  const variables = { GATEWAY: url, LOGIN: 'admin:infoblox' };
  const files = { 'ca.pem': 'a certificate' };

  for (const command of blocks('sh').join('').trim().split('\n')) {
    if (command.includes('@networks.csv')) [files['networks.csv']] = blocks('csv');
    const { id, importId } = await curl(command, variables, files);
    if (id === undefined) continue;
    variables.IMPORT_ID = importId;
    await eventually(() => graphql(url, blocks('graphql')[0], { id }, basic(ADMIN))).toEqual({
      data: { csvImportTask: { status: 'COMPLETED', linesProcessed: 2, linesFailed: 1 } },
    });
  }

  expect(files['database.bak']).toHaveLength(64 * 1024);
  expect(files['hosts.csv']).toMatch(/^header-hostrecord,/);
  expect(files['report.csv']).toMatch(/^"header-network",/);
  expect(files['ranges.csv']).toMatch(/^header-dhcprange;/);
  const refsIn = (json: string) =>
    JSON.parse(json)
      .map((host) => host._ref)
      .sort();
  expect(refsIn(files['hosts.json'])).toEqual(
    refsIn(simulator.distributedFiles.get('wapi_output/hosts.json')),
  );
  expect(await rest('network?network=10.250.0.0/24')).toMatchObject([{ comment: 'Lab' }]);
  expect(files['errors.csv']).toContain('Guests');
  expect(simulator.openDownloads).toBe(0);
});
