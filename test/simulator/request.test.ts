import { describe, expect, it } from 'vitest';
import { pluck, refTo, startGrid } from './start-grid.js';

const get = (object, data = {}, args = {}) => ({ method: 'GET', object, data, args });
const keep = (member, assign_state) => ({
  ...member,
  assign_state,
  enable_substitution: true,
  discard: true,
});
const DISPLAY = { method: 'STATE:DISPLAY' };

describe('/request', () => {
  it('answers each member in its place', async () => {
    const grid = await startGrid();
    const members = [
      get('record:a'),
      get(grid.zone, {}, { _return_fields: 'fqdn' }),
      { method: 'POST', object: 'view', data: { name: 'v' } },
    ];
    expect(await grid.call('POST', 'request', members)).toMatchObject({
      status: 201,
      body: [[], { _ref: grid.zone, fqdn: 'corp.test' }, refTo('view', 'v/false')],
    });
  });

  it('finds a host and deletes it', async () => {
    const grid = await startGrid();
    const ref = grid.host('a');
    const answer = await grid.post('request', [
      { method: 'STATE:ASSIGN', data: { label: 'a' } },
      keep(get('record:host', { name: '##STATE:label:##.corp.test' }), { ref: '_ref' }),
      keep({ method: 'DELETE', object: '##STATE:ref:##' }),
      DISPLAY,
    ]);
    expect([answer, await grid.get('record:host')]).toEqual([[{ label: 'a', ref }], []]);
  });

  it('passes on the result of a function and a ref inside an inline call', async () => {
    const grid = await startGrid();
    const inline = {
      _object_function: 'next_available_ip',
      _result_field: 'ips',
      _object_ref: '##STATE:net:##',
    };
    const [host] = await grid.post('request', [
      keep(get('network'), { net: '_ref' }),
      keep(
        {
          method: 'POST',
          object: '##STATE:net:##',
          args: { _function: 'next_available_ip' },
          data: { num: 3 },
        },
        { third: 'ips[2]' },
      ),
      {
        method: 'POST',
        object: 'record:host',
        args: { _return_fields: 'ipv4addrs' },
        enable_substitution: true,
        data: {
          name: 'a.corp.test',
          ipv4addrs: [{ ipv4addr: inline }, { ipv4addr: '##STATE:third:##' }],
        },
      },
    ]);
    expect(pluck(host.ipv4addrs, 'ipv4addr')).toEqual(['10.9.0.1', '10.9.0.3']);
  });

  it('keeps the value of an attribute', async () => {
    const grid = await startGrid();
    const host = grid.host('a', '10.9.0.5', { extattrs: { Site: { value: 'Bergen' } } });
    const members = [
      keep(get(host, {}, { _return_fields: 'extattrs' }), { site: '*Site' }),
      DISPLAY,
    ];
    expect(await grid.post('request', members)).toEqual([{ site: 'Bergen' }]);
  });

  it('substitutes only where it is switched on', async () => {
    const grid = await startGrid();
    await grid.post('request', [
      { method: 'STATE:ASSIGN', data: { x: '1' } },
      { method: 'PUT', object: grid.zone, data: { comment: '##STATE:x:##' } },
    ]);
    expect(await grid.field(grid.zone, 'comment')).toBe('##STATE:x:##');
  });

  it('creates a member and pre-provisions it', async () => {
    const grid = await startGrid();
    const pre_provisioning = {
      hardware_info: [{ hwmodel: 'IB-VM-1410', hwtype: 'IB-VNIOS' }],
      licenses: ['dns'],
    };
    const [ref, state] = await grid.post('request', [
      keep(
        {
          method: 'POST',
          object: 'member',
          data: { host_name: 'm.corp.test', vip_setting: { address: '10.9.0.2' } },
        },
        { made: '_ref' },
      ),
      {
        method: 'PUT',
        object: '##STATE:made:##',
        enable_substitution: true,
        data: { pre_provisioning },
      },
      DISPLAY,
    ]);
    expect([state, await grid.field(ref, 'pre_provisioning')]).toEqual([
      { made: ref },
      pre_provisioning,
    ]);
  });

  it('undoes creates, updates and deletes when a member fails', async () => {
    const grid = await startGrid();
    const host = grid.host('a');
    const everything = () =>
      grid.post(
        'request',
        ['record:host', 'network', 'zone_auth', 'view'].map((type) => get(type)),
      );
    const before = await everything();
    const { status } = await grid.call('POST', 'request', [
      { method: 'POST', object: 'networkview', data: { name: 'n' } },
      { method: 'PUT', object: host, data: { name: 'b.corp.test' } },
      { method: 'DELETE', object: grid.zone },
      get(host),
    ]);
    expect([status, await everything()]).toEqual([404, before]);
  });

  it('takes delete options as data', async () => {
    const grid = await startGrid();
    const object = grid.simulator.seed('networkcontainer', { network: '10.0.0.0/8' });
    await grid.post('request', [{ method: 'DELETE', object, data: { remove_subnets: false } }]);
    expect(await grid.field(grid.network, 'network_container')).toBe('/');
  });

  it.each([
    ['returned no object', [keep(get('record:a'), { ref: '_ref' })]],
    ['not in result: netmask', [keep(get('network'), { length: 'netmask' })]],
    ['Unknown state variable: x', [keep(get('##STATE:x:##'))]],
    ["Unknown argument/field: 'body'", [{ ...get('view'), body: {} }]],
    ["Unknown argument/field: 'discard'", { ...get('view'), discard: true }],
    ['Must be boolean type', [get('view', { is_default: 'true' })]],
    [
      'Unknown argument: _schedinfo.schedule_now',
      [{ method: 'POST', object: 'view', args: { '_schedinfo.schedule_now': 1 } }],
    ],
    ['Unknown argument: name', [get('view', {}, { name: 'default' })]],
  ])('refuses with "%s"', async (text, body) => {
    await expect((await startGrid()).post('request', body)).rejects.toThrow(text);
  });

  it('takes no arguments in the URL', async () => {
    await expect((await startGrid()).post('request?_return_as_object=1', [])).rejects.toThrow(
      'Unknown argument',
    );
  });
});

