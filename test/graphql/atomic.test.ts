import { describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR, DEFAULT_BEHAVIOUR } from '../../src/simulator/index.js';
import { smallGrid, writesIn } from '../support/seeds.js';

const newSite = (container: string, more = '') => `mutation @atomic {
  net: createNetwork(input: { nextAvailableNetwork: { container: "${container}", prefixLength: 24 } }) {
    network { network networkView }
  }
  free: nextAvailableIp(from: { step: "net" }, count: 50) { reserved }
  pool: createRange(input: {})
    @use(step: "free", take: "ips[0]", into: "input.startAddr")
    @use(step: "free", take: "ips[49]", into: "input.endAddr") {
    range { startAddr endAddr networkView }
  }
  gateway: createHost(input: { name: "gw.example.com", ipv4addrs: [{ nextAvailableIp: { step: "net" } }] }) {
    host { view ipv4addrs { ipv4addr } }
  }
  ${more}
}`;
const codesByStep = (errors) =>
  Object.fromEntries(errors.map((error) => [error.path[0], error.extensions.code]));

describe.each([DEFAULT_BEHAVIOUR, CONTRARY_BEHAVIOUR])(
  'where /request answers $requestStatus',
  (behaviour) => {
    it('takes the next /24, and makes a range and a host in it, in one call', async () => {
      const { run } = await smallGrid({ simulator: { behaviour } });
      const { data, calls } = await run(newSite('10.0.0.0/16'));
      expect(data).toEqual({
        net: { network: { network: '10.0.0.0/24', networkView: 'default' } },
        free: { reserved: false },
        pool: { range: { startAddr: '10.0.0.1', endAddr: '10.0.0.50', networkView: 'default' } },
        gateway: { host: { view: 'default', ipv4addrs: [{ ipv4addr: '10.0.0.51' }] } },
      });
      expect(
        calls.filter((call) => writesIn([call]).length > 0).map((call) => call.body.length),
      ).toEqual([4]);
    });

    it('leaves none of them when a later step fails, and blames that step', async () => {
      const { run, rest, addHost } = await smallGrid({ simulator: { behaviour } });
      addHost('taken', '10.0.1.1');
      const { data, errors } = await run(
        newSite(
          '10.0.0.0/16',
          'last: createHost(input: { name: "taken.example.com", ipv4addrs: [{ ipv4addr: "10.0.1.2" }] }) { id }',
        ),
      );
      expect(Object.values(data)).toEqual(Array(5).fill(null));
      expect(codesByStep(errors)).toEqual({
        net: 'ROLLED_BACK',
        free: 'ROLLED_BACK',
        pool: 'ROLLED_BACK',
        gateway: 'ROLLED_BACK',
        last: 'CONFLICT',
      });
      for (const search of [
        'network?network=10.0.0.0/24',
        'range',
        'record:host?name=gw.example.com',
      ]) {
        expect(await rest('GET', search)).toEqual([]);
      }
    });
  },
);

it('keeps every step in the network view of the first', async () => {
  const { data, seed } = await smallGrid();
  seed('networkcontainer', { network: '172.16.0.0/16', network_view: 'lab' });
  seed('network', { network: '172.16.0.0/24' });
  expect(await data(newSite('172.16.0.0/16'))).toMatchObject({
    net: { network: { network: '172.16.0.0/24', networkView: 'lab' } },
    pool: { range: { networkView: 'lab' } },
    gateway: { host: { view: 'default.lab' } },
  });
});

it('gives every step the cause when it cannot tell which one failed', async () => {
  const { run } = await smallGrid();
  const { errors } = await run(`mutation @atomic {
    a: createARecord(input: { name: "a.example.com", ipv4addr: "10.0.1.1" }) { id }
    b: createARecord(input: { name: "b.example.net", ipv4addr: "10.0.1.2" }) { id }
  }`);
  expect(codesByStep(errors)).toEqual({ a: 'ROLLED_BACK', b: 'ROLLED_BACK' });
  for (const error of errors)
    expect(error.message).toContain('A parent was not found. The view has no zone for that name');
});

it("updates an earlier step's object, and links to it", async () => {
  const { data } = await smallGrid();
  const { pool } = await data(`mutation @atomic {
    server: createDtcServer(input: { name: "s1", host: "10.0.1.5" }) { id }
    updateDtcServer(input: { comment: "second" }) @use(step: "server", take: "id", into: "id") { id }
    pool: createDtcPool(input: { name: "p1", lbPreferredMethod: ROUND_ROBIN, servers: [{ ratio: 1 }] })
      @use(step: "server", take: "id", into: "input.servers[0].server") {
      dtcPool { servers { server { name comment } } }
    }
  }`);
  expect(pool.dtcPool.servers).toEqual([{ server: { name: 's1', comment: 'second' } }]);
});

