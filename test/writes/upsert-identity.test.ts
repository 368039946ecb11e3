import { describe, expect, it } from 'vitest';
import { createGateway } from '../../src/server/create-gateway.js';
import { writesIn } from '../support/seeds.js';
import { MAIN_TYPES, sharedDemo } from './grids.js';

const approved = { name: 'junior', password: 'secret', needsApproval: true };
const grid = sharedDemo({
  simulator: { users: [approved] },
  gateway: { objects: `${MAIN_TYPES},dtc:server,dtc:pool,vlan*` },
});
const mutate = (field: string) => grid.run(`mutation { result: ${field} }`);
const upsert = async (field: string, selection = '') => {
  const { data, errors, calls } = await mutate(`${field} { created ${selection} }`);
  expect(errors).toEqual([]);
  return { ...data.result, writes: writesIn(calls).map((write) => write.data) };
};
const refusal = async (field: string) => {
  const { codes, calls } = await mutate(`${field} { id }`);
  expect(writesIn(calls)).toEqual([]);
  return codes;
};

describe('a view in the input', () => {
  it('makes a second record, and leaves the first in its view', async () => {
    const inView = (view: string) =>
      `upsertCnameRecord(where: { name: { eq: "portal9.example.com" } }, input: { canonical: "lb.example.com", view: "${view}" })`;
    for (const view of ['default', 'external'])
      expect((await upsert(inView(view))).created).toBe(true);
    expect(await upsert(inView('default'))).toEqual({ created: false, writes: [] });
    const records = await grid.rest('GET', 'record:cname?name=portal9.example.com');
    expect(records.map(({ view }) => view).sort()).toEqual(['default', 'external']);
  });

  it('counts when it is the network view of an allocation', async () => {
    const from = (view: string) =>
      `upsertFixedAddress(where: { comment: { eq: "scope" } }, input: { matchClient: RESERVED, nextAvailableIp: { network: "192.168.10.0/24", networkView: "${view}" } })`;
    const results = [];
    for (const view of ['default', 'lab', 'lab']) results.push((await upsert(from(view))).created);
    expect(results).toEqual([true, true, false]);
  });

  it('counts for a record, which has no network view of its own', async () => {
    grid.simulator.seed('record:a', { name: 'x.lab.example.com', ipv4addr: '10.0.1.3' });
    const field =
      'upsertARecord(where: { name: { eq: "x.lab.example.com" } }, input: { nextAvailableIp: { network: "192.168.10.0/24", networkView: "lab" } })';
    expect((await upsert(field, 'aRecord { view }')).aRecord.view).toBe('default.lab');
    expect((await upsert(field)).writes).toEqual([]);
  });

  it('may be one that an earlier step makes', async () => {
    const query = `mutation @atomic {
      view: upsertView(where: { name: { eq: "guests" } }, input: { comment: "x" }) { created }
      plain: upsertZone(where: { fqdn: { eq: "example.org" } }, input: { view: "guests" }) { created }
      used: upsertZone(where: { fqdn: { eq: "dev.example.com" } }, input: {}) @use(step: "view", take: "name", into: "input.view") { created }
    }`;
    expect(Object.values(await grid.data(query))).toEqual(Array(3).fill({ created: true }));
    expect(writesIn((await grid.run(query)).calls)).toEqual([]);
    expect(await grid.rest('GET', 'zone_auth?fqdn=dev.example.com')).toHaveLength(2);
  });

  it('tells two upserts of one transaction apart, unless it is the default', async () => {
    const step = (view: string) =>
      `upsertTxtRecord(where: { name: { eq: "t.example.com" } }, input: { text: "a", ${view} }) { id }`;
    const run = (a: string, b: string) =>
      grid.run(`mutation @atomic { a: ${step(a)} b: ${step(b)} }`);
    expect((await run('', 'view: "default"')).codes).toEqual(['ROLLED_BACK', 'BAD_USER_INPUT']);
    expect((await run('view: "external"', 'view: "default"')).codes).toEqual([]);
  });
});

it('does not renumber a network', async () => {
  const farm = (input: string) =>
    `upsertNetwork(where: { comment: { eq: "farm" } }, input: { ${input} })`;
  const next = (more: string) =>
    farm(`nextAvailableNetwork: { container: "10.0.0.0/16", ${more} }`);
  const { network } = await upsert(next('prefixLength: 24'), 'network { network }');
  for (const other of [
    next('prefixLength: 26'),
    next(`prefixLength: 24, exclude: ["${network.network}"]`),
    farm('network: "10.9.0.0/24"'),
    farm('ipv4addr: "10.9.0.0", netmask: 24'),
    farm('netmask: 25'),
  ]) {
    expect(await refusal(other)).toEqual(['CONFLICT']);
  }
  expect((await upsert(next('prefixLength: 24'))).writes).toEqual([]);
  expect((await upsert(farm('netmask: 24'))).writes).toEqual([]);
});

