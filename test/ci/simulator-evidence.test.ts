import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadDefaultCatalog } from '../../src/simulator/index.js';
import { startGrid } from '../simulator/start-grid.js';

const evidence = (name) =>
  JSON.parse(readFileSync(new URL(`../../../shared/wapi/${name}`, import.meta.url), 'utf8'));
const CATALOGS = {
  '2.7': evidence('catalog-2.7.json'),
  '2.13.7': evidence('catalog-2.13.7.json'),
  'its own': loadDefaultCatalog(),
};
const TERMS = {
  ipv4address: 'network=10.0.1.0/24',
  ipv6address: 'network=2001:db8:0:1::/64',
  allrecords: 'zone=example.com&creator=STATIC',
  allrpzrecords: 'zone=rpz.example',
  db_objects: 'object_types=network',
};

function fitsField(field, value) {
  const [type] = field.type;
  if (field.enum_values) return field.enum_values.includes(value);
  if (field.schema) {
    return Object.entries(value).every(([name, member]) => {
      const declared = field.schema.fields.find((it) => it.name === name);
      const isNamedAcl = name === '_ref' && type === 'addressac';
      return (
        name === '_struct' || isNamedAcl || member === null || (declared && fits(declared, member))
      );
    });
  }
  const kinds = {
    string: 'string',
    bool: 'boolean',
    uint: 'number',
    int: 'number',
    timestamp: 'number',
  };
  return !kinds[type] || typeof value === kinds[type];
}

const fits = (field, value) =>
  field.is_array ? value.every((it) => fitsField(field, it)) : fitsField(field, value);

describe.each(Object.entries(CATALOGS))('with catalog %s', (_name, catalog) => {
  const types = Object.keys(catalog.objects).filter((type) => type !== 'request');
  const start = async () =>
    (await startGrid({ catalog, empty: false, behaviour: { searchTermRequired: [] } })).client({
      version: catalog.wapiVersion,
    });

  it('answers _schema for every type as the catalog has it', async () => {
    const rest = await start();
    for (const type of types) {
      expect(await rest.get(`${type}?_schema&_schema_version=2&_schema_searchable=1`)).toEqual(
        catalog.objects[type],
      );
    }
  });

  it('reads every field of every type, and departs from the schema only where a real grid does', async () => {
    const rest = await start();
    const departures = new Set();
    for (const type of types.filter(
      (it) => it !== 'search' && !catalog.objects[it].restrictions.includes('read'),
    )) {
      const fields = catalog.objects[type].fields.filter(
        (it) => it.supports.includes('r') && it.wapi_primitive !== 'funccall',
      );
      const rows = await rest.get(
        `${type}?_max_results=50&_return_fields%2B=${fields.map((it) => it.name)}&${TERMS[type] ?? ''}`,
      );
      for (const row of rows) {
        for (const field of fields) {
          if (row[field.name] !== undefined && !fits(field, row[field.name]))
            departures.add(`${type}.${field.name}`);
        }
      }
    }
    // The guide shows a member of this struct that the shared catalogs lack.
    departures.delete('grid.security_setting');
    const vlanLinks = ['vlan.parent', 'vlanrange.vlan_view'];
    expect([...departures].sort()).toEqual([
      'allrecords.record',
      'allrpzrecords.record',
      'db_objects.object',
      'extensibleattributedef.default_value',
      'grid.restart_status',
      'ipv4address.objects',
      'ipv6address.objects',
      ...(catalog.objects.vlan ? vlanLinks : []),
    ]);
  });
});

describe('beside the recordings', () => {
  it('answers the exchanges about a member with the same status and fields', async () => {
    const exchanges = evidence('recorded/member-exchanges-2.13.6.json');
    const grid = await startGrid();
    const { name, comment, flags, namespace, type } = exchanges[0].response.result[0];
    grid.simulator.seed('extensibleattributedef', { name, comment, flags, namespace, type });
    const rest = grid.client({ version: '2.13.6' });
    let member;
    // The one refusal there comes from a rule about SNMP users, which is not modelled.
    for (const { method, url, request, status, response } of exchanges.filter(
      (it) => it.status < 400,
    )) {
      const path = url.replace('/wapi/v2.13.6/', '').replace(/^member\/[^?]+/, member);
      const answer = await rest.call(method, path, request ?? undefined);
      expect([answer.status, answer.body.text]).toEqual([status, undefined]);
      if (path.startsWith('extensible')) expect(answer.body).toEqual(response);
      else if (method === 'DELETE') expect(answer.body).toBe(member);
      else {
        member = answer.body.result._ref;
        expect(Object.keys(response.result)).toEqual(
          expect.arrayContaining(Object.keys(answer.body.result)),
        );
      }
    }
  });

  it('gives networks and containers the same refs', async () => {
    const grid = await startGrid();
    const [, container, network] = evidence('recorded/nautobot-search-ipv4-address.json').result;
    for (const row of [container, network]) {
      expect(
        await grid.post(`${row._ref.split('/')[0]}?_return_fields%2B=`, { network: row.network }),
      ).toEqual(row);
    }
  });

  it('answers a global search for an address alike', async () => {
    const grid = await startGrid();
    const recorded = evidence('recorded/nautobot-search-ipv4-address.json');
    const [{ name, ipv4addrs }, container, network] = recorded.result;
    const { ipv4addr } = ipv4addrs[0];
    grid.simulator.seed('zone_auth', { fqdn: name.split('.').at(-1) });
    grid.simulator.seed('record:host', { name, ipv4addrs: [{ ipv4addr }] });
    grid.simulator.seed('networkcontainer', { network: container.network });
    grid.simulator.seed('network', { network: network.network });
    expect(await grid.get(`search?address=${ipv4addr}&_return_as_object=1`)).toEqual(recorded);
  });

  it('describes used addresses alike', async () => {
    const grid = await startGrid();
    const [recorded] = evidence('recorded/nautobot-get-all-ipv4address-networks.json');
    const [fixed, host] = recorded;
    // The fixture's own network was edited, and does not hold its addresses.
    const network = fixed.ip_address.replace(/\d+$/, '0/24');
    const { seed } = grid.simulator;
    seed('network', { network });
    seed('zone_auth', { fqdn: host.names[0].split('.').at(-1) });
    seed('range', { start_addr: fixed.ip_address, end_addr: host.ip_address });
    seed('fixedaddress', { ipv4addr: fixed.ip_address, mac: fixed.mac_address });
    seed('record:host', {
      name: host.names[0],
      ipv4addrs: [{ ipv4addr: host.ip_address, mac: host.mac_address }],
    });
    const data = { 'ip_address>': fixed.ip_address, 'ip_address<': host.ip_address };
    expect(await grid.post('request', [{ method: 'GET', object: 'ipv4address', data }])).toEqual([
      recorded.map((row) => ({ ...row, network })),
    ]);
  });
});