it('takes its steps through fragments and @skip', async () => {
  const { run } = await smallGrid();
  const { data, calls } = await run(`mutation @atomic { __typename ...Steps }
    fragment Steps on Mutation {
      a: createNetworkView(input: { name: "a" }) { networkView { name } }
      b: createNetworkView(input: { name: "b" }) @skip(if: true) { id }
    }`);
  expect(data).toEqual({ __typename: 'Mutation', a: { networkView: { name: 'a' } } });
  expect(writesIn(calls).map((write) => write.data)).toEqual([{ name: 'a' }]);
});

describe('a comment of ##STATE:x:##', () => {
  it('is stored as typed by a step that uses no result', async () => {
    const { data } = await smallGrid();
    const { more } = await data(
      newSite(
        '10.0.0.0/16',
        'more: createNetworkView(input: { name: "v", comment: "##STATE:x:##" }) { networkView { comment } }',
      ),
    );
    expect(more.networkView.comment).toBe('##STATE:x:##');
  });

  it('is refused by name in a step that does', async () => {
    const { run } = await smallGrid();
    const { errors, calls } = await run(
      newSite(
        '10.0.0.0/16',
        'more: updateNetwork(input: { comment: "##STATE:x:##" }) @use(step: "net", take: "id", into: "id") { id }',
      ),
    );
    expect(errors.at(-1)).toMatchObject({
      path: ['more'],
      message: expect.stringContaining('"##STATE:x:##"'),
    });
    expect(writesIn(calls)).toEqual([]);
  });
});

it.each([
  'gridRestartServices { ok }',
  'createNetworkView(input: { name: "b" }, scheduledAt: "2099-01-01T00:00:00Z") { id }',
  'deleteARecord(id: "record:a/ZG5z", removeAssociatedPtr: true) { id }',
  'deleteHost @use(step: "first", take: "id", into: "id") { id }',
  'deleteNetworkView @use(step: "first", take: "name", into: "id") { id }',
  'deleteNetworkView @use(step: "bad", take: "id", into: "id") { id }',
  'createNetwork(input: {}) @use(step: "first", take: "comment", into: "input.network") { id }',
  'createNetwork(input: {}) @use(step: "first", take: "name", into: "input.disable") { id }',
  'createNetwork(input: { comment: "x" }) @use(step: "first", take: "name", into: "input.comment") { id }',
])('refuses %s before anything is sent', async (step) => {
  const { run } = await smallGrid();
  const { errors, calls } = await run(
    `mutation @atomic { first: createNetworkView(input: { name: "a" }) { id } bad: ${step} }`,
  );
  expect([codesByStep(errors), calls]).toEqual([
    { first: 'ROLLED_BACK', bad: 'BAD_USER_INPUT' },
    [],
  ]);
});

it('does not fall back to single writes where /request is refused', async () => {
  const { run, rest } = await smallGrid({ simulator: { behaviour: { request: 'forbidden' } } });
  const { codes } = await run(`mutation @atomic {
    a: createNetworkView(input: { name: "a" }) { id }
    b: createNetworkView(input: { name: "b" }) { id }
  }`);
  expect(codes).toEqual(['FORBIDDEN', 'FORBIDDEN']);
  expect(await rest('GET', 'networkview')).toHaveLength(2);
});

it.each([
  'deleteNetwork @use(step: "net", take: "id", into: "id") { id }',
  'createARecord(input: { name: "a.example.com", nextAvailableIp: { step: "net" } }) { id }',
])('sends nothing when @atomic is forgotten before %s', async (step) => {
  const { run } = await smallGrid();
  const result = await run(
    `mutation { net: createNetwork(input: { network: "10.0.9.0/24" }) { id } ${step} }`,
  );
  expect(result).toMatchObject({ codes: ['BAD_USER_INPUT', 'BAD_USER_INPUT'], calls: [] });
});

it('says how to reach what an earlier step makes', async () => {
  const { run } = await smallGrid();
  const { errors } = await run(`mutation @atomic {
    createNetwork(input: { network: "10.0.9.0/24" }) { id }
    nextAvailableIp(from: { network: "10.0.9.0/24" }) { ips }
  }`);
  expect(errors[1].message).toContain('name that step with "step" or @use');
});

it('does not blame a step for a value that it passed on', async () => {
  const { run, seed } = await smallGrid();
  seed('zone_auth', { fqdn: '10.0.9.0/24', zone_format: 'IPV4' });
  const { codes } = await run(`mutation @atomic {
    net: createNetwork(input: { network: "10.0.9.0/24" }) { id }
    createZone(input: { zoneFormat: IPV4 }) @use(step: "net", take: "network", into: "input.fqdn") { id }
  }`);
  expect(codes).toEqual(['ROLLED_BACK', 'ROLLED_BACK']);
});
