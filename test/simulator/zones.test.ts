import { describe, expect, it } from 'vitest';
import { pluck, refTo, startGrid } from './start-grid.js';

const servers = [{ address: '10.9.0.53', name: 'ns.corp.test' }];
const MASTER = 'gm.example.com';

describe('zones', () => {
  it.each([
    ['zone_auth', {}],
    ['zone_forward', { forward_to: servers }],
    ['zone_delegated', { delegate_to: servers }],
    ['zone_stub', { stub_from: servers }],
    ['zone_rp', {}],
  ])('creates, reads, locks and deletes a %s', async (type, data) => {
    const grid = await startGrid();
    const created = await grid.call('POST', type, { fqdn: 'sub.corp.test', ...data });
    const ref = created.body;
    expect([created.status, ref]).toEqual([201, refTo(type, 'sub.corp.test/default')]);
    expect(await grid.get(`${type}?fqdn~=^s.*b`)).toEqual([
      { _ref: ref, fqdn: 'sub.corp.test', view: 'default', ...data },
    ]);
    expect(
      await grid.put(`${ref}?_return_fields=locked&_return_as_object=1`, { locked: true }),
    ).toEqual({ result: { _ref: ref, locked: true } });
    expect(await grid.call('DELETE', `${ref}?_return_as_object=1`)).toMatchObject({
      status: 200,
      body: { result: ref },
    });
    expect((await grid.call('GET', ref)).status).toBe(404);
  });

  it.each([
    [{ fqdn: '0.9.10.in-addr.arpa', zone_format: 'IPV4' }, '10.9.0.0/24', '0.9.10.in-addr.arpa'],
    [
      { fqdn: '10.9.0.64/26', zone_format: 'IPV4', prefix: '64-127' },
      '10.9.0.64/26',
      '64-127.0.9.10.in-addr.arpa',
    ],
    [{ fqdn: '2001:0DB8::/32', zone_format: 'IPV6' }, '2001:db8::/32', '8.b.d.0.1.0.0.2.ip6.arpa'],
  ])('names the reverse zone %o', async (data, fqdn, display_domain) => {
    const zone = await (
      await startGrid()
    ).post('zone_auth?_return_fields=fqdn,display_domain', data);
    expect(zone).toEqual({
      _ref: refTo('zone_auth', `${encodeURIComponent(fqdn)}/default`),
      fqdn,
      display_domain,
    });
  });

  it('puts a PTR record in the classless zone that covers it', async () => {
    const grid = await startGrid();
    await grid.post('zone_auth', { fqdn: '10.9.0.0/24', zone_format: 'IPV4' });
    await grid.post('zone_auth', { fqdn: '10.9.0.64/26', zone_format: 'IPV4', prefix: 'b' });
    const pointer = await grid.post('record:ptr?_return_fields=name,zone', {
      ipv4addr: '10.9.0.70',
      ptrdname: 'a.corp.test',
    });
    expect(pointer).toMatchObject({
      name: '70.b.0.9.10.in-addr.arpa',
      zone: 'b.0.9.10.in-addr.arpa',
    });
  });

  it.each([
    ['zone_auth', {}, 'grid_primary', { stealth: false }],
    [
      'zone_forward',
      { forward_to: servers },
      'forwarding_servers',
      { forward_to: [], forwarders_only: false, use_override_forwarders: false },
    ],
  ])('completes the servers of a %s', async (type, data, field, defaults) => {
    const grid = await startGrid();
    const ref = await grid.post(type, { fqdn: 'other.test', ...data });
    await grid.put(ref, { [field]: [{ name: MASTER }] });
    expect(await grid.field(ref, field)).toEqual([{ name: MASTER, ...defaults }]);
  });

  it('moves records into a new zone below theirs, and deletes both with the upper one', async () => {
    const grid = await startGrid();
    const host = grid.host('a.sub');
    const sub = await grid.post('zone_auth', { fqdn: 'sub.corp.test' });
    expect([await grid.field(host, 'zone'), await grid.field(sub, 'parent')]).toEqual([
      'sub.corp.test',
      'corp.test',
    ]);
    await grid.delete(grid.zone);
    expect([await grid.get('zone_auth'), await grid.get('record:host_ipv4addr')]).toEqual([[], []]);
  });

  it("reads the grid's TTL until it has its own", async () => {
    const grid = await startGrid();
    await grid.put(await grid.refOf('grid:dns'), { default_ttl: 7200 });
    expect(await grid.field(grid.zone, 'soa_default_ttl')).toBe(7200);
    await grid.put(grid.zone, { use_grid_zone_timer: true, soa_default_ttl: 60 });
    expect(await grid.field(grid.zone, 'soa_default_ttl')).toBe(60);
  });

  it.each([
    ['grid:dns', {}],
    ['member:dns', {}],
    ['zone_auth', { use_allow_transfer: true }],
  ])('keeps a transfer list on %s', async (type, flag) => {
    const grid = await startGrid();
    const allow_transfer = [
      { _struct: 'addressac', address: '10.9.0.0/24', permission: 'DENY' },
      {
        _struct: 'tsigac',
        tsig_key: 'c2VjcmV0',
        tsig_key_alg: 'HMAC-SHA256',
        tsig_key_name: 'xfer',
      },
    ];
    const ref = await grid.put(await grid.refOf(type), { allow_transfer, ...flag });
    expect(await grid.field(ref, 'allow_transfer')).toEqual(allow_transfer);
  });

  it.each([
    [{ address: 'Any' }, 'Required field missing: _struct'],
    [{ _struct: 'tsigac', address: 'Any' }, "Unknown argument/field: 'address'"],
  ])('refuses the transfer entry %o', async (entry, text) => {
    const grid = await startGrid();
    await expect(grid.put(grid.zone, { allow_transfer: [entry] })).rejects.toThrow(text);
  });
});

