import { describe, expect, it } from 'vitest';
import { pluck, refTo, startGrid } from './start-grid.js';

const name = 'a.corp.test';

describe('records', () => {
  it.each([
    ['a', { name, ipv4addr: '10.9.0.1' }, { name: 'b.corp.test' }, {}],
    ['aaaa', { name, ipv6addr: 'fd00::1' }, { ipv6addr: 'fd00::2' }, {}],
    ['cname', { name, canonical: 'b.test' }, { name: 'b.corp.test' }, {}],
    ['mx', { name, mail_exchanger: 'b.test', preference: 5 }, { preference: 6 }, {}],
    ['txt', { name, text: '"k=v;" two' }, { text: 'plain' }, {}],
    [
      'srv',
      { name: '_ldap._tcp.corp.test', port: 389, priority: 1, target: name, weight: 2 },
      { priority: 3 },
      {},
    ],
    [
      'ns',
      { name: 'corp.test', nameserver: name },
      { nameserver: 'b.test' },
      { addresses: [{ address: '10.9.0.1' }] },
    ],
    ['ptr', { ptrdname: name }, { ptrdname: 'b.test' }, { name: '1.0.9.10.in-addr.arpa' }],
  ])(
    'creates a record:%s, gives it a new ref with a new key, and deletes it',
    async (kind, standard, change, extra) => {
      const grid = await startGrid();
      await grid.post('zone_auth', { fqdn: '10.0.0.0/8', zone_format: 'IPV4' });
      const type = `record:${kind}`;
      const ref = await grid.post(type, { ...standard, ...extra });
      expect(await grid.get(`${type}?creator=STATIC`)).toEqual([
        { _ref: ref, ...standard, view: 'default' },
      ]);
      const changed = await grid.put(ref, change);
      expect((await grid.call('GET', ref)).status).toBe(404);
      expect(await grid.get(changed.replace(/(\/[^:]+):.*/, '$1'))).toMatchObject(change);
      await grid.delete(changed);
      expect(await grid.get(type)).toEqual([]);
    },
  );

  it("has the grid's key in its ref", async () => {
    const ref = await (await startGrid()).post('record:a', { name, ipv4addr: '10.9.0.1' });
    expect(atob(ref.split(/[/:]/)[2])).toBe('dns.bind_a$._default.test.corp,a,10.9.0.1');
  });

  it('may share a name with another of its type', async () => {
    const grid = await startGrid();
    for (const text of ['one', 'two']) await grid.post('record:txt', { name, text });
    expect(pluck(await grid.get('record:txt'), 'text')).toEqual(['one', 'two']);
  });

  it('has its name in punycode as dns_name', async () => {
    const grid = await startGrid();
    expect(await grid.field(grid.host('Bücher'), 'dns_name')).toBe('xn--bcher-kva.corp.test');
  });

  it.each([
    ['', 1],
    ['?remove_associated_ptr=true', 0],
  ])('deleted with "%s" leaves %i PTR records', async (option, left) => {
    const grid = await startGrid();
    await grid.post('zone_auth', { fqdn: '10.0.0.0/8', zone_format: 'IPV4' });
    await grid.post('record:ptr', { ptrdname: name, ipv4addr: '10.9.0.1' });
    await grid.delete((await grid.post('record:a', { name, ipv4addr: '10.9.0.1' })) + option);
    expect(await grid.get('record:ptr')).toHaveLength(left);
  });

  it.each([
    ['dropped', { ttl: 60 }, { use_ttl: false }],
    ['stored', { ttl: 60 }, { ttl: 60, use_ttl: false }],
    ['sets-flag', { ttl: 60 }, { ttl: 60, use_ttl: true }],
    ['dropped', { ttl: 4294967295, use_ttl: true }, { ttl: 4294967295, use_ttl: true }],
  ])(
    'where a value without its flag is %s, reads %o as %o',
    async (valueWithoutUseFlag, sent, read) => {
      const grid = await startGrid({ behaviour: { valueWithoutUseFlag } });
      const ref = grid.host('a');
      expect(await grid.put(`${ref}?_return_fields=ttl,use_ttl`, sent)).toEqual({
        _ref: ref,
        ...read,
      });
    },
  );

  it.each([
    ['', false],
    [null, true],
  ])('loses its comment to %j', async (comment, nullClears) => {
    const grid = await startGrid({ behaviour: { nullClears } });
    const ref = await grid.put(grid.host('a', '10.9.0.5', { comment: 'old' }), { comment });
    expect(await grid.field(ref, 'comment')).toBeUndefined();
  });
});

