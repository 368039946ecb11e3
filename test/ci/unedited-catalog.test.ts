// Reads ../shared: the catalog as Infoblox's own files give it, which nobody has fitted to us.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { buildSchema as fromSdl, findBreakingChanges } from 'graphql';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildModel } from '../../src/model/build-model.js';
import { parseSnapshot } from '../../src/model/snapshot.js';
import { KNOWN_TYPES } from '../../src/model/tables/known-types.js';
import { startTestGateway, type TestGateway } from '../support/gateway.js';
import { writesIn } from '../support/seeds.js';

const catalogOf = (version: string) =>
  parseSnapshot(
    readFileSync(new URL(`../../../shared/wapi/catalog-${version}.json`, import.meta.url), 'utf8'),
  );
const catalog = catalogOf('2.13.7');

/** What the released SDL has from the vendor's guide, and this catalog lacks altogether. */
const NOT_IN_CATALOG =
  /^(\w*CsvErrorLog|Mutation\.fileOpCsvErrorLog|\w*CsvImportTaskStop|Mutation\.csvImportTaskStop|FileOpCsvImport(SeparatorEnum|Input\.separator)|GridRestartServices(ServicesEnum|Input\.services)|IB_VNIOS|BLOXTOOLS|\w+\.(hwmodel|hwplatform|lcdInputEnable))\w* was removed/;

const MOST_USED = `record:host record:host_ipv4addr record:host_ipv6addr record:a record:aaaa
  record:cname record:ptr record:mx record:txt record:srv record:ns allrecords zone_auth view
  networkview network ipv6network networkcontainer range fixedaddress lease ipv4address`.split(
  /\s+/,
);

let grid: TestGateway;
beforeAll(async () => {
  grid = await startTestGateway({
    simulator: { catalog, empty: true },
    gateway: { snapshot: catalog },
  });
});
afterAll(() => grid.close());

it('breaks nothing of the released SDL that the catalog has', () => {
  const sdl = execFileSync('git', ['show', '6fd157d:schema/schema.graphql'], {
    maxBuffer: 2 ** 26,
  });
  const breaks = findBreakingChanges(fromSdl(sdl.toString()), grid.gateway.schema);
  expect(
    breaks.map(({ description }) => description).filter((text) => !NOT_IN_CATALOG.test(text)),
  ).toEqual([]);
});

it('describes every published type, and every field of the most used', () => {
  const published = [catalog, catalogOf('2.7')].flatMap(({ objects }) => Object.keys(objects));
  expect(published.filter((type) => !KNOWN_TYPES.get(type))).toEqual(['request', 'request']);
  const { objects } = buildModel(catalog);
  const bare = MOST_USED.flatMap((type) =>
    objects
      .get(type)
      .fields.filter(({ description }) => description.startsWith('WAPI:'))
      .map(({ wapiName }) => `${type}.${wapiName}`),
  );
  expect(bare).toEqual([]);
});

it('lays out a site, finds it again, and takes it down', async () => {
  const { data, run } = grid;
  const made = await data(`mutation {
    view: createVlanView(input: { name: "campus", startVlanId: 1, endVlanId: 99 }) { id }
    acl: createNamedAcl(input: { name: "peers", accessList: [{ address: "10.9.0.1", permission: ALLOW }] }) { id }
    createNetworkContainer(input: { network: "10.0.0.0/16" }) { id }
  }`);
  const { createVlan } = await data(
    'mutation ($parent: ID) { createVlan(input: { name: "office", vlanId: 10, parent: $parent }) { id } }',
    { parent: made.view.id },
  );
  const layOut = `mutation ($vlan: ID, $acl: ID) {
    upsertZone(where: { fqdn: { eq: "example.com" } }, input: { allowTransfer: [{ namedAcl: $acl }] }) { created }
    upsertNetwork(
      where: { comment: { eq: "Office" } }
      input: {
        nextAvailableNetwork: { container: "10.0.0.0/16", prefixLength: 24 }
        vlans: [{ vlan: $vlan }]
        options: [{ name: "routers", value: "10.0.0.1" }]
      }
    ) { created }
    upsertHost(
      where: { name: { eq: "www.example.com" } }
      input: { ipv4addrs: [{ nextAvailableIp: { network: "10.0.0.0/24" } }] }
    ) { created }
    upsertCnameRecord(where: { name: { eq: "web.example.com" } }, input: { canonical: "www.example.com" }) { created }
  }`;
  const ids = { vlan: createVlan.id, acl: made.acl.id };
  expect(Object.values(await data(layOut, ids))).toEqual(Array(4).fill({ created: true }));
  const repeat = await run(layOut, ids);
  expect([repeat.errors, writesIn(repeat.calls)]).toEqual([[], []]);

  expect(
    await data(`{
      zone(fqdn: "example.com", view: "default") {
        allowTransfer { namedAcl { name } }
        hosts { nodes { ipv4addrs { ipv4addr parentHost { name } } } }
      }
      lookupAddress(address: "10.0.0.1") {
        network { vlans { id name vlan { parent { ... on VlanView { name } } } } }
        records { __typename }
      }
      lookupName(name: "www.example.com") { records { __typename } pointedAtBy { __typename } }
    }`),
  ).toEqual({
    zone: {
      allowTransfer: [{ namedAcl: { name: 'peers' } }],
      hosts: {
        nodes: [{ ipv4addrs: [{ ipv4addr: '10.0.0.1', parentHost: { name: 'www.example.com' } }] }],
      },
    },
    lookupAddress: {
      network: { vlans: [{ id: 10, name: 'office', vlan: { parent: { name: 'campus' } } }] },
      records: [{ __typename: 'Host' }],
    },
    lookupName: { records: [{ __typename: 'Host' }], pointedAtBy: [{ __typename: 'CnameRecord' }] },
  });

  await data(`mutation {
    deleteHost(where: { name: { eq: "www.example.com" } }) { id }
    deleteNetwork(where: { comment: { eq: "Office" } }) { id }
  }`);
  expect(await data('{ hosts { totalCount } networks { totalCount } }')).toEqual({
    hosts: { totalCount: 0 },
    networks: { totalCount: 0 },
  });
});
