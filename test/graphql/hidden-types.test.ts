import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { gatewayForTest, startTestGateway, type TestGateway } from '../support/gateway.js';
import { writesIn } from '../support/seeds.js';

const KEY = 'a-key-for-tests-only';
const VISIBLE = '*,!record:host,!networkcontainer,!dtc:server';
const headers = { authorization: `Bearer ${KEY}` };
const token = (scopes: string[]) => ({
  mode: 'token' as const,
  tokens: [{ name: 'portal', key: KEY, scopes }],
});

describe.each([
  ['a scope', { auth: token([`write:${VISIBLE}`, 'write:files']) }, 'FORBIDDEN'],
  // What WAPI_OBJECTS hides is not in the schema, so naming it fails validation.
  ['WAPI_OBJECTS', { objects: VISIBLE }, 'BAD_USER_INPUT'],
])('hosts, containers and DTC servers hidden by %s', (_name, gateway, codeWhenNamed) => {
  let grid: TestGateway;
  const ids = {};

  beforeAll(async () => {
    grid = await startTestGateway({ simulator: { empty: true }, gateway });
    const { seed } = grid.simulator;
    seed('extensibleattributedef', { name: 'Place', type: 'STRING', flags: 'I' });
    seed('zone_auth', { fqdn: 'example.com' });
    ids.container = seed('networkcontainer', {
      network: '10.0.0.0/16',
      extattrs: { Place: { value: 'Oslo' } },
    });
    seed('network', {
      network: '10.0.1.0/24',
      extattrs: { Place: { inheritance_operation: 'INHERIT' } },
    });
    ids.host = seed('record:host', {
      name: 'secret.example.com',
      ipv4addrs: [{ ipv4addr: '10.0.1.1' }],
    });
    ids.address = (await grid.rest('GET', ids.host)).ipv4addrs[0]._ref;
    ids.server = seed('dtc:server', { name: 'secret', host: '10.0.1.9' });
    seed('dtc:pool', {
      name: 'pool',
      lb_preferred_method: 'ROUND_ROBIN',
      servers: [{ server: ids.server, ratio: 1 }],
    });
  });
  afterAll(() => grid.close());

  async function expectRefused(query: string, code: string) {
    const { data, codes, calls } = await grid.run(
      query.replace(/\$(\w+)/g, (_, name) => `"${ids[name]}"`),
      {},
      headers,
    );
    expect(new Set(codes)).toEqual(new Set([code]));
    expect(JSON.stringify(data ?? {})).not.toMatch(
      /secret|record:host|networkcontainer|dtc:server/,
    );
    expect(writesIn(calls)).toEqual([]);
  }

  it.each([
    '{ hosts { nodes { name } } }',
    '{ hosts { totalCount } }',
    '{ host(name: "secret.example.com") { name } }',
    '{ hostIpv4Addresses { nodes { host } } }',
    '{ zone(fqdn: "example.com") { hosts { nodes { name } } } }',
    '{ network(network: "10.0.1.0/24") { parentContainer { ref } } }',
    'mutation { deleteHost(id: $host) { id } }',
    'mutation { updateHostIpv4Address(id: $address, input: { bootfile: "x" }) { id } }',
    'mutation { upsertHost(where: { name: { eq: "secret.example.com" } }, input: {}) { id } }',
    'mutation { networkContainerNextAvailableNetwork(id: $container, input: { cidr: 24 }) { ok } }',
  ])('are refused in %s', (query) => expectRefused(query, codeWhenNamed));

  it.each([
    '{ node(id: $host) { ref } }',
    '{ nodes(ids: [$host, $address]) { ref } }',
    '{ ipv4Address(ipAddress: "10.0.1.1") { objects { ref } } }',
    '{ dtcPool(name: "pool") { servers { server { ref } } } }',
    '{ network(network: "10.0.1.0/24") { extattrs { inheritedFrom { ref } } } }',
    'mutation { deleteIpv4Address(where: { ipAddress: { eq: "10.0.1.1" } }) { id } }',
    'mutation { createNetwork(input: { nextAvailableNetwork: { container: "10.0.0.0/16", prefixLength: 24 } }) { id } }',
    'mutation { nextAvailableNetwork(from: { id: $container }, prefixLength: 24) { networks } }',
    'mutation { createDtcPool(input: { name: "p", servers: [{ server: $server, ratio: 1 }] }) { id } }',
    'mutation { fileOpCsvExport(input: { object: "record:host" }) { token } }',
    'mutation { fileOpRead(input: { object: "allrecords" }) { ok } }',
    'mutation { fileOpGetGridData(input: { type: BACKUP }) { token } }',
    'mutation { fileOpCsvImport(input: { token: "x" }) { ok } }',
  ])('are forbidden in %s', (query) => expectRefused(query, 'FORBIDDEN'));

  it.each([
    'search(where: { address: { eq: "10.0.1.1" } })',
    'zoneRecords(where: { zone: { eq: "example.com" } })',
  ])('are left out of %s, and of its count', async (field) => {
    const { list } = await grid.data(
      `{ list: ${field} { totalCount nodes { ref } } }`,
      {},
      headers,
    );
    expect(list.totalCount).toBe(list.nodes.length);
    expect(JSON.stringify(list)).not.toMatch(/secret|networkcontainer/);
  });

  it("cannot be reached by putting their page id in another list's cursor", async () => {
    const lasting = await gatewayForTest({
      simulator: { behaviour: { pageIdBoundToSession: false } },
      gateway,
    });
    for (const n of [1, 2, 3])
      lasting.simulator.seed('record:a', { name: `a${n}.example.com`, ipv4addr: '10.0.1.50' });
    const query =
      'query ($after: String) { aRecords(first: 1, after: $after) { nodes { name } pageInfo { endCursor } } }';
    const next = async (after) =>
      (await lasting.data(query, { after }, headers)).aRecords.pageInfo.endCursor;
    const [list, position] = JSON.parse(
      Buffer.from(await next(await next(null)), 'base64url').toString(),
    );
    const hostPage = await lasting.rest(
      'GET',
      'record:host?_paging=1&_return_as_object=1&_max_results=1',
    );
    position.page.id = hostPage.next_page_id;
    const after = Buffer.from(JSON.stringify([list, position])).toString('base64url');
    const { data, codes } = await lasting.run(query, { after }, headers);
    expect([data, codes]).toEqual([{ aRecords: null }, ['BAD_USER_INPUT']]);
  });
});

