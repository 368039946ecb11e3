import { describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR } from '../../src/simulator/index.js';
import { smallGrid, writesIn } from '../support/seeds.js';

const CREATE_HOST = `mutation ($name: String = "a.example.com", $view: String, $from: NextAvailableIpInput) {
  createHost(input: { name: $name, view: $view, ipv4addrs: [{ nextAvailableIp: $from }] }) {
    host { view networkView ipv4addrs { ipv4addr } }
  }
}`;
const addressOf = (data) => data.createHost.host.ipv4addrs[0].ipv4addr;

it('gives 50 simultaneous hosts 50 addresses, even on a grid that races', async () => {
  const { data } = await smallGrid({ simulator: { behaviour: CONTRARY_BEHAVIOUR, latencyMs: 2 } });
  const answers = await Promise.all(
    Array.from({ length: 50 }, (_, n) =>
      data(CREATE_HOST, { name: `h${n}.example.com`, from: { network: '10.0.1.0/24' } }),
    ),
  );
  expect(new Set(answers.map(addressOf)).size).toBe(50);
});

it('allocates inside the write', async () => {
  const { run } = await smallGrid();
  const { data, calls } = await run(CREATE_HOST, {
    from: { network: '10.0.1.0/24', exclude: ['10.0.1.1'] },
  });
  expect(addressOf(data)).toBe('10.0.1.2');
  expect(calls).toHaveLength(2);
  expect(writesIn(calls)).toMatchObject([
    {
      data: {
        ipv4addrs: [
          {
            ipv4addr: {
              _object_function: 'next_available_ip',
              _parameters: { exclude: ['10.0.1.1'] },
            },
          },
        ],
      },
    },
  ]);
});

it('answers EXHAUSTED for a full network', async () => {
  const { run, seed, addHost } = await smallGrid();
  seed('network', { network: '10.0.2.0/30' });
  addHost('x', '10.0.2.1');
  addHost('y', '10.0.2.2');
  expect((await run(CREATE_HOST, { from: { network: '10.0.2.0/30' } })).codes).toEqual([
    'EXHAUSTED',
  ]);
});

it('takes a range, an id or attributes as the source', async () => {
  const { data, seed } = await smallGrid();
  seed('range', { start_addr: '10.0.1.100', end_addr: '10.0.1.110' });
  const id = seed('network', { network: '10.0.2.0/24' });
  seed('network', { network: '10.0.3.0/24', extattrs: { Team: { value: 'web' } } });
  const sources = [
    { range: '10.0.1.100 - 10.0.1.110' },
    { id },
    { extattrs: [{ name: 'Team', eq: 'web' }] },
  ];
  const answers = await Promise.all(
    sources.map((from, n) => data(CREATE_HOST, { name: `h${n}.example.com`, from })),
  );
  expect(answers.map(addressOf)).toEqual(['10.0.1.100', '10.0.2.1', '10.0.3.1']);
});

describe('with the same CIDR in two network views', () => {
  const network = '192.168.0.0/24';

  it.each([
    [{ from: { network, networkView: 'lab' } }],
    [{ from: { network }, view: 'default.lab' }],
  ])('%j lands in the lab', async (variables) => {
    const { data, addHost } = await smallGrid();
    addHost('taken', '192.168.0.1');
    expect((await data(CREATE_HOST, variables)).createHost.host).toEqual({
      view: 'default.lab',
      networkView: 'lab',
      ipv4addrs: [{ ipv4addr: '192.168.0.1' }],
    });
  });

  it('puts an A record and a fixed address in the view of their source', async () => {
    const { data } = await smallGrid();
    const from = `nextAvailableIp: { network: "${network}", networkView: "lab" }`;
    expect(
      await data(`mutation {
        createARecord(input: { name: "a.example.com", ${from} }) { aRecord { view ipv4addr } }
        createFixedAddress(input: { mac: "00:00:5e:00:53:01", ${from} }) { fixedAddress { networkView ipv4addr } }
      }`),
    ).toEqual({
      createARecord: { aRecord: { view: 'default.lab', ipv4addr: '192.168.0.1' } },
      createFixedAddress: { fixedAddress: { networkView: 'lab', ipv4addr: '192.168.0.2' } },
    });
  });

  it('asks a user who cannot see DNS views to name one for an A record in the lab', async () => {
    const user = { name: 'ops', password: 'secret', deniedTypes: ['view'] };
    const { run } = await smallGrid({
      simulator: { users: [user] },
      gateway: { auth: { mode: 'grid' } },
    });
    const create = (networkView: string) =>
      run(
        `mutation { createARecord(input: { name: "a.example.com", nextAvailableIp: { network: "${network}", networkView: "${networkView}" } }) { id } }`,
        {},
        { authorization: `Basic ${btoa('ops:secret')}` },
      );
    expect((await create('lab')).errors[0].message).toContain('name one with "view"');
    expect((await create('default')).errors).toEqual([]);
  });

  it("adds an address from the host's own network view", async () => {
    const { data, addHost } = await smallGrid();
    const id = addHost('a', '192.168.0.1', { view: 'default.lab' });
    const { updateHost } = await data(`mutation {
      updateHost(id: "${id}", input: { addIpv4addrs: [{ nextAvailableIp: { network: "${network}" } }] }) { host { ipv4addrs { ipv4addr } } }
    }`);
    expect(updateHost.host.ipv4addrs).toEqual([
      { ipv4addr: '192.168.0.1' },
      { ipv4addr: '192.168.0.2' },
    ]);
  });

  it.each([
    [{ from: { network } }, 'AMBIGUOUS'],
    [{ from: { network, networkView: 'lab' }, view: 'default' }, 'BAD_USER_INPUT'],
    [{ from: { network: '10.0.1.0/24' }, view: 'default.lab' }, 'NOT_FOUND'],
    [{ from: {} }, 'BAD_USER_INPUT'],
    [{ from: { network, range: '10.0.1.1-10.0.1.2' } }, 'BAD_USER_INPUT'],
    [{ from: { id: 'record:a/ZG5z' } }, 'BAD_USER_INPUT'],
    [{ from: { step: 'net' } }, 'BAD_USER_INPUT'],
  ])('%j is %s, and writes nothing', async (variables, code) => {
    const { run } = await smallGrid();
    const { codes, calls } = await run(CREATE_HOST, variables);
    expect([codes, writesIn(calls)]).toEqual([[code], []]);
  });
});

