import { readFileSync } from 'node:fs';
import { createServer, request as httpRequest } from 'node:http';
import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ASSUMPTIONS, CONTRARY_BEHAVIOUR } from '../../src/simulator/index.js';
import { cli, settingsFor } from '../cli/run-cli.js';
import { pluck } from '../simulator/start-grid.js';
import { writesIn } from '../support/seeds.js';
import { gridForDoctor } from './examine.js';

const WRITE = { write: 'Infoblox' };
const APPROVAL = 'A write that waits for approval answers with its task';
const REMOVAL = 'Nothing that --write made is left';
const KIM = { name: 'kim', password: 'secret', needsApproval: true };
const AS_KIM = { account: { username: 'kim', password: 'secret' } };

/** The manual's table: each check beside the name that breaks it. */
const CHECKS = new Map(
  [
    ...readFileSync(new URL('../../docs/doctor.md', import.meta.url), 'utf8').matchAll(
      /^\| (.+?) +\|.+\| `(\w+)` +\|$/gm,
    ),
  ].map(([, check, name]) => [name, check.replaceAll('`', '')]),
);

const viewsOf = async (rest) =>
  pluck([...(await rest.get('networkview')), ...(await rest.get('view'))], 'name');
const ONLY_DEFAULTS = ['default', 'default'];

it.each([
  ['as by default', {}],
  ['the other way', CONTRARY_BEHAVIOUR],
])('passes a grid that plays the unknowns %s', async (_case, behaviour) => {
  const { examine } = await gridForDoctor({ behaviour });
  const { passed, marked } = await examine(WRITE);
  const tried = [...CHECKS.values()].filter((check) => check !== APPROVAL);
  expect(marked('ok')).toEqual(expect.arrayContaining([...tried, REMOVAL]));
  expect(passed).toBe(true);
});

/** Checks that cannot pass once another assumption is broken. */
const ALSO_FAIL = {
  allocationBySearch: ['nestedSubstitution', 'distinctInOneWrite', 'distinctInOneRequest'],
};

it.each(ASSUMPTIONS.filter((name) => name !== 'approvalGivesTask'))(
  'finds out that %s is broken, and leaves nothing',
  async (name) => {
    const { examine, rest } = await gridForDoctor({ behaviour: { brokenAssumptions: [name] } });
    const { marked } = await examine(WRITE);
    const expected = [name, ...(ALSO_FAIL[name] ?? [])].map((it) => CHECKS.get(it));
    expect(marked('fail', 'warn')).toEqual(expected);
    expect([await viewsOf(rest), await rest.get('record:host')]).toEqual([ONLY_DEFAULTS, []]);
  },
);

describe('with an account whose writes need approval', () => {
  it('checks the answer, and withdraws the task', async () => {
    const { examine, rest } = await gridForDoctor({ users: [KIM] });
    expect((await examine(WRITE, AS_KIM)).marked('ok')).toContain(APPROVAL);
    expect(await rest.get('scheduledtask')).toEqual([]);
  });

  it('finds out that the answer is no task', async () => {
    const behaviour = { brokenAssumptions: ['approvalGivesTask'] };
    const { examine } = await gridForDoctor({ users: [KIM], behaviour });
    expect((await examine(WRITE, AS_KIM)).marked('fail')).toEqual([
      CHECKS.get('approvalGivesTask'),
    ]);
  });
});

it('changes nothing that the grid had', async () => {
  const { examine, rest } = await gridForDoctor({ empty: false });
  const feed =
    'db_objects?all_object_types_supported_in_version=2.13.7&_max_results=99999&_return_fields=unique_id,object_type';
  const before = await rest.get(feed);
  await examine(WRITE);
  const changes = (
    await rest.get(`${feed}&start_sequence_id=${before.at(-1).last_sequence_id}`)
  ).slice(0, -1);
  const old = new Set(pluck(before, 'unique_id'));
  expect(new Set(pluck(changes, 'object_type'))).toEqual(new Set(['deleted_objects']));
  expect(changes.filter(({ unique_id }) => old.has(unique_id))).toEqual([]);
  expect(await rest.get(`${feed}&exclude_deleted=true`)).toEqual(before);
});