describe('views', () => {
  async function gridWithTenant() {
    const grid = await startGrid();
    const tenant = await grid.post('networkview', { name: 'tenant a' });
    await grid.post('zone_auth', { fqdn: 'corp.test', view: 'default.tenant a' });
    await grid.post('network', { network: '10.9.0.0/24', network_view: 'tenant a' });
    return { grid, tenant, host: grid.host('a', '10.9.0.1', { view: 'default.tenant a' }) };
  }

  it('gives a network view a DNS view', async () => {
    const { grid } = await gridWithTenant();
    expect(await grid.get('view?network_view=tenant a')).toEqual([
      {
        _ref: refTo('view', 'default.tenant%20a/false'),
        is_default: false,
        name: 'default.tenant a',
      },
    ]);
  });

  it('keeps equal names and networks apart', async () => {
    const { grid, host } = await gridWithTenant();
    expect(await grid.field(host, 'network_view')).toBe('tenant a');
    expect(await grid.get('record:host?zone=corp.test&view=default')).toEqual([]);
    expect(await grid.post(`${grid.network}?_function=next_available_ip`)).toEqual({
      ips: ['10.9.0.1'],
    });
  });

  it('carries a new name to what lies in it', async () => {
    const { grid, tenant, host } = await gridWithTenant();
    await grid.put(tenant, { name: 'b' });
    await grid.put(await grid.refOf('view?network_view=b'), { name: 'c' });
    expect(await grid.get(`${host}?_return_fields=view,network_view`)).toEqual({
      _ref: refTo('record:host', 'a.corp.test/c'),
      view: 'c',
      network_view: 'b',
    });
  });

  it('deletes what lies in it, and comes back with another ref', async () => {
    const { grid, tenant } = await gridWithTenant();
    await grid.delete(tenant);
    expect([await grid.get('record:host'), pluck(await grid.get('network'), '_ref')]).toEqual([
      [],
      [grid.network],
    ]);
    expect(await grid.post('networkview', { name: 'tenant a' })).not.toBe(tenant);
  });

  it('keeps the default one', async () => {
    const grid = await startGrid();
    await expect(grid.delete(await grid.refOf('view'))).rejects.toThrow('cannot be deleted');
  });
});