it('allocates IPv6 networks and addresses, and refuses the wrong family', async () => {
  const { data, run, seed } = await smallGrid();
  seed('ipv6networkcontainer', { network: '2001:db8::/32' });
  expect(
    await data(`mutation {
      createIpv6Network(input: { nextAvailableNetwork: { container: "2001:db8::/32", prefixLength: 64 } }) { ipv6Network { network } }
      createAaaaRecord(input: { name: "a.example.com", nextAvailableIp: { network: "2001:db8::/64" } }) { aaaaRecord { ipv6addr } }
      nextAvailableIp(from: { network: "2001:db8::/64" }, reserve: true) { ips reservations { __typename } }
    }`),
  ).toEqual({
    createIpv6Network: { ipv6Network: { network: '2001:db8::/64' } },
    createAaaaRecord: { aaaaRecord: { ipv6addr: '2001:db8::1' } },
    nextAvailableIp: { ips: ['2001:db8::2'], reservations: [{ __typename: 'Ipv6FixedAddress' }] },
  });
  expect((await run(CREATE_HOST, { from: { network: '2001:db8::/64' } })).codes).toEqual([
    'BAD_USER_INPUT',
  ]);
});

describe('the nextAvailableIp mutation', () => {
  const next = (args: string) =>
    `mutation { nextAvailableIp(from: { network: "10.0.1.0/24" }, ${args}) { ips reserved networkView } }`;

  it('only looks, and says so', async () => {
    const { data } = await smallGrid();
    const query = next('count: 2, exclude: ["10.0.1.1"]');
    const expected = {
      nextAvailableIp: { ips: ['10.0.1.2', '10.0.1.3'], reserved: false, networkView: 'default' },
    };
    expect([await data(query), await data(query)]).toEqual([expected, expected]);
  });

  it('reserves in one transaction', async () => {
    const { run, rest } = await smallGrid();
    const { data, calls } = await run(next('count: 2, reserve: true, comment: "held"'));
    expect(data.nextAvailableIp).toMatchObject({ ips: ['10.0.1.1', '10.0.1.2'], reserved: true });
    expect(calls.map((call) => call.path)).toEqual(['network', 'request']);
    expect(await rest('GET', 'fixedaddress?comment=held')).toHaveLength(2);
  });

  it('reserves none when there are too few', async () => {
    const { run, rest } = await smallGrid();
    expect((await run(next('count: 255, reserve: true'))).codes).toEqual(['EXHAUSTED']);
    expect(await rest('GET', 'fixedaddress')).toEqual([]);
  });
});

it('looks for and reserves networks', async () => {
  const { data } = await smallGrid();
  const next = (reserve: boolean) =>
    `nextAvailableNetwork(from: { container: "10.0.0.0/16" }, prefixLength: 24, count: 2, reserve: ${reserve}) { networks }`;
  expect(await data(`mutation { a: ${next(false)} b: ${next(true)} c: ${next(false)} }`)).toEqual({
    a: { networks: ['10.0.0.0/24', '10.0.2.0/24'] },
    b: { networks: ['10.0.0.0/24', '10.0.2.0/24'] },
    c: { networks: ['10.0.3.0/24', '10.0.4.0/24'] },
  });
});
