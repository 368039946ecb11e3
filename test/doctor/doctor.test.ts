import { expect, it } from 'vitest';
import { runDoctor } from '../../src/cli/doctor/run-doctor.js';
import { ADMIN, startTestSimulator } from '../files/served-gateway.js';
import { ALICE, reply, startScriptedGrid } from '../wapi/scripted-grid.js';

async function examine(url: string, options = {}) {
  const lines: string[] = [];
  const passed = await runDoctor({ url, account: ADMIN, ...options }, (line) => lines.push(line));
  const marked = (verdict: string) =>
    lines.filter((line) => line.startsWith(verdict)).map((line) => line.slice(6));
  return { passed, text: lines.join('\n'), marked };
}

async function examineSimulator(simulatorOptions = {}, options = {}) {
  const { simulator } = await startTestSimulator(simulatorOptions);
  return { simulator, ...(await examine(simulator.url, options)) };
}

it('passes a sound grid on every check', async () => {
  const { passed, text } = await examineSimulator();
  expect(text).toContain('12 ok, 0 to look at, 0 to fix, 0 not testable here.');
  expect(passed).toBe(true);
});

it('only reads, and logs out', async () => {
  const { simulator } = await examineSimulator();
  const methods = simulator.calls
    .filter(({ path }) => path !== 'logout')
    .flatMap(({ path, method, body }) =>
      path === 'request' ? body.map((member) => member.method) : method,
    );
  expect(new Set(methods)).toEqual(new Set(['GET']));
  expect(simulator.openSessions).toBe(0);
});

it.each([
  [{ request: 'forbidden' }, 'Reads can be batched in /request'],
  [{ request: 'refused' }, 'Reads can be batched in /request'],
  [{ modifiersInMembers: false }, 'Search modifiers work in /request'],
  [{ onlySchemaVersion1: true }, 'The grid answers schema version 2'],
])('warns of %j, which the gateway gets by with', async (behaviour, assumption) => {
  const { passed, marked } = await examineSimulator({ behaviour });
  expect(marked('warn')).toEqual([assumption]);
  expect(passed).toBe(true);
});

it('says what an empty grid cannot show', async () => {
  const { passed, marked } = await examineSimulator({ empty: true });
  expect(marked('skip')).toContain("A host's addresses take dotted return fields");
  expect(passed).toBe(true);
});

it('fails on a wrong password, and says what to change', async () => {
  const account = { ...ADMIN, password: 'wrong' };
  const { passed, text } = await examineSimulator({ empty: true }, { account });
  expect(text).toContain('check WAPI_USERNAME and WAPI_PASSWORD');
  expect(passed).toBe(false);
});

it('fails on an untrusted certificate, and shows its fingerprint', async () => {
  const { passed, text } = await examineSimulator({ empty: true, tls: true });
  expect(text).toMatch(/fingerprint ([0-9A-F]{2}:){31}/);
  expect(passed).toBe(false);
});

it('warns of WAPI_INSECURE', async () => {
  const { marked } = await examineSimulator({ empty: true, tls: true }, { insecure: true });
  expect(marked('warn')).toEqual(['The certificate is checked']);
});

/** Pages in another order, wants whole refs, and ignores return fields and searches. */
async function examineOddGrid() {
  const rows = ['YQ', 'Yg', 'Yw'].map((key) => ({
    _ref: `network/${key}:x`,
    ipv4addrs: [{ ipv4addr: '192.0.2.1' }],
  }));
  const answerTo = (url: string) => {
    if (url.includes('_schema')) return reply(200, { supported_versions: ['2.12'] });
    if (url.includes('_paging')) return reply(200, { result: rows.toReversed() });
    if (/network\/|ipv4addr=/.test(url)) return reply(400, { Error: 'No', text: 'No' });
    return reply(200, rows);
  };
  const grid = await startScriptedGrid((...request) => answerTo(request[1].url)(...request));
  grid.state.setsCookies = false;
  return examine(grid.url, { account: ALICE });
}

it('fails a grid on which answers would be wrong', async () => {
  const { passed, marked } = await examineOddGrid();
  expect(marked('fail')).toEqual([
    'Paged and unpaged reads come in the same order',
    'A ref works without its display name',
    "A host's addresses take dotted return fields",
    'A host can be found by its address with a plain "="',
  ]);
  expect(passed).toBe(false);
});

it('warns of a grid that keeps no session', async () => {
  expect((await examineOddGrid()).marked('warn')).toContain('A login is kept in a session cookie');
});
