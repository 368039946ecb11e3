import { afterEach, describe, expect, it, vi } from 'vitest';
import { pluck, refTo, startGrid } from './start-grid.js';

async function gridWithHosts(behaviour = {}) {
  const grid = await startGrid({ behaviour });
  grid.simulator.seed('extensibleattributedef', { name: 'Floor', type: 'INTEGER' });
  grid.simulator.seed('extensibleattributedef', { name: 'Tags', type: 'STRING', flags: 'V' });
  grid.host('ant', '10.9.0.9', {
    comment: 'A & b+c',
    aliases: ['emmet'],
    extattrs: { Site: { value: 'Bergen' }, Floor: { value: 2 } },
  });
  grid.host('bee', '10.9.0.10', {
    extattrs: { Site: { value: 'Porto' }, Floor: { value: 10 }, Tags: { value: ['x', 'y'] } },
  });
  grid.host('cat', '10.7.0.100');
  return grid;
}

describe('a search', () => {
  it.each([
    ['name=ant.corp.test', ['ant']],
    ['name=ANT.corp.test', []],
    ['name:=ANT.corp.test', ['ant']],
    ['name~=t%5C.corp', ['ant', 'cat']],
    ['name:~=^B', ['bee']],
    ['comment=A+%26+b%2Bc', ['ant']],
    ['comment=', ['bee', 'cat']],
    ['ipv4addr=10.9.0.10', ['bee']],
    ['ipv4addr!=10.9.0.10', ['ant', 'cat']],
    ['ipv4addr>=10.9.0.9&ipv4addr<=10.9.0.10', ['ant', 'bee']],
    ['alias=emmet.corp.test', ['ant']],
    ['network=10.9.0.0/24', ['ant', 'bee']],
    ['zone=corp.test&view=default&*Site:=porto', ['bee']],
    ['*Site!=Porto', ['ant']],
    ['*Floor>=3', ['bee']],
    ['*Floor=2', ['ant']],
    ['*Tags=y', ['bee']],
    ['name=ant.corp.test&name=bee.corp.test', []],
  ])('for %s finds %j', async (query, labels) => {
    const rows = await (await gridWithHosts()).get(`record:host?${query}`);
    expect(pluck(rows, 'name')).toEqual(labels.map((label) => `${label}.corp.test`));
  });

  it('can take a repeated argument as OR', async () => {
    const grid = await gridWithHosts({ repeatedArguments: 'or' });
    expect(await grid.get('record:host?name=ant.corp.test&name=bee.corp.test')).toHaveLength(2);
  });

  it.each([
    ['10.9', ['10.9.0.0/24', '10.9.1.0/27']],
    ['.0/27', ['10.9.1.0/27']],
    ['24', []],
  ])("runs the regex %s on a network's address alone", async (pattern, networks) => {
    const grid = await startGrid();
    grid.simulator.seed('network', { network: '10.9.1.0/27' });
    expect(pluck(await grid.get(`network?network~=${pattern}`), 'network')).toEqual(networks);
  });

  it('answers in an order that is stable, and neither sorted nor that of creation', async () => {
    const grid = await gridWithHosts();
    const names = async () => (await grid.get('record:host')).map((row) => row.name);
    expect(await names()).toEqual(await names());
    expect(await names()).not.toEqual((await names()).sort());
  });

  it('sees a change made since the same search', async () => {
    const grid = await gridWithHosts();
    const search = 'record:host?name=cat.corp.test&_return_fields=comment';
    await grid.put(await grid.refOf(search), { comment: 'new' });
    expect(await grid.get(search)).toMatchObject([{ comment: 'new' }]);
  });

  it('sees a change, and other fields, in a long list that was asked for before', async () => {
    const grid = await startGrid();
    for (let number = 0; number < 60; number++) grid.host(`h${number}`);
    const search = 'record:host?_return_fields=comment';
    const rows = await grid.get(search);
    expect(
      await grid.post('request', [
        { method: 'GET', object: 'record:host', args: { _return_fields: 'comment' } },
      ]),
    ).toEqual([rows]);
    expect((await grid.get('record:host?_return_fields=zone'))[0].zone).toBe('corp.test');
    await grid.put(rows[30]._ref, { comment: 'new' });
    expect((await grid.get(search))[30].comment).toBe('new');
  });

  it('can be indented', async () => {
    const { headers } = await (
      await startGrid()
    ).call('GET', 'record:a?_return_as_object=1&_return_type=json-pretty');
    expect(Number(headers.get('content-length'))).toBe('{\n    "result": []\n}'.length);
  });

  it('can be sent as a POST with _method', async () => {
    expect(
      await (await gridWithHosts()).post('record:host?_method=GET', { 'name~': '^c' }),
    ).toHaveLength(1);
  });

  it.each([
    [['lease'], 'lease', 400],
    [[], 'allrecords', 200],
  ])('with a term demanded for %j, gets on %s a %i', async (searchTermRequired, type, status) => {
    const grid = await startGrid({ behaviour: { searchTermRequired } });
    expect((await grid.call('GET', type)).status).toBe(status);
  });
});

