import { describe, expect, it } from 'vitest';
import { startGrid } from './start-grid.js';

const FAMILIES = {
  P: (text) => [400, { Error: `AdmConProtoError: ${text}`, code: 'Client.Ibap.Proto', text }],
  C: (text) => [
    400,
    {
      Error: `AdmConDataError: None (IBDataConflictError: IB.Data.Conflict:${text})`,
      code: 'Client.Ibap.Data.Conflict',
      text,
    },
  ],
  E: (text) => [
    400,
    {
      Error: `AdmConDataError: None (IBDataError: IB.Data:${text})`,
      code: 'Client.Ibap.Data',
      text,
    },
  ],
  N: (text) => [
    404,
    { Error: `AdmConDataNotFoundError: ${text}`, code: 'Client.Ibap.Data.NotFound', text },
  ],
  bare: (text) => [400, { Error: `AdmConDataError: ${text}`, code: 'Client.Ibap.Data', text }],
};
const host = (rest) => ({ name: 'b.corp.test', ipv4addrs: [{ ipv4addr: '10.9.0.6' }], ...rest });

describe('refusals', () => {
  it.each([
    ['N', 'Reference network/Z29uZQ:gone not found', 'GET network/Z29uZQ:gone'],
    ['P', 'Invalid reference: network/!!', 'GET network/!!'],
    ['N', 'View nope not found', 'GET record:a?view=nope'],
    ['N', 'Network View nope not found', 'GET network?network_view=nope'],
    [
      'C',
      "The record 'a.corp.test' already exists.",
      'POST record:host',
      host({ name: 'A.corp.test' }),
    ],
    [
      'C',
      "The record 'a.corp.test' already exists.",
      'POST record:cname',
      { name: 'a.corp.test', canonical: 'b.test' },
    ],
    [
      'C',
      "Duplicate object 'corp.test' of type zone exists in the database.",
      'POST zone_rp',
      { fqdn: 'corp.test' },
    ],
    [
      'C',
      'The network 10.9.0.0/24 already exists.  Select another network.',
      'POST network',
      { network: '10.9.0.0/24' },
    ],
    [
      'C',
      'The network 10.9.0.128/25 will overlap an existing network',
      'POST network',
      { network: '10.9.0.128/25' },
    ],
    [
      'C',
      'The network 10.8.0.0/15 will overlap an existing network',
      'POST network',
      { network: '10.8.0.0/15' },
    ],
    [
      'P',
      'Invalid value for network: "10.8.0.5/24": Invalid IPv4 network',
      'POST network',
      { network: '10.8.0.5/24' },
    ],
    ['P', "Unknown argument/field: 'colour'", 'GET network?colour=red'],
    ['P', "Unknown argument/field: 'constructor'", 'POST network', { constructor: 1 }],
    ['P', "Unknown argument/field: '_ref'", 'GET network?_return_fields=_ref'],
    ['P', 'Unknown argument: _sort=name', 'GET network?_sort=name'],
    ['P', 'Field is not searchable: ttl', 'GET record:a?ttl=5'],
    ['P', "Search modifier ':' not allowed for field: fqdn", 'GET zone_auth?fqdn:=x'],
    ['P', 'Invalid value for comment: 5: Must be string type', 'PUT ZONE', { comment: 5 }],
    ['P', 'Invalid value for comment: null: Must be string type', 'PUT ZONE', { comment: null }],
    ['P', 'Invalid value for disable: 1: Must be boolean type', 'PUT ZONE', { disable: 1 }],
    [
      'P',
      'Invalid value for disable: "false": Must be boolean type',
      'PUT ZONE',
      { disable: 'false' },
    ],
    [
      'P',
      'Invalid value for zone_format ("V4") valid values are: FORWARD, IPV4, IPV6',
      'POST zone_auth',
      { zone_format: 'V4' },
    ],
    ['P', 'field for create missing: ipv4addr', 'POST record:a', { name: 'b.corp.test' }],
    ['P', 'Required field missing: ipv4addr', 'POST record:host', host({ ipv4addrs: [{}] })],
    [
      'P',
      'required function parameter missing: cidr',
      'POST NETWORK?_function=next_available_network',
    ],
    ['P', 'Result set too large (> 2)', 'GET extensibleattributedef?_max_results=-2'],
    [
      'P',
      '_return_as_object needs to be enabled for paging requests.',
      'GET network?_paging=1&_max_results=5',
    ],
    ['P', 'Paging is not supported for object reference read operations', 'GET ZONE?_paging=1'],
    ['E', "Search fields must contain 'zone'", 'GET allrecords'],
    [
      'E',
      'Cannot find 300 available IP address(es) in this network.',
      'POST NETWORK?_function=next_available_ip',
      { num: 300 },
    ],
    [
      'E',
      'Can not find requested number of networks',
      'POST NETWORK?_function=next_available_network',
      { cidr: 25, num: 3 },
    ],
    ['P', 'Unknown object type (kiosk)', 'GET kiosk'],
    ['P', 'Operation create not allowed for lease', 'POST lease', {}],
    ['P', 'Operation read not allowed for fileop', 'GET fileop'],
    ['P', 'Operation "read by reference" not allowed for search', 'GET search/Z29uZQ'],
    ['P', 'Unknown extensible attribute: Rack', 'GET network?*Rack=1'],
    ['P', 'Unknown extensible attribute: Rack', 'PUT ZONE', { extattrs: { Rack: { value: '1' } } }],
    [
      'C',
      'The action is not allowed. A parent was not found.',
      'POST record:host',
      host({ name: 'b.other.test' }),
    ],
    [
      'C',
      'Cannot find the parent network for the DHCP range 10.8.0.1 - 10.8.0.9.',
      'POST range',
      { start_addr: '10.8.0.1', end_addr: '10.8.0.9' },
    ],
    ['P', 'Field is not readable: template', 'GET network?_return_fields=template'],
    ['P', 'Field is not writable: zone', 'POST record:host', host({ zone: 'corp.test' })],
    [
      'P',
      'Field is not writable: host',
      'POST record:host',
      host({ ipv4addrs: [{ ipv4addr: '10.9.0.6', host: 'b.corp.test' }] }),
    ],
    [
      'P',
      'Field is not allowed for update: network_view',
      'PUT NETWORK',
      { network_view: 'default' },
    ],
    [
      'P',
      'Function next_available_ip illegal with this method',
      'GET NETWORK?_function=next_available_ip',
    ],
    ['P', 'Function melt is not valid for this object', 'POST NETWORK?_function=melt'],
    ['C', 'member does not support scheduling.', 'POST member?_schedinfo.schedule_now=1', {}],
    [
      'bare',
      'A domain label is longer than 63 characters.',
      'POST record:host',
      host({ name: `${'x'.repeat(64)}.corp.test` }),
    ],
    ['E', 'Enter a ttl value', 'POST record:host', host({ use_ttl: true })],
    [
      'P',
      'Invalid value for name: "b.corp.test.": Invalid FQDN',
      'POST record:host',
      host({ name: 'b.corp.test.' }),
    ],
    [
      'P',
      'Invalid value for ipv4addr: "10.9.0.06": Invalid IPv4 address',
      'POST record:a',
      { name: 'b.corp.test', ipv4addr: '10.9.0.06' },
    ],
    [
      'P',
      'Invalid value for mac: "0200.0000.0001": Invalid MAC address',
      'POST fixedaddress',
      { ipv4addr: '10.9.0.6', mac: '0200.0000.0001' },
    ],
    ['P', 'Invalid value for name: "(": Invalid regular expression', 'GET record:host?name~=('],
  ])('%s: %s', async (family, text, request, data?) => {
    const grid = await startGrid();
    grid.host('a');
    const [method, path] = request
      .replace('ZONE', grid.zone)
      .replace('NETWORK', grid.network)
      .split(' ');
    const { status, body } = await grid.call(method, path, data);
    expect([status, body]).toEqual(FAMILIES[family](text));
  });

  it('fails inside when a function is asked for as a field', async () => {
    const grid = await startGrid();
    await expect(grid.get('network?_return_fields=next_available_ip')).rejects.toThrow(
      'has no member .next_available_ip',
    );
  });

  it('leaves nothing of a write whose return fields are refused', async () => {
    const grid = await startGrid();
    await expect(grid.post('record:host?_return_fields=colour', host({}))).rejects.toThrow(
      'colour',
    );
    expect(await grid.get('record:host_ipv4addr')).toEqual([]);
  });
});
