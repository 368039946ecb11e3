import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createGateway } from '../../src/server/create-gateway.js';
import { labelOf, listGrid, numbered } from './list-grid.js';

const BY_NAME = 'orderBy: { field: NAME }';
const table = (directive = '') => `query ($offset: Int, $after: String) ${directive} {
  hosts(${BY_NAME}, first: 3, offset: $offset, after: $after) {
    totalCount nodes { name comment } pageInfo { endCursor }
  }
}`;
const CACHED = table('@cached(maxAge: 300)');
/** The first read, two pages, and the page's rows. */
const CALLS_OF_A_SCAN = 4;

async function longGrid(options = {}) {
  const grid = await listGrid(options);
  return { ...grid, refs: grid.addHosts(1200) };
}

function letPass(seconds: number) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + seconds * 1000, shouldAdvanceTime: true });
}
afterEach(() => void vi.useRealTimers());

function post(gateway, query: string, variables = {}, signal?: AbortSignal) {
  return gateway.fetch('http://localhost/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
    signal,
  });
}

describe('the later pages of a walk', () => {
  it('take one call each, and scan anew a minute after the scan ended', async () => {
    const { hosts } = await longGrid();
    const walked = [];
    const callCounts = [];
    for (let after = 'null', page = 0; page < 4; page++) {
      if (page === 3) letPass(61);
      const answer = await hosts(`orderBy: { field: IPV4ADDR }, first: 300, after: ${after}`);
      walked.push(...answer.names);
      callCounts.push(answer.calls.length);
      after = `"${answer.endCursor}"`;
    }
    expect(walked).toEqual(Array.from({ length: 1200 }, (_, n) => numbered(n)));
    expect(callCounts).toEqual([CALLS_OF_A_SCAN, 1, 1, CALLS_OF_A_SCAN]);
  });

  it('show a write through the gateway at once, and leave out what is gone', async () => {
    const { data, rest, refs } = await longGrid();
    const after = (await data(table())).hosts.pageInfo.endCursor;
    const next = async () => (await data(table(), { after })).hosts.nodes.map(labelOf);
    await rest('DELETE', refs[4]);
    expect(await next()).toEqual(['h0003', 'h0005']);
    await data(`mutation {
      createHost(input: { name: "h0003a.example.com", view: "default", ipv4addrs: [{ ipv4addr: "10.0.0.1" }] }) { id }
    }`);
    expect(await next()).toEqual(['h0003', 'h0003a', 'h0005']);
  });

  it('are the same on another replica, which uses no scan from before the walk', async () => {
    const { data, addHost, simulator } = await longGrid();
    const replica = await createGateway({
      wapi: { url: simulator.url, username: 'admin', password: 'infoblox' },
      ...{ auth: { mode: 'none' }, logLevel: 'silent', objects: 'record:host' },
    });
    onTestFinished(() => replica.close());
    await post(replica, table());
    addHost('h0003a');
    const after = (await data(table())).hosts.pageInfo.endCursor;
    const there = (await (await post(replica, table(), { after })).json()).data;
    expect(there.hosts.nodes.map(labelOf)).toEqual(['h0003', 'h0003a', 'h0004']);
    expect(there).toEqual(await data(table(), { after }));

    const callsBefore = simulator.calls.length;
    await post(replica, table(), { after: there.hosts.pageInfo.endCursor });
    expect(simulator.calls.length - callsBefore).toBe(1);
  });

  it('start again when the page id that the scan kept has expired', async () => {
    const { hosts, addHost, simulator } = await longGrid();
    for (let n = 0; n < 1000; n++) addHost(`more${n}`);
    const args = 'where: { disable: { eq: false } }, first: 1000';
    const first = await hosts(`${args}, offset: 500`);
    simulator.expireSessions();
    await hosts('first: 0');
    const second = await hosts(`${args}, after: "${first.endCursor}"`);
    expect([second.errors, second.names.length]).toEqual([[], 700]);
  });
});