describe('a holder in the input', () => {
  const vlanView = async (name: string) => {
    const input = `{ name: "${name}", startVlanId: 1, endVlanId: 99 }`;
    return (await mutate(`createVlanView(input: ${input}) { id }`)).data.result.id;
  };

  it.each([
    ['Vlan', 'parent', 'vlanId: 10'],
    ['VlanRange', 'vlanView', 'startVlanId: 20, endVlanId: 29'],
  ])('makes a second %s, and leaves the first with its %s', async (type, field, rest) => {
    const holders = [await vlanView(`${type} 1`), await vlanView(`${type} 2`)];
    const under = (id: string) =>
      `where: { name: { eq: "voice" } }, input: { ${field}: "${id}", ${rest} }`;
    for (const id of holders)
      expect((await upsert(`upsert${type}(${under(id)})`)).created).toBe(true);
    const items = holders.map((id) => `{ ${under(id)} }`).join();
    const repeat = await mutate(`upsert${type}s(items: [${items}]) { created }`);
    expect(repeat.data.result).toEqual([{ created: false }, { created: false }]);
    expect(writesIn(repeat.calls)).toEqual([]);
  });

  it('may come from an earlier step', async () => {
    const site = (name: string) =>
      grid.run(`mutation @atomic {
        view: upsertVlanView(where: { name: { eq: "${name}" } }, input: { startVlanId: 1, endVlanId: 9 }) { id }
        vlan: upsertVlan(where: { name: { eq: "data" } }, input: { vlanId: 5 })
          @use(step: "view", take: "id", into: "input.parent") { created }
      }`);
    for (const name of ['east', 'west']) expect((await site(name)).data.vlan.created).toBe(true);
    const repeat = await site('east');
    expect(repeat.data.vlan.created).toBe(false);
    expect(writesIn(repeat.calls)).toEqual([]);
  });
});

describe('a host outside DNS', () => {
  it.each([
    ['a', '{ ipv4addr: "192.168.10.77" }'],
    ['b', '{ nextAvailableIp: { network: "192.168.10.0/24" } }'],
  ])('lands in the network view of its view, as %s with %s', async (name, address) => {
    const { data } = await mutate(
      `createHost(input: { name: "${name}", configureForDns: false, view: "default.lab", ipv4addrs: [${address}] }) { host { networkView } }`,
    );
    expect(data.result.host.networkView).toBe('lab');
  });

  it.each([
    ['view: "nowhere"', 'NOT_FOUND'],
    ['view: "default.lab", networkView: "default"', 'BAD_USER_INPUT'],
  ])('is refused with %s', async (place, code) => {
    const input = `name: "c", configureForDns: false, ${place}, ipv4addrs: [{ ipv4addr: "10.0.1.4" }]`;
    expect(await refusal(`createHost(input: { ${input} })`)).toEqual([code]);
  });

  it('is found again by that view, also to enter and leave DNS', async () => {
    const host = (view: string, isInDns: boolean) =>
      upsert(
        `upsertHost(where: { name: { eq: "p9.example.com" }, view: { eq: "${view}" } }, input: { configureForDns: ${isInDns}, ipv4addrs: [{ ipv4addr: "192.168.10.99" }] })`,
        'host { view networkView }',
      );
    expect((await host('default', false)).created).toBe(true);
    expect(await host('default', false)).toMatchObject({ created: false, writes: [] });
    expect(await host('default.lab', false)).toMatchObject({
      created: true,
      host: { networkView: 'lab' },
    });
    expect(await host('default', true)).toMatchObject({
      created: false,
      host: { view: 'default' },
    });
    expect(await host('default', false)).toMatchObject({ created: false, host: { view: ' ' } });
  });
});

describe('null', () => {
  it("clears a member of a host's address, once", async () => {
    const withMac = (mac: string) =>
      upsert(
        `upsertHost(where: { name: { eq: "m.example.com" } }, input: { ipv4addrs: [{ ipv4addr: "10.0.1.97", mac: ${mac} }, { ipv4addr: "10.0.1.98", mac: null }] })`,
        'host { ipv4addrs { mac } }',
      );
    await withMac('"00:00:5e:00:53:07"');
    expect(await withMac('null')).toMatchObject({
      host: { ipv4addrs: [{ mac: null }, { mac: null }] },
      writes: [{ ipv4addr: '10.0.1.97', mac: '', configure_for_dhcp: false }],
    });
    expect((await withMac('null')).writes).toEqual([]);
  });

  it('clears a member of a struct', async () => {
    const range = (comment: string) =>
      upsert(
        `upsertRange(where: { startAddr: { eq: "10.0.1.120" } }, input: { endAddr: "10.0.1.130", exclude: [{ startAddress: "10.0.1.121", endAddress: "10.0.1.122", comment: ${comment} }] })`,
        'range { exclude { comment } }',
      );
    await range('"old"');
    expect((await range('null')).range.exclude).toEqual([{ comment: null }]);
    expect((await range('null')).writes).toEqual([]);
  });

  it('leaves out the address that a PTR record does not have', async () => {
    const { calls, errors } = await mutate(
      'updatePtrRecord(where: { ipv4addr: { eq: "10.0.1.81" } }, input: { ipv4addr: "10.0.1.82", ipv6addr: null, name: null }) { id }',
    );
    expect([errors, writesIn(calls)[0].data]).toEqual([[], { ipv4addr: '10.0.1.82' }]);
  });

  it('is refused for the address that an A record cannot do without', async () => {
    expect(
      await refusal(
        'updateARecord(where: { ipv4addr: { eq: "10.0.1.81" } }, input: { ipv4addr: null })',
      ),
    ).toEqual(['BAD_USER_INPUT']);
  });
});