it('a read scope allows looking for an address, but not reserving it', async () => {
  const grid = await gatewayForTest({ gateway: { auth: token(['read:*']) } });
  const next = (reserve: boolean) =>
    grid.run(
      `mutation { nextAvailableIp(from: { network: "10.0.1.0/24" }, reserve: ${reserve}) { ips } }`,
      {},
      headers,
    );
  const codes = [(await next(false)).codes, (await next(true)).codes];
  expect(codes).toEqual([[], ['FORBIDDEN']]);
});

it("needs the right to PTR records to delete an A record's with it", async () => {
  const grid = await gatewayForTest({ gateway: { auth: token(['write:record:a']) } });
  const query = `mutation {
    deleteARecord(where: { name: { eq: "mail.example.com" }, view: { eq: "default" } }, removeAssociatedPtr: true) { id }
  }`;
  const { codes, calls } = await grid.run(query, {}, headers);
  expect([codes, writesIn(calls)]).toEqual([['FORBIDDEN'], []]);
});

it("lists a zone's records of no WAPI type to whoever may read the listing", async () => {
  const grid = await gatewayForTest({ gateway: { auth: token(['read:allrecords']) } });
  const query = '{ zoneRecords(where: { zone: { eq: "dev.example.com" } }) { nodes { type } } }';
  const { nodes } = (await grid.data(query, {}, headers)).zoneRecords;
  expect(new Set(nodes.map(({ type }) => type))).toEqual(new Set(['UNSUPPORTED']));
});