describe('allrecords', () => {
  it("lists a zone's own records and one row for each address of a host", async () => {
    const grid = await startGrid();
    grid.host('a');
    const record = await grid.post('record:txt?_return_fields%2B=', {
      name: 'b.corp.test',
      text: 'x',
    });
    const rows = await grid.get('allrecords?zone=corp.test&_return_fields%2B=record');
    const row = (name, type, comment, held) => ({
      _ref: refTo('allrecords', name),
      comment,
      name,
      type,
      record: held,
      view: 'default',
      zone: 'corp.test',
    });
    const automatic = row('', 'UNSUPPORTED', 'Auto-created by Add Zone', 'None');
    expect(rows).toEqual([
      automatic,
      automatic,
      row('a', 'record:host_ipv4addr', '', expect.objectContaining({ ipv4addr: '10.9.0.5' })),
      row('b', 'record:txt', '', record),
    ]);
  });

  it('pages, and reads each row by its ref', async () => {
    const grid = await startGrid();
    for (const label of ['a', 'b', 'c']) grid.host(label);
    const first = await grid.get(
      'allrecords?zone=corp.test&_paging=1&_return_as_object=1&_max_results=3',
    );
    const rows = [
      ...first.result,
      ...(await grid.get(`allrecords?_page_id=${first.next_page_id}`)).result,
    ];
    expect(pluck(rows, 'name')).toEqual(['', '', 'a', 'b', 'c']);
    expect(await Promise.all(rows.map((row) => grid.get(row._ref)))).toEqual(rows);
  });
});

describe('response policy rules', () => {
  it.each([
    ['a', 'bad.test', { ipv4addr: '10.9.0.1' }, 'SubstituteARecord'],
    ['a:ipaddress', '192.0.2.1', { ipv4addr: '10.9.0.1' }, 'SubstituteIPv4AddressRecord'],
    [
      'ptr',
      '1.2.0.192.in-addr.arpa',
      { ipv4addr: '192.0.2.1', ptrdname: 'corp.test' },
      'SubstitutePTRRecord',
    ],
    ['cname', 'bad.test', { canonical: '' }, 'BlockNxdomainDomain'],
    ['cname', '*.bad.test', { canonical: '*' }, 'BlockNoDataDomain'],
    ['cname', 'good.test', { canonical: 'good.test' }, 'PassthruDomain'],
    ['cname', 'bad.test', { canonical: 'good.test' }, 'SubstituteCName'],
    ['cname:clientipaddress', '10.9.0.0/24', { canonical: '' }, 'BlockNxdomainClientIpaddr'],
    ['cname:clientipaddress', '10.9.0.1', { canonical: '*' }, 'BlockNoDataClientIpaddr'],
    ['cname:clientipaddress', '10.9.0.1', { canonical: 'rpz-passthru' }, 'PassthruClientIpaddr'],
    [
      'cname:clientipaddressdn',
      '10.9.0.1',
      { canonical: 'good.test' },
      'SubstituteClientIPAddressCname',
    ],
    ['cname:ipaddress', '192.0.2.1', { canonical: '' }, 'BlockNxdomainIpaddr'],
    ['cname:ipaddress', '192.0.2.1', { canonical: '*' }, 'BlockNoDataIpaddr'],
    ['cname:ipaddress', '192.0.2.1', { canonical: '192.0.2.1' }, 'PassthruIpaddr'],
    ['cname:ipaddressdn', '192.0.2.1', { canonical: 'good.test' }, 'SubstituteIPAddressCname'],
  ])('lists a %s rule for %s with %o as %s', async (kind, name, data, rpz_rule) => {
    const grid = await startGrid();
    await grid.post('zone_rp', {
      fqdn: 'rpz.test',
      rpz_policy: 'SUBSTITUTE',
      substitute_name: 'corp.test',
    });
    const rule = { name: `${name}.rpz.test`, rp_zone: 'rpz.test', ...data };
    expect(
      await grid.post(`record:rpz:${kind}?_return_fields=${Object.keys(rule)}`, rule),
    ).toMatchObject(rule);
    const type = kind.endsWith('clientipaddressdn') ? 'UNSUPPORTED' : `record:rpz:${kind}`;
    expect(await grid.get('allrpzrecords?zone=rpz.test&_return_fields%2B=rpz_rule')).toEqual([
      {
        _ref: expect.any(String),
        comment: '',
        name,
        rpz_rule,
        type,
        view: 'default',
        zone: 'rpz.test',
      },
    ]);
  });

  it('needs the name to end in the zone', async () => {
    const grid = await startGrid();
    await grid.post('zone_rp', { fqdn: 'rpz.test' });
    await expect(
      grid.post('record:rpz:cname', { name: 'bad.test', canonical: '', rp_zone: 'rpz.test' }),
    ).rejects.toThrow('Must end in .rpz.test');
  });
});
