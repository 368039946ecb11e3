import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { cli, folderWith, settingsFor } from '../cli/run-cli.js';
import { catalogWith, field, objectType } from '../support/seeds.js';
import { gridForDoctor } from './examine.js';

it('decodes every value of the sample company, listings included', async () => {
  const { examine, simulator } = await gridForDoctor({ empty: false });
  const { passed, marked } = await examine({ sweep: {} });
  expect([passed, marked('warn')]).toEqual([true, []]);
  expect(marked('ok')).toContainEqual(expect.stringContaining('Every value was decoded'));
  expect(marked('skip')).toEqual([]);
  const asked = (type) =>
    simulator.calls
      .filter(({ path }) => path === type)
      .flatMap(({ query }) => Object.fromEntries(query)._return_fields?.split(',') ?? []);
  expect(asked('ipv4address')).toContain('lease_state');
  expect(asked('member:dns')).toEqual(expect.arrayContaining(['additional_ip_list', 'views']));
});

/** A type that the simulator describes otherwise than it holds it. */
async function gridWithSurprises() {
  const inner = { wapi_primitive: 'struct', schema: { fields: [field('port', 'string')] } };
  const fields = [
    field('name', 'string', 'rwus', { standard_field: true }),
    field('count', 'string'),
    field('owner', 'string'),
    field('links', 'link', 'rwu', { is_array: true, ...inner }),
    field('peer', 'string'),
  ];
  const grid = await gridForDoctor({
    catalog: catalogWith({ gadget: objectType('gadget', fields) }),
  });
  for (const name of ['vault-1', 'vault-2']) {
    const owner = { 'Payroll team': '10.77.0.1', comment: [`network/YQ:${name}`, 'payroll/eA'] };
    grid.simulator.seed('gadget', {
      name,
      count: `${name}-count`,
      owner,
      links: [{ port: 'eth-secret' }],
      peer: 'peer.corp.test',
    });
  }
  return grid;
}

const REDECLARED = { count: 'uint', owner: 'bool', port: 'uint', peer: 'network' };

/** Passes calls on, with other types in the gadget's `_schema`, and refuses to read one field. */
async function withOtherSchema({ url }) {
  const server = createServer(async (request, response) => {
    const chunks = await request.toArray();
    const isBroken = /_return_fields=[^&]*\bassociated_members\b/.test(
      decodeURIComponent(request.url),
    );
    const { authorization = '', cookie = '' } = request.headers;
    const answer = await fetch(
      url + (isBroken ? '/wapi/v2.13.7/view/dmF1bHQ:vault-3' : request.url),
      {
        method: request.method,
        headers: { authorization, cookie, 'content-type': 'application/json' },
        body: chunks.length > 0 ? Buffer.concat(chunks) : undefined,
      },
    );
    let text = await answer.text();
    if (request.url.includes('gadget?_schema')) {
      for (const [name, type] of Object.entries(REDECLARED)) {
        text = text.replace(
          `"name":"${name}","type":["string"]`,
          `"name":"${name}","type":["${type}"]`,
        );
      }
    }
    const cookies = answer.headers.getSetCookie();
    response
      .writeHead(answer.status, { 'content-type': 'application/json', 'set-cookie': cookies })
      .end(text);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}` };
}

const OBJECTS = 'gadget,network,networkview';

it('lists each value that cannot be decoded, and each field that cannot be read', async () => {
  const grid = await gridWithSurprises();
  const { passed, marked, text } = await grid.examine(
    { sweep: { objects: OBJECTS } },
    await withOtherSchema(grid.simulator),
  );
  expect(marked('fail').sort()).toEqual([
    'gadget.count cannot be decoded: expected uint, got string',
    'gadget.links.port cannot be decoded: expected uint, got string',
    'gadget.owner cannot be decoded: expected bool, got {?: string, comment: [ref to network | string]}',
    'gadget.peer cannot be decoded: expected reference, got string',
  ]);
  expect(marked('warn')).toEqual(['networkview.associated_members cannot be read']);
  expect(text).toMatch(/vault-1-count/);
  expect(text).toMatch(/vault-2-count/);
  expect(passed).toBe(false);
});

it('leaves hidden fields unread', async () => {
  const grid = await gridWithSurprises();
  const sweep = { objects: 'gadget', hiddenFields: 'gadget.count' };
  const { text } = await grid.examine({ sweep }, await withOtherSchema(grid.simulator));
  expect(text).toContain('gadget.owner');
  expect(text).not.toContain('-count');
});

it('saves a report with shapes, and no name, address or value', async () => {
  const grid = await gridWithSurprises();
  const cwd = folderWith();
  const env = { ...settingsFor(await withOtherSchema(grid.simulator)), WAPI_OBJECTS: OBJECTS };
  const args = ['doctor', '--sweep', '--write', 'Infoblox', '--report', 'report.json'];
  const { stdout } = await cli(args, { cwd, env }).ended;
  const report = readFileSync(join(cwd, 'report.json'), 'utf8');
  for (const secret of [
    /vault/,
    /payroll/i,
    /secret/,
    /corp\.test/,
    /\d+\.\d+\.\d+\.\d+/,
    /admin/,
    /doctor-/,
  ]) {
    expect(stdout).toMatch(secret);
    expect(report).not.toMatch(secret);
  }
  expect(report).not.toMatch(/infoblox/i);
  expect(JSON.parse(report).findings).toContainEqual(
    expect.objectContaining({
      verdict: 'fail',
      field: 'gadget.count',
      expected: 'uint',
      sent: 'string',
    }),
  );
});

it('refuses a report that it cannot save, before any call', async () => {
  const { simulator } = await gridForDoctor();
  const { code, stderr } = await cli(['doctor', '--report', 'no/such/folder.json'], {
    env: settingsFor(simulator),
  }).ended;
  expect([code, stderr, simulator.calls]).toEqual([1, expect.stringContaining('--report'), []]);
});

it('names the types that the grid will not list', async () => {
  const { examine } = await gridForDoctor();
  const { passed, text } = await examine({ sweep: { objects: 'allrecords,view' } });
  expect([passed, text]).toEqual([
    true,
    expect.stringMatching(/allrecords: .*must contain 'zone'/),
  ]);
});
