import { expect, it } from 'vitest';
import { createGateway } from '../../src/server/create-gateway.js';
import { smallGrid, writesIn } from '../support/seeds.js';

const UPSERT = `mutation ($input: CreateHostInput!, $where: HostWhere = { name: { eq: "a.example.com" } }) {
  upsertHost(where: $where, input: $input) {
    id created host { comment ipv4addrs { ipv4addr mac } extattrs { name value } }
  }
}`;
const input = {
  ttl: 60,
  extattrs: [{ name: 'Team', value: 'web' }],
  ipv4addrs: [
    { nextAvailableIp: { network: '10.0.1.0/24' }, mac: '00-00-5E-00-53-01', bootfile: 'boot' },
  ],
};

it('creates once, and writes nothing when repeated', async () => {
  const { run } = await smallGrid();
  const first = await run(UPSERT, { input });
  const second = await run(UPSERT, { input });
  expect(first.data.upsertHost).toMatchObject({
    created: true,
    host: { ipv4addrs: [{ ipv4addr: '10.0.1.1' }] },
  });
  expect(second.data.upsertHost).toEqual({ ...first.data.upsertHost, created: false });
  expect(writesIn(second.calls)).toEqual([]);
});

it('leaves one host with one address after ten at once', async () => {
  const { data, rest } = await smallGrid({ simulator: { latencyMs: 2 } });
  const answers = await Promise.all(Array.from({ length: 10 }, () => data(UPSERT, { input })));
  expect(answers.filter(({ upsertHost }) => upsertHost.created)).toHaveLength(1);
  for (const { upsertHost } of answers) expect(upsertHost.host).toEqual(answers[0].upsertHost.host);
  expect(await rest('GET', 'record:host')).toMatchObject([
    { ipv4addrs: [{ ipv4addr: '10.0.1.1' }] },
  ]);
});

it('returns the host when a gateway that shares no lock makes it first', async () => {
  const { data, simulator } = await smallGrid({ simulator: { latencyMs: 10 } });
  const other = await createGateway({
    wapi: { url: simulator.url, username: 'admin', password: 'infoblox' },
    objects: 'record:host,network',
    auth: { mode: 'none' },
    logLevel: 'silent',
  });
  const body = JSON.stringify({ query: UPSERT, variables: { input } });
  const [ours, response] = await Promise.all([
    data(UPSERT, { input }),
    other.fetch('http://localhost/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    }),
  ]);
  const theirs = (await response.json()).data;
  await other.close();
  expect(theirs.upsertHost).toEqual({ ...ours.upsertHost, created: !ours.upsertHost.created });
});

it('changes what differs, and keeps other attributes and the details of its address', async () => {
  const { run, addHost } = await smallGrid();
  addHost('a', '', {
    ipv4addrs: [{ ipv4addr: '10.0.1.77', mac: '00:00:5e:00:53:02' }],
    extattrs: { Floor: { value: 1 } },
  });
  const { data } = await run(UPSERT, {
    input: {
      comment: 'new',
      extattrs: input.extattrs,
      ipv4addrs: [{ nextAvailableIp: { network: '10.0.1.0/24' } }],
    },
  });
  expect(data.upsertHost.host).toEqual({
    comment: 'new',
    ipv4addrs: [{ ipv4addr: '10.0.1.77', mac: '00:00:5e:00:53:02' }],
    extattrs: expect.arrayContaining([
      { name: 'Floor', value: 1 },
      { name: 'Team', value: 'web' },
    ]),
  });
});

it('moves a host whose address is not from the source', async () => {
  const { data, addHost } = await smallGrid();
  addHost('a', '192.168.0.1');
  expect((await data(UPSERT, { input })).upsertHost.host.ipv4addrs).toMatchObject([
    { ipv4addr: '10.0.1.1' },
  ]);
});

it('finds a network again by the attribute in its where', async () => {
  const { data } = await smallGrid();
  const query = `mutation {
    upsertNetwork(
      where: { extattrs: [{ name: "Team", eq: "web" }] }
      input: { nextAvailableNetwork: { container: "10.0.0.0/16", prefixLength: 24 } }
    ) { created network { network } }
  }`;
  const network = { network: '10.0.0.0/24' };
  expect([(await data(query)).upsertNetwork, (await data(query)).upsertNetwork]).toEqual([
    { created: true, network },
    { created: false, network },
  ]);
});

it('can be repeated as a step of a transaction', async () => {
  const { data } = await smallGrid();
  const query = `mutation @atomic {
    net: upsertNetwork(where: { network: { eq: "10.0.5.0/24" } }, input: { comment: "x" }) { id }
    upsertHost(where: { name: { eq: "a.example.com" } }, input: { ipv4addrs: [{ nextAvailableIp: { step: "net" } }] }) {
      host { ipv4addrs { ipv4addr } }
    }
  }`;
  const first = await data(query);
  expect(first.upsertHost.host.ipv4addrs).toEqual([{ ipv4addr: '10.0.5.1' }]);
  expect(await data(query)).toEqual(first);
});

it.each([
  [{ where: {}, input }, 'BAD_USER_INPUT'],
  [{ where: { name: { startsWith: 'a' } }, input }, 'BAD_USER_INPUT'],
  [
    { where: { name: { eq: 'a.example.com' }, zone: { eq: 'example.com' } }, input },
    'BAD_USER_INPUT',
  ],
  [{ input: { name: 'b.example.com' } }, 'BAD_USER_INPUT'],
  [{ input: { networkView: 'lab' } }, 'CONFLICT'],
])('refuses %j', async (variables, code) => {
  const { run, addHost } = await smallGrid();
  addHost('a', '10.0.1.1');
  const { codes, calls } = await run(UPSERT, variables);
  expect([codes, writesIn(calls)]).toEqual([[code], []]);
});

it('keeps what the input does not say of the addresses that stay', async () => {
  const { data, rest, addHost } = await smallGrid();
  const ipv4addrs = [1, 2, 3].map((n) => ({
    ipv4addr: `10.0.1.${n}`,
    mac: `00:00:5e:00:53:0${n}`,
  }));
  addHost('a', '', { ipv4addrs });
  const wanted = [
    { ipv4addr: '10.0.1.1' },
    { ipv4addr: '10.0.1.2', bootfile: 'boot' },
    { ipv4addr: '10.0.1.4' },
  ];
  const { upsertHost } = await data(UPSERT, { input: { ipv4addrs: wanted } });
  expect(upsertHost.host.ipv4addrs).toEqual([
    ...ipv4addrs.slice(0, 2),
    { ipv4addr: '10.0.1.4', mac: null },
  ]);
  expect(
    await rest('GET', 'record:host_ipv4addr?ipv4addr=10.0.1.2&_return_fields=bootfile'),
  ).toMatchObject([{ bootfile: 'boot' }]);
});

it('refuses two upserts of one object in a transaction', async () => {
  const { run } = await smallGrid();
  const step =
    'upsertARecord(where: { name: { eq: "a.example.com" } }, input: { nextAvailableIp: { network: "10.0.1.0/24" } }) { id }';
  expect(await run(`mutation @atomic { a: ${step} b: ${step} }`)).toMatchObject({
    codes: ['ROLLED_BACK', 'BAD_USER_INPUT'],
    calls: [],
  });
});