describe('the unknowns of /request', () => {
  const definitions = get('extensibleattributedef');
  it.each([
    [{ request: 'forbidden' }, [], 201, 403],
    [{ request: 'refused' }, [], 201, 400],
    [{ requestStatus: 200 }, [], 201, 200],
    [{ modifiersInMembers: false }, [get('view', { 'name~': 'd' })], 201, 400],
    [{ listValuesInMembers: true }, [get('view', { name: ['a', 'b'] })], 400, 201],
    [
      { pagingInMembers: true },
      [get('view', {}, { _paging: 1, _return_as_object: 1, _max_results: 1 })],
      400,
      201,
    ],
    [{ rowCap: 'call' }, Array(200).fill(definitions), 201, 400],
    [{ memberLimit: Infinity }, Array(1025).fill(get('grid')), 400, 201],
    [{ severalMatches: 'error' }, [keep(definitions, { ref: '_ref' })], 201, 400],
  ])('%o changes the answer', async (behaviour, members, usual, switched) => {
    expect((await (await startGrid()).call('POST', 'request', members)).status).toBe(usual);
    expect((await (await startGrid({ behaviour })).call('POST', 'request', members)).status).toBe(
      switched,
    );
  });

  it.each([
    [{ singleFormAnswer: 'bare' }, get('record:a'), []],
    [{ stateDisplayAnswer: 'bare' }, [DISPLAY], {}],
  ])('%o takes the list away', async (behaviour, body, bare) => {
    expect(await (await startGrid()).post('request', body)).toEqual([bare]);
    expect(await (await startGrid({ behaviour })).post('request', body)).toEqual(bare);
  });
});
