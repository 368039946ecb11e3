import { afterEach, expect, it } from 'vitest';
import { changesIn, MAIN_TYPES, sharedDemo, testGrid } from './grids.js';

const lines = [];
const logger = { info: (fields) => lines.push(fields), warn() {}, error() {} };
const grid = sharedDemo({ gateway: { logger, objects: `${MAIN_TYPES},grid` } });
const dry = (fields: string, directive = '') =>
  grid.run(`mutation @dryRun ${directive} { ${fields} }`);
const newHost = (name: string, source = 'network: "10.0.1.0/24"') =>
  `createHost(input: { name: "${name}.example.com", ipv4addrs: [{ nextAvailableIp: { ${source} } }] })`;

afterEach(() => {
  expect(changesIn(grid.simulator.calls)).toEqual([]);
  expect(grid.simulator.calls.flatMap((call) => call.query).flat()).not.toContain(
    'restartservices',
  );
});

it('shows changes and what would go, and marks the audit lines', async () => {
  const { data } = await dry(`
    updateNetwork(where: { network: { eq: "10.0.1.0/24" } }, input: { comment: "Lab" }) {
      changes { field before after }
      network { comment networkView }
    }
    deleteZone(where: { fqdn: { eq: "lab.example.com" } }) { deletedId alsoDeletes { type count } }`);
  expect(data).toEqual({
    updateNetwork: {
      changes: [{ field: 'comment', before: 'Oslo, floor 1', after: 'Lab' }],
      network: { comment: 'Lab', networkView: 'default' },
    },
    deleteZone: { deletedId: null, alsoDeletes: [{ type: 'Host', count: 1 }] },
  });
  expect(lines.filter((line) => line.mutation)).toMatchObject([
    { mutation: 'updateNetwork', outcome: 'PLANNED', dryRun: true },
    { mutation: 'deleteZone', outcome: 'PLANNED', dryRun: true },
  ]);
});

it('shows the address that each allocation would get', async () => {
  const shown = '{ id host { id view networkView ipv4addrs { ipv4addr mac bootfile } } }';
  const { data, errors } = await dry(`
    a: ${newHost('a')} ${shown}
    b: ${newHost('b')} { changes { field after } }
    nextAvailableIp(from: { network: "10.0.1.0/24" }, count: 2, reserve: true) { ips reserved reservations { id } }`);
  expect(errors).toEqual([]);
  expect(data.a).toMatchObject({
    id: null,
    host: {
      view: 'default',
      networkView: 'default',
      ipv4addrs: [{ ipv4addr: '10.0.1.1', mac: null }],
    },
  });
  expect(data.b.changes).toContainEqual({ field: 'ipv4addrs', after: [{ ipv4addr: '10.0.1.2' }] });
  expect(data.nextAvailableIp).toEqual({
    ips: ['10.0.1.3', '10.0.1.4'],
    reserved: false,
    reservations: [],
  });
});

it('foresees a transaction whose steps build on one another, as the grid then runs it', async () => {
  const steps = `{
    box: createNetworkContainer(input: { network: "172.20.0.0/16" }) { changes { field after } }
    one: createNetwork(input: { nextAvailableNetwork: { step: "box", prefixLength: 26 } }) { network { network } }
    net: createNetwork(input: { nextAvailableNetwork: { step: "box", prefixLength: 24 } }) { network { network } }
    free: nextAvailableIp(from: { step: "net" }, count: 50) { ips }
    createRange(input: {})
      @use(step: "free", take: "ips[0]", into: "input.startAddr")
      @use(step: "free", take: "ips[49]", into: "input.endAddr") { range { startAddr endAddr } }
    ${newHost('gw', 'step: "net"')} { host { ipv4addrs { ipv4addr } } }
  }`;
  const foreseen = await grid.data(`mutation @atomic @dryRun ${steps}`);
  expect(foreseen.createHost.host.ipv4addrs).toEqual([{ ipv4addr: '172.20.1.51' }]);
  expect(await (await testGrid()).data(`mutation @atomic ${steps}`)).toEqual(foreseen);
});

it('asks once for all addresses of a bulk write', async () => {
  const inputs = Array.from({ length: 15 }, (_, n) => ({
    name: `h${n}.example.com`,
    ipv4addrs: [{ nextAvailableIp: { network: '10.0.2.0/24' } }],
  }));
  const { data, calls } = await grid.run(
    'mutation ($inputs: [CreateHostInput!]!) @dryRun { createHosts(inputs: $inputs) { host { ipv4addrs { ipv4addr } } } }',
    { inputs },
  );
  expect(new Set(data.createHosts.map(({ host }) => host.ipv4addrs[0].ipv4addr)).size).toBe(15);
  expect(calls).toHaveLength(2);
});

it('does not run a function, and runs one that only looks', async () => {
  const { data } = await dry(`
    gridRestartServices { ok }
    networkNextAvailableIp(where: { network: { eq: "10.0.1.0/24" } }) { ok ips }`);
  expect(data).toEqual({
    gridRestartServices: { ok: false },
    networkNextAvailableIp: { ok: true, ips: ['10.0.1.1'] },
  });
});

it.each([
  ['deleteHost(id: "record:host/Z29uZQ")', 'NOT_FOUND'],
  ['deleteNetwork(where: { network: { eq: "10.0.1.0/24" } }, cascade: false)', 'CONFLICT'],
  ['deleteView(where: { name: { eq: "external" } }, expect: { comment: { eq: "x" } })', 'CONFLICT'],
  [
    'createNetwork(input: { nextAvailableNetwork: { container: "10.0.0.0/16", prefixLength: 17, exclude: ["10.0.128.0/17"] } })',
    'EXHAUSTED',
  ],
])('answers %s with %s', async (field, code) => {
  expect((await dry(`${field} { id }`)).codes).toEqual([code]);
});

it('needs the rights of the write', async () => {
  const token = 'a-token-that-may-only-read-0123456789';
  const { run } = await testGrid({
    gateway: {
      auth: { mode: 'token', tokens: [{ name: 'reader', key: token, scopes: ['read:*'] }] },
    },
  });
  const { codes } = await run(
    'mutation @dryRun { createView(input: { name: "v" }) { id } deleteViews(where: { name: { eq: "v" } }, max: 1) { id } createViews(inputs: []) { id } }',
    {},
    { authorization: `Bearer ${token}` },
  );
  expect(codes).toEqual(['FORBIDDEN', 'FORBIDDEN', 'FORBIDDEN']);
});