describe('return fields', () => {
  it.each([
    [
      '_return_fields=comment,extattrs,disable,members',
      { extattrs: {}, disable: false, members: [] },
    ],
    ['_return_fields%2B=netmask', { netmask: 24, network: '10.9.0.0/24', network_view: 'default' }],
    ['_return_fields%2B=', { network: '10.9.0.0/24', network_view: 'default' }],
  ])('%s', async (query, fields) => {
    const grid = await startGrid();
    expect(await grid.get(`network?${query}`)).toEqual([{ _ref: grid.network, ...fields }]);
  });

  it("reach into a host's IPv4 addresses", async () => {
    const grid = await startGrid();
    const { ipv4addrs } = await grid.get(`${grid.host('a')}?_return_fields=ipv4addrs.network`);
    expect(ipv4addrs).toEqual([
      {
        _ref: refTo('record:host_ipv4addr', '10.9.0.5/a.corp.test/default'),
        network: '10.9.0.0/24',
      },
    ]);
  });

  it.each([
    ['emptyReturnFields', 'network?_return_fields='],
    ['dottedReturnFields', 'record:host?_return_fields=ipv6addrs.duid'],
    ['globalSearchReturnFields', 'search?address=10.9.0.1&_return_fields=comment'],
  ])('need the switch %s for %s', async (name, path) => {
    expect((await (await startGrid()).call('GET', path)).status).toBe(400);
    expect(
      (await (await startGrid({ behaviour: { [name]: true } })).call('GET', path)).status,
    ).toBe(200);
  });

  it('change shape with _inheritance', async () => {
    const grid = await startGrid();
    await grid.put(grid.network, { bootfile: 'boot.img', use_bootfile: true });
    const range = await grid.post('range', { start_addr: '10.9.0.1', end_addr: '10.9.0.9' });
    const row = await grid
      .client({ version: '2.12' })
      .get(`${range}?_inheritance=True&_return_fields=bootfile,options`);
    expect(row.bootfile).toEqual({
      inherited: true,
      multisource: false,
      source: grid.network,
      value: 'boot.img',
    });
    expect(row.options).toMatchObject([{ inherited: true, values: [{ name: 'dhcp-lease-time' }] }]);
  });
});

describe('paging', () => {
  const FIRST = 'record:host?_paging=1&_return_as_object=1&_max_results=';
  afterEach(() => vi.useRealTimers());

  it('reaches each of 1,001 rows once, where a plain search is refused or cut', async () => {
    const grid = await startGrid();
    for (let number = 0; number < 1001; number++) grid.host(`h${number}`);
    await expect(grid.get('record:host')).rejects.toThrow('Result set too large (> 1000)');
    expect(await grid.get('record:host?_max_results=7')).toHaveLength(7);
    const pages = [await grid.get(`${FIRST}400`)];
    while (pages.at(-1).next_page_id)
      pages.push(await grid.get(`record:host?_page_id=${pages.at(-1).next_page_id}`));
    expect(pages.map((page) => page.result.length)).toEqual([400, 400, 201]);
    expect(
      new Set(
        pluck(
          pages.flatMap((page) => page.result),
          'name',
        ),
      ).size,
    ).toBe(1001);
  });

  it("keeps the first page's type, filter, fields and size", async () => {
    const grid = await gridWithHosts();
    const { next_page_id } = await grid.get(`${FIRST}1&_return_fields=zone&name~=t%5C.corp`);
    expect(next_page_id).toMatch(/^789c[0-9a-f]+-[0-9a-f]{56}$/);
    expect(
      await grid.get(`network?_page_id=${next_page_id}&_max_results=9&_return_fields=comment`),
    ).toEqual({
      result: [{ _ref: expect.stringMatching(/^record:host/), zone: 'corp.test' }],
    });
  });

  it('refuses a page above the largest', async () => {
    await expect((await startGrid()).get(`${FIRST}1001`)).rejects.toThrow('1 to 1000');
  });

  it('refuses a forged page id', async () => {
    await expect((await startGrid()).get('network?_page_id=789c-00')).rejects.toThrow('not valid');
  });

  const spoilers = [
    [
      'used before',
      { pageIdSingleUse: false },
      async (_grid, session, path) => (await session.get(path), session),
    ],
    [
      'old',
      { pageIdLifetimeMs: Infinity },
      (_grid, session) => (vi.setSystemTime(Date.now() + 61_000), session),
    ],
    ['of another session', { pageIdBoundToSession: false }, (grid) => grid.logIn()],
  ];
  it.each(spoilers)('refuses a page id that is %s, unless %o', async (_name, lenient, spoil) => {
    const statuses = [];
    for (const behaviour of [{}, lenient]) {
      const grid = await gridWithHosts(behaviour);
      const session = await grid.logIn();
      const path = `record:host?_page_id=${(await session.get(`${FIRST}1`)).next_page_id}`;
      statuses.push((await (await spoil(grid, session, path)).call('GET', path)).status);
    }
    expect(statuses).toEqual([400, 200]);
  });
});

describe('the global search', () => {
  it.each([
    ['address=10.9.0.9', ['record:host', 'network']],
    ['fqdn~=corp.test&objtype=zone_auth', ['zone_auth']],
    ['search_string:~=a %26 B', ['record:host']],
    ['*Site=Porto', ['record:host']],
    ['mac_address=02:00:00:00:00:01', ['fixedaddress']],
  ])('for %s finds %j', async (query, types) => {
    const grid = await gridWithHosts();
    grid.simulator.seed('fixedaddress', { ipv4addr: '10.9.0.77', mac: '02:00:00:00:00:01' });
    expect((await grid.get(`search?${query}`)).map((row) => row._ref.split('/')[0])).toEqual(types);
  });

  it("answers with each type's standard fields", async () => {
    const grid = await startGrid();
    expect(await grid.get('search?address=10.9.0.9')).toEqual(await grid.get('network'));
  });
});