describe('hosts', () => {
  const addressesOf = async (grid, ref) =>
    (await grid.field(ref, 'ipv4addrs')).map((it) => it.ipv4addr);

  it('holds its addresses inline, and serves one with a MAC address by DHCP', async () => {
    const grid = await startGrid();
    const mac = '02:00:00:00:00:0a';
    const host = await grid.post('record:host?_return_fields%2B=', {
      name,
      ipv4addrs: [{ ipv4addr: '10.9.0.1' }, { ipv4addr: '10.9.0.2', mac }],
    });
    const address = (ipv4addr) => ({
      _ref: refTo('record:host_ipv4addr', `${ipv4addr}/${name}/default`),
      host: name,
      ipv4addr,
    });
    expect(host).toEqual({
      _ref: refTo('record:host', `${name}/default`),
      ipv4addrs: [
        { ...address('10.9.0.1'), configure_for_dhcp: false },
        { ...address('10.9.0.2'), configure_for_dhcp: true, mac },
      ],
      name,
      view: 'default',
    });
  });

  it.each([
    ['ipv4addrs', '10.9.0.7', ['10.9.0.7']],
    ['ipv4addrs+', '10.9.0.1', ['10.9.0.5', '10.9.0.6', '10.9.0.1']],
    ['ipv4addrs-', '10.9.0.5', ['10.9.0.6']],
  ])('takes %s', async (key, ipv4addr, addresses) => {
    const grid = await startGrid();
    const ref = await grid.put(grid.host('a'), { 'ipv4addrs+': [{ ipv4addr: '10.9.0.6' }] });
    await grid.put(ref, { [key]: [{ ipv4addr }] });
    expect(await addressesOf(grid, ref)).toEqual(addresses);
    expect(await grid.get('record:host_ipv4addr')).toHaveLength(addresses.length);
  });

  it('changes with a write to one of its addresses', async () => {
    const grid = await startGrid();
    const ref = grid.host('a');
    const address = await grid.put(await grid.refOf('record:host_ipv4addr'), {
      ipv4addr: '10.9.0.8',
    });
    expect([address, await addressesOf(grid, ref)]).toEqual([
      refTo('record:host_ipv4addr', `10.9.0.8/${name}/default`),
      ['10.9.0.8'],
    ]);
  });

  it('takes its addresses along when renamed', async () => {
    const grid = await startGrid();
    await grid.put(grid.host('a'), { name: 'b.corp.test' });
    expect(await grid.get('record:host_ipv4addr')).toMatchObject([{ host: 'b.corp.test' }]);
  });

  it('completes aliases with its zone, and leaves out an empty list', async () => {
    const grid = await startGrid();
    const ref = grid.host('a', '10.9.0.5', { aliases: ['b'] });
    expect(await grid.field(ref, 'aliases')).toEqual(['b.corp.test']);
    expect(await grid.put(`${ref}?_return_fields=aliases`, { aliases: [] })).toEqual({ _ref: ref });
  });

  it.each([
    [false, 400],
    [true, 200],
  ])('with edits on any list %s, answers aliases+ with %i', async (editsOnAnyList, status) => {
    const grid = await startGrid({ behaviour: { editsOnAnyList } });
    expect((await grid.call('PUT', grid.host('a'), { 'aliases+': ['b'] })).status).toBe(status);
  });

  it('needs no zone outside DNS', async () => {
    const ref = await (
      await startGrid()
    ).post('record:host', {
      name: 'loose',
      configure_for_dns: false,
      ipv6addrs: [{ ipv6addr: 'fd00::1' }],
    });
    expect(ref).toEqual(refTo('record:host', 'loose/%20'));
  });

  it('shares an address, but not for DHCP', async () => {
    const grid = await startGrid();
    const served = { ipv4addrs: [{ ipv4addr: '10.9.0.5', mac: '02:00:00:00:00:0a' }] };
    const [a, b] = [grid.host('a'), grid.host('b')];
    await grid.put(a, served);
    await expect(grid.put(b, served)).rejects.toThrow('already used');
  });
});

describe('traffic control', () => {
  async function gridWithPool() {
    const grid = await startGrid();
    const server = await grid.post('dtc:server', { name: 's', host: '10.9.0.1' });
    const links = {
      monitors: [await grid.refOf('dtc:monitor:icmp'), await grid.refOf('dtc:monitor:http')],
      servers: [{ server, ratio: 2 }],
    };
    const pool = await grid.post('dtc:pool', { name: 'p', lb_preferred_method: 'RATIO', ...links });
    return { grid, server, pool, links };
  }

  it('links servers, monitors, pools and zones by ref', async () => {
    const { grid, pool, links } = await gridWithPool();
    const lbdn = {
      auth_zones: [grid.zone],
      name: 'l',
      patterns: [name],
      pools: [{ pool, ratio: 1 }],
    };
    expect(
      await grid.post(`dtc:lbdn?_return_fields=${Object.keys(lbdn)}`, {
        ...lbdn,
        lb_method: 'RATIO',
      }),
    ).toEqual({ _ref: refTo('dtc:lbdn', 'l'), ...lbdn });
    expect(await grid.get('dtc:pool?_return_fields%2B=monitors,servers')).toEqual([
      { _ref: pool, name: 'p', ...links },
    ]);
  });

  it('follows a server that is renamed, and drops one that is deleted', async () => {
    const { grid, server, pool } = await gridWithPool();
    const renamed = await grid.put(server, { name: 't' });
    expect(await grid.field(pool, 'servers')).toEqual([{ server: renamed, ratio: 2 }]);
    await grid.delete(renamed);
    expect(await grid.field(pool, 'servers')).toEqual([]);
  });

  it('can show a linked object in place of its ref', async () => {
    const grid = await startGrid({ behaviour: { dottedReturnFields: true } });
    const lbdn = await grid.post('dtc:lbdn?_return_fields=auth_zones.fqdn', {
      name: 'l',
      lb_method: 'RATIO',
      auth_zones: [grid.zone],
    });
    expect(lbdn.auth_zones).toEqual([{ _ref: grid.zone, fqdn: 'corp.test' }]);
  });

  it('refuses a link to another type', async () => {
    const { grid, pool } = await gridWithPool();
    await expect(grid.put(pool, { servers: [{ server: grid.zone }] })).rejects.toThrow(
      'reference to dtc:server',
    );
  });

  it('reads an alternate method that it will not take', async () => {
    const { grid, pool } = await gridWithPool();
    expect(await grid.field(pool, 'lb_alternate_method')).toBe('NONE');
    await expect(grid.put(pool, { lb_alternate_method: 'NONE' })).rejects.toThrow('Invalid value');
  });
});
