import { describe, expect, it } from 'vitest';
import { catalogWith, field, objectType } from '../support/seeds.js';
import { pluck, refTo, startGrid } from './start-grid.js';

describe('a TXT value', () => {
  it.each([
    ['"v=DKIM1; p=AAAA" "BBBB"', '"v=DKIM1; p=AAAA" BBBB', {}],
    ['"a"  "" "b\\"c"', 'a "" "b\\"c"', {}],
    ['v=spf1  mx', 'v=spf1  mx', {}],
    ['key="value"', 'key="value"', {}],
    ['"open "quote"', '"open "quote"', {}],
    ['"alone"', '"alone"', {}],
    ['"alone"', 'alone', { loneTxtStringLosesQuotes: true }],
  ])('written as %s reads as %s with %o', async (text, stored, behaviour) => {
    const grid = await startGrid({ behaviour });
    const ref = await grid.post('record:txt', { name: 'corp.test', text });
    expect(await grid.field(ref, 'text')).toBe(stored);
  });
});

it.each([
  ['number', [3, 51, 60]],
  ['sent', [51, 60, 3]],
])('adds an inactive lease time to options, ordered by %s', async (optionOrder, numbers) => {
  const grid = await startGrid({ behaviour: { optionOrder } });
  expect(await grid.field(grid.network, 'options')).toMatchObject([{ num: 51, use_option: false }]);
  const options = [60, 3].map((num) => ({ num, value: '10.9.0.1' }));
  await grid.put(grid.network, { options, use_options: true });
  expect((await grid.field(grid.network, 'options')).map(({ num }) => num)).toEqual(numbers);
});

describe('the host name policy', () => {
  const record = (name) => ({ name: `${name}.corp.test`, ipv4addr: '10.9.0.5' });

  it.each(['a b', 'a@b', 'a/b', 'a.*'])('refuses %s as a conflict', async (name) => {
    const { status, body } = await (await startGrid()).call('POST', 'record:a', record(name));
    expect([status, body.code, body.text]).toEqual([
      400,
      'Client.Ibap.Data.Conflict',
      `RR name '${name}' does not comply with policy 'Allow Underscore'`,
    ]);
  });

  it('may be strict in one zone, for host names only', async () => {
    const grid = await startGrid();
    const old = await grid.post('record:a', record('a_b'));
    const record_name_policy = 'Strict Hostname Checking';
    await grid.put(grid.zone, { record_name_policy, use_record_name_policy: true });
    await expect(grid.post('record:a', record('c_d'))).rejects.toThrow(record_name_policy);
    await grid.put(old, { comment: 'kept' });
    await grid.post('record:a', record('*'));
    await grid.post('record:txt', { name: '_dmarc.corp.test', text: 'x' });
  });
});

describe('VLANs', () => {
  async function startVlanGrid(behaviour = {}) {
    const grid = await startGrid({ behaviour });
    const view = await grid.post('vlanview', { name: 'v', start_vlan_id: 1, end_vlan_id: 9 });
    const ids = { start_vlan_id: 3, end_vlan_id: 5 };
    const range = await grid.post('vlanrange', { name: 'r', vlan_view: view, ...ids });
    const vlan = await grid.post('vlan', { name: 'voice', id: 1, parent: view });
    await grid.put(grid.network, { vlans: [{ vlan }] });
    return { ...grid, view, range, vlan };
  }

  it('link to each other as {_ref}', async () => {
    const grid = await startVlanGrid();
    expect(grid.vlan).toEqual(refTo('vlan', 'v/voice/1'));
    expect(await grid.field(grid.vlan, 'parent')).toEqual({ _ref: grid.view });
    expect(await grid.field(grid.range, 'vlan_view')).toEqual({ _ref: grid.view });
    expect(await grid.field(grid.network, 'vlans')).toEqual([
      { id: 1, name: 'voice', vlan: { _ref: grid.vlan } },
    ]);
  });

  it.each([
    [false, 400],
    [true, 200],
  ])('take {_ref} on a write if told to: %s', async (wrappedRefsInWrites, status) => {
    const grid = await startVlanGrid({ wrappedRefsInWrites });
    const vlans = [{ vlan: { _ref: grid.vlan } }];
    expect((await grid.call('PUT', grid.network, { vlans })).status).toBe(status);
  });

  it('give the next free ids', async () => {
    const grid = await startVlanGrid();
    const next = (ref, input) => grid.post(`${ref}?_function=next_available_vlan_id`, input);
    expect(await next(grid.view, { num: 2, exclude: [6] })).toEqual({ vlan_ids: [2, 7] });
    expect(await next(grid.range, {})).toEqual({ vlan_ids: [3] });
    await expect(next(grid.range, { num: 4 })).rejects.toThrow('Cannot find 4 available');
    await expect(grid.post('vlan', { name: 'x', id: 6, parent: grid.range })).rejects.toThrow(
      'Must be between 3 and 5',
    );
  });

  it('follow their view when it is renamed, and go with it', async () => {
    const grid = await startVlanGrid();
    const view = await grid.put(grid.view, { name: 'w' });
    expect((await grid.field(grid.network, 'vlans'))[0].vlan._ref).toEqual(
      refTo('vlan', 'w/voice/1'),
    );
    await grid.delete(view);
    expect([await grid.get('vlan'), await grid.field(grid.network, 'vlans')]).toEqual([[], []]);
  });
});