const writesTo = (simulator) =>
  writesIn(simulator.calls).filter(({ object }) => object !== 'logout');

it.each(['Production', 'infoblox', ''])(
  'writes nothing when given the name "%s"',
  async (write) => {
    const { examine, simulator } = await gridForDoctor();
    const { passed, text } = await examine({ write });
    expect([passed, writesTo(simulator)]).toEqual([false, []]);
    expect(text).toContain('leads to the grid "Infoblox"');
  },
);

it('says what it will make before it makes anything', async () => {
  const { examine, simulator } = await gridForDoctor();
  let announced;
  await examine({
    ...WRITE,
    onFinding({ subject, details }) {
      if (subject.includes('about to make')) announced = { details, writes: writesTo(simulator) };
    },
  });
  expect(announced.writes).toEqual([]);
  expect(announced.details[0]).toContain(writesTo(simulator)[0].data.name);
});

it('skips what takes /request where that is refused', async () => {
  const { examine } = await gridForDoctor({ behaviour: { request: 'forbidden' } });
  const { passed, marked } = await examine(WRITE);
  expect(marked('skip')).toContain(CHECKS.get('rollback'));
  expect(passed).toBe(true);
});

it('says what the account lacks', async () => {
  const { examine } = await gridForDoctor({
    users: [{ name: 'kim', password: 'secret', readOnly: true }],
  });
  expect((await examine(WRITE, AS_KIM)).marked('fail')).toEqual(['Making the views']);
});

/** Passes calls on, and cuts the connection in place of the answer to those that `isCut` picks. */
async function cuttingProxy(url, isCut) {
  const server = createServer((request, response) => {
    const { method, headers } = request;
    request.pipe(
      httpRequest(url + request.url, { method, headers }, (answer) => {
        if (isCut(`${method} ${request.url}`)) answer.resume().on('end', () => response.destroy());
        else answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      }),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

it.each([
  ['the view', /^POST .*networkview$/, 'warn'],
  ['the zone', /^POST .*zone_auth$/, 'warn'],
  ['the removal', /^DELETE .*networkview/, 'ok'],
])('removes its views though the answer about %s is lost', async (_case, pattern, verdict) => {
  const { examine, rest, simulator } = await gridForDoctor();
  const url = await cuttingProxy(simulator.url, (call) => pattern.test(call));
  expect((await examine(WRITE, { url })).marked(verdict)).toContain(REMOVAL);
  expect(await viewsOf(rest)).toEqual(ONLY_DEFAULTS);
});

it('removes its views after Ctrl-C, pressed twice', async () => {
  const { simulator, rest } = await gridForDoctor({ latencyMs: 20 });
  const doctor = cli(['doctor', '--write', 'Infoblox'], { env: settingsFor(simulator) });
  await doctor.waitFor(/undoes all its members/);
  doctor.child.kill('SIGINT');
  doctor.child.kill('SIGINT');
  const { code, stdout } = await doctor.ended;
  expect([code, stdout]).toEqual([130, expect.stringContaining(`ok    ${REMOVAL}`)]);
  expect(stdout).not.toContain(CHECKS.get('ownRecordsMarked'));
  expect(await viewsOf(rest)).toEqual(ONLY_DEFAULTS);
});

it('is refused under READ_ONLY', async () => {
  const { simulator } = await gridForDoctor();
  const env = { ...settingsFor(simulator), READ_ONLY: 'true' };
  const { code, stderr } = await cli(['doctor', '--write', 'Infoblox'], { env }).ended;
  expect([code, stderr, simulator.calls]).toEqual([1, expect.stringContaining('READ_ONLY'), []]);
});