describe('@cached', () => {
  it('serves any page from a scan that is young enough, and gives its age', async () => {
    const { run, addHost } = await longGrid();
    expect((await run(CACHED)).extensions).toEqual({ cached: { age: expect.any(Number) } });
    addHost('new');
    letPass(100);
    const { data, calls, extensions } = await run(CACHED, { offset: 1100 });
    expect([data.hosts.totalCount, labelOf(data.hosts.nodes[0]), calls.length]).toEqual([
      1200,
      'h1100',
      1,
    ]);
    expect(extensions.cached.age).toBeGreaterThanOrEqual(100);

    const stricter = await run(table('@cached(maxAge: 99)'));
    expect([stricter.data.hosts.totalCount, stricter.extensions.cached.age < 99]).toEqual([
      1201,
      true,
    ]);
  });

  it('is needed for that: a first page is fresh without it', async () => {
    const { run, addHost } = await longGrid();
    await run(CACHED);
    addHost('new');
    const { data, extensions } = await run(table(), { offset: 30 });
    expect([data.hosts.totalCount, extensions]).toEqual([1201, undefined]);
  });

  it('takes its age from a variable, on every run of a compiled query', async () => {
    const { run, addHost } = await listGrid({ gateway: { jit: 'always' } });
    const count = (age) =>
      run('query ($age: Int!) @cached(maxAge: $age) { hosts { totalCount } }', { age });
    await count(60);
    addHost('a');
    expect(await count(60)).toMatchObject({ data: { hosts: { totalCount: 0 } }, calls: [] });
    expect((await count(0)).data.hosts.totalCount).toBe(1);
    expect((await count(-1)).codes).toEqual(['BAD_USER_INPUT']);
  });

  it('keeps what one grid login read from every other', async () => {
    const { data, addHost } = await listGrid({
      simulator: { users: [{ name: 'guest', password: 'secret', hiddenViews: ['default'] }] },
      gateway: { auth: { mode: 'grid' } },
    });
    addHost('a');
    const counts = [];
    for (const login of ['admin:infoblox', 'guest:secret']) {
      const headers = { authorization: `Basic ${btoa(login)}` };
      counts.push((await data(CACHED, {}, headers)).hosts.totalCount);
    }
    expect(counts).toEqual([1, 0]);
  });

  it('checks scopes before it uses a scan', async () => {
    const tokens = [
      { name: 'all', key: 'a'.repeat(32), scopes: ['read:*'] },
      { name: 'some', key: 's'.repeat(32), scopes: ['read:network'] },
    ];
    const { run } = await listGrid({ gateway: { auth: { mode: 'token', tokens } } });
    const codes = [];
    for (const { key } of tokens)
      codes.push((await run(CACHED, {}, { authorization: `Bearer ${key}` })).codes);
    expect(codes).toEqual([[], ['FORBIDDEN']]);
  });
});

describe('callers who need the same scan at once', () => {
  const slowGrid = () => longGrid({ simulator: { latencyMs: 150 } });
  const pagedCalls = ({ calls }) =>
    calls.filter((call) => call.query.some(([name]) => name === '_paging'));

  it('share it', async () => {
    const { data, simulator } = await slowGrid();
    const answers = await Promise.all([0, 500, 1000].map((offset) => data(table(), { offset })));
    expect(answers.map(({ hosts }) => labelOf(hosts.nodes[0]))).toEqual([
      'h0000',
      'h0500',
      'h1000',
    ]);
    expect(pagedCalls(simulator)).toHaveLength(2);
  });

  it('do not lose it when the one who began it hangs up', async () => {
    const { data, gateway, simulator } = await slowGrid();
    const hangUp = new AbortController();
    const first = Promise.resolve(post(gateway, table(), {}, hangUp.signal)).catch(() => undefined);
    const second = data(table());
    await vi.waitUntil(() => simulator.calls.at(-1).path === 'record:host', {
      interval: 5,
      timeout: 30_000,
    });
    hangUp.abort();
    expect((await second).hosts.totalCount).toBe(1200);
    expect(pagedCalls(simulator)).toHaveLength(2);
    await first;
  });

  it('stop it when the last of them hangs up', async () => {
    const { gateway, simulator, addHost, data } = await slowGrid();
    for (let n = 0; n < 4000; n++) addHost(`more${n}`);
    const hangUp = new AbortController();
    const asked = Promise.resolve(post(gateway, table(), {}, hangUp.signal)).catch(() => undefined);
    await vi.waitUntil(() => pagedCalls(simulator).length > 0, { interval: 5, timeout: 30_000 });
    hangUp.abort();
    await asked;
    // In the time of these calls the scan would have ended.
    for (let n = 0; n < 7; n++) await data('{ zones { nodes { id } } }');
    expect(pagedCalls(simulator).length).toBeLessThan(4);
  });
});

describe('SCAN_MEMORY_MB', () => {
  const sortedBy = (field) =>
    `query @cached(maxAge: 300) { hosts(orderBy: { field: ${field} }, first: 1) { nodes { ttl } } }`;

  it('drops the least used scan to make room', async () => {
    const { run, addHosts } = await listGrid({ gateway: { limits: { scanMemoryMb: 1 } } });
    addHosts(2500);
    const isKept = [];
    for (const field of ['NAME', 'COMMENT', 'NAME', 'IPV4ADDR', 'NAME', 'COMMENT']) {
      isKept.push((await run(sortedBy(field))).calls.length === 1);
    }
    expect(isKept).toEqual([false, false, true, false, true, false]);
  });

  it('refuses a scan that does not fit, and is whole again afterwards', async () => {
    const { run, addHosts } = await listGrid({ gateway: { limits: { scanMemoryMb: 1 } } });
    addHosts(8000);
    const { errors } = await run(sortedBy('NAME'));
    expect(errors).toMatchObject([{ message: expect.stringContaining('SCAN_MEMORY_MB') }]);
    expect((await run('{ hosts { totalCount } }')).data.hosts.totalCount).toBe(8000);
  });
});