it.each(['object', 'ref'])('links a shared network as %s', async (sharedNetworkLinks) => {
  const grid = await startGrid({ behaviour: { sharedNetworkLinks } });
  const networks = [{ _ref: grid.network }];
  const shared = await grid.post('sharednetwork', { name: 's', networks });
  expect(shared).toEqual(refTo('sharednetwork', 's/default'));
  expect(await grid.field(shared, 'networks')).toEqual(
    sharedNetworkLinks === 'ref' ? [grid.network] : networks,
  );
  await grid.post('networkview', { name: 'lab' });
  await expect(
    grid.post('sharednetwork', { name: 't', networks, network_view: 'lab' }),
  ).rejects.toThrow('Must be in network view lab');
});

it('takes and gives a named ACL among the entries of an access list', async () => {
  const grid = await startGrid();
  const entry = { address: '10.9.0.0/24', permission: 'ALLOW' };
  const acl = await grid.post('namedacl', { name: 'inner', access_list: [entry] });
  const outer = await grid.post('namedacl', { name: 'outer', access_list: [{ _ref: acl }] });
  expect(await grid.field(outer, 'exploded_access_list')).toEqual([entry]);

  const allow = (allow_transfer) =>
    grid.put(grid.zone, { allow_transfer, use_allow_transfer: true });
  const own = { _struct: 'addressac', ...entry };
  await allow([{ _ref: acl.split(':')[0] }, own]);
  expect(await grid.field(grid.zone, 'allow_transfer')).toEqual([{ _ref: acl }, own]);
  await expect(allow([{ _ref: acl, _struct: 'addressac' }])).rejects.toThrow("'_struct'");
  await expect(allow([{ _ref: grid.network }])).rejects.toThrow('reference to namedacl');
});

it('lists a host in allrecords once for each address, under one ref', async () => {
  const grid = await startGrid();
  grid.host('a', '', { ipv4addrs: [1, 2, 3].map((last) => ({ ipv4addr: `10.9.0.${last}` })) });
  const rows = await grid.get('allrecords?zone=corp.test&name=a&_return_fields=address');
  expect(pluck(rows, 'address')).toEqual(['10.9.0.1', '10.9.0.2', '10.9.0.3']);
  expect(new Set(pluck(rows, '_ref')).size).toBe(1);
  expect(await grid.field(rows[0]._ref, 'name')).toBe('a');
});

it('sends a DDNS zone, which is declared a string, as an object', async () => {
  const grid = await startGrid();
  const view = await grid.refOf('networkview');
  await grid.put(view, { ddns_zone_primaries: [{ zone_match: 'GRID', dns_grid_zone: grid.zone }] });
  expect(await grid.field(view, 'ddns_zone_primaries')).toEqual([
    { zone_match: 'GRID', dns_grid_zone: { _ref: grid.zone } },
  ]);
});

it('can be seeded with values that contradict the schema, but takes no such write', async () => {
  const fields = [field('text', 'string'), field('size', 'unsigned long integer')];
  const grid = await startGrid({ catalog: catalogWith({ odd: objectType('odd', fields) }) });
  const values = { text: { a: [1] }, size: 2 ** 40 };
  const ref = grid.simulator.seed('odd', values);
  expect(await grid.get(`${ref}?_return_fields=text,size`)).toMatchObject(values);
  await expect(grid.post('odd', values)).rejects.toThrow('Must be string type');
});

it('takes a Microsoft server by its host name', async () => {
  const grid = await startGrid();
  const members = [{ _struct: 'msdhcpserver', ipv4addr: 'dc1.corp.test' }];
  await grid.put(grid.network, { members });
  expect(await grid.field(grid.network, 'members')).toEqual(members);
});

it('gives a PTR record one address, of either family', async () => {
  const grid = await startGrid();
  grid.simulator.seed('zone_auth', { fqdn: '10.9.0.0/24', zone_format: 'IPV4' });
  grid.simulator.seed('zone_auth', { fqdn: '2001:db8::/32', zone_format: 'IPV6' });
  const [record, ipv6addr] = [{ ptrdname: 'a.corp.test', ipv4addr: '10.9.0.5' }, '2001:db8::5'];
  await expect(grid.post('record:ptr', { ...record, ipv6addr })).rejects.toThrow('one address');
  const ref = await grid.put(await grid.post('record:ptr', record), { ipv6addr });
  expect(await grid.get(`${ref}?_return_fields=ipv4addr,ipv6addr`)).toEqual({
    _ref: ref,
    ipv6addr,
  });
  expect(ref).toContain('ip6.arpa');
});