it('keeps each address of a host with the MAC that it has', async () => {
  const host = (macs: number[]) =>
    upsert(
      `upsertHost(where: { name: { eq: "two.example.com" } }, input: { ipv4addrs: [${macs.map((n) => `{ mac: "00:00:5e:00:54:0${n}", nextAvailableIp: { network: "10.0.3.0/24" } }`)}] })`,
    );
  await host([1, 2]);
  expect((await host([2, 1])).writes).toEqual([]);
});

it('writes for what does differ: the order of an access list, an option that is off', async () => {
  const zone = (entries: string[]) =>
    upsert(
      `upsertZone(where: { fqdn: { eq: "acl.example" } }, input: { allowQuery: [${entries.map((it) => `{ address: "${it}" }`)}] })`,
    );
  await zone(['10.0.0.0/8', 'Any']);
  expect((await zone(['Any', '10.0.0.0/8'])).writes).toHaveLength(1);

  const network = (option: string) =>
    upsert(
      `upsertNetwork(where: { network: { eq: "10.8.0.0/24" } }, input: { options: [${option}] })`,
    );
  await network('');
  expect((await network('{ name: "dhcp-lease-time", value: "43200" }')).writes).toHaveLength(1);
  expect((await network('')).writes).toHaveLength(1);
});

it('compares a value that comes from an unchanged earlier step', async () => {
  const query = `mutation @atomic {
    server: upsertDtcServer(where: { name: { eq: "s9" } }, input: { host: "10.0.1.5" }) { id }
    upsertDtcPool(where: { name: { eq: "p9" } }, input: { lbPreferredMethod: ROUND_ROBIN, servers: [{ ratio: 1 }] })
      @use(step: "server", take: "id", into: "input.servers[0].server") { id }
  }`;
  await grid.data(query);
  expect(writesIn((await grid.run(query)).calls)).toEqual([]);
});

describe('after an earlier step on the same object', () => {
  const where = 'where: { name: { eq: "app-0006.example.com" } }';
  const after = (step: string) =>
    grid.run(
      `mutation @atomic { ${step} { id } upsertHost(${where}, input: { comment: "" }) { id } }`,
    );

  it.each([
    `updateHost(${where}, input: { comment: "x" })`,
    `updateHost(${where}, input: { name: "moved.example.com" })`,
    `deleteHost(${where})`,
  ])('is refused, as its comparison would not hold after %s', async (step) => {
    const { codes, calls } = await after(step);
    expect(codes).toEqual(['ROLLED_BACK', 'BAD_USER_INPUT']);
    expect(writesIn(calls)).toEqual([]);
  });

  it('runs when that step changes another field', async () => {
    const { codes, calls } = await after(`updateHost(${where}, input: { disable: true })`);
    expect(codes).toEqual([]);
    expect(writesIn(calls).map((write) => write.data)).toEqual([{ disable: true }]);
  });
});

it('refuses and, or and not in its where', async () => {
  const field =
    'upsertView(where: { or: [{ name: { eq: "a" } }, { name: { eq: "b" } }] }, input: {})';
  expect(await refusal(field)).toEqual(['BAD_USER_INPUT']);
});

describe('as a task', () => {
  const later = (address: string, deferral: string) =>
    `upsertHost(where: { name: { eq: "later.example.com" } }, input: { ipv4addrs: [${address}] }, ${deferral})`;
  const next = '{ nextAvailableIp: { network: "10.0.2.0/24" } }';

  it('cannot be scheduled if it allocates', async () => {
    const at = 'scheduledAt: "2099-01-01T00:00:00Z"';
    expect(await refusal(later(next, at))).toEqual(['BAD_USER_INPUT']);
    const { data } = await mutate(`${later('{ ipv4addr: "10.0.2.7" }', at)} { task { id } }`);
    expect(data.result.task.id).toMatch(/^scheduledtask/);
  });

  it('does not wait for approval twice', async () => {
    const junior = await createGateway({
      wapi: { url: grid.simulator.url, username: approved.name, password: approved.password },
      objects: 'record:host,network',
      auth: { mode: 'none' },
      logLevel: 'silent',
    });
    const query = `mutation { ${later(next, 'approval: { ticket: "T-1" }')} { id } }`;
    const results = [await junior.execute({ query }), await junior.execute({ query })];
    await junior.close();
    expect(results.map(({ errors }) => errors?.[0].extensions.code)).toEqual([
      undefined,
      'CONFLICT',
    ]);
  });
});
