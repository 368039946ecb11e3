import { afterEach, describe, expect, it, vi } from 'vitest';
import { pluck, refTo, startGrid } from './start-grid.js';

const MASTER = 'gm.example.com';
const PENDING = 'grid:servicerestart:request:changedobject';

describe('the grid and its members', () => {
  it.each([
    ['grid', 'Infoblox', {}],
    ['grid:dns', 'Infoblox', {}],
    [
      'member',
      MASTER,
      {
        config_addr_type: 'IPV4',
        host_name: MASTER,
        platform: 'VNIOS',
        service_type_configuration: 'ALL_V4',
      },
    ],
    ['member:dns', MASTER, { host_name: MASTER, ipv4addr: '172.16.0.10' }],
    ['networkview', 'default/true', { is_default: true, name: 'default' }],
  ])('has one %s from the start', async (type, name, fields) => {
    expect(await (await startGrid()).get(type)).toEqual([{ _ref: refTo(type, name), ...fields }]);
  });

  it.each([
    ['grid:dns', {}],
    ['member:dns', { use_max_cached_lifetime: true }],
  ])('changes a setting of %s', async (type, flag) => {
    const grid = await startGrid();
    const ref = await grid.refOf(type);
    expect(await grid.field(ref, 'max_cached_lifetime')).toBe(86400);
    await grid.put(ref, { max_cached_lifetime: 600, ...flag });
    expect(await grid.field(ref, 'max_cached_lifetime')).toBe(600);
  });

  it('reports a service as working once it is enabled', async () => {
    const grid = await startGrid();
    const member = await grid.refOf('member');
    const dhcp = async () =>
      (await grid.field(member, 'service_status')).find((it) => it.service === 'DHCP').status;
    expect(await dhcp()).toBe('INACTIVE');
    await grid.put(await grid.refOf(`member:dhcpproperties?host_name=${MASTER}`), {
      enable_dhcp: true,
    });
    expect(await dhcp()).toBe('WORKING');
  });

  it('describes its node', async () => {
    const [{ node_info }] = await (await startGrid()).get('member?_return_fields=node_info');
    expect(node_info[0].service_status).toContainEqual({
      description: 'Running',
      service: 'NODE_STATUS',
      status: 'WORKING',
    });
  });

  it("creates and deletes a member's settings with it", async () => {
    const grid = await startGrid();
    const member = await grid.post('member', {
      host_name: 'm.corp.test',
      vip_setting: { address: '10.9.0.2' },
    });
    expect(await grid.get('member:dns?ipv4addr=10.9.0.2')).toHaveLength(1);
    await grid.delete(member);
    expect(pluck(await grid.get('member:dns'), 'host_name')).toEqual([MASTER]);
  });

  it('lists pending changes until their service is restarted', async () => {
    const grid = await startGrid();
    const call = async (name, input) =>
      grid.post(`${await grid.refOf('grid')}?_function=${name}`, input);
    await grid.put(grid.zone, { comment: 'x' });
    await grid.put(grid.network, { comment: 'x' });
    expect(await call('requestrestartservicestatus', { service_option: 'ALL' })).toEqual({});
    expect(await grid.get('restartservicestatus')).toMatchObject([
      { member: MASTER, dns_status: 'YES', dhcp_status: 'YES' },
    ]);
    await call('restartservices', {
      member_order: 'SIMULTANEOUSLY',
      restart_option: 'FORCE_RESTART',
      service_option: 'DNS',
    });
    expect(await grid.get(PENDING)).toMatchObject([
      {
        action: 'MODIFIED',
        changed_properties: ['comment'],
        object_name: '10.9.0.0/24',
        user_name: 'admin',
      },
    ]);
  });

  it('starts a vDiscovery task, whose password cannot be read', async () => {
    const grid = await startGrid();
    const scheduled_run = { _struct: 'setting:schedule', frequency: 'DAILY' };
    const ref = await grid.post('vdiscoverytask', {
      name: 'cloud 1',
      driver_type: 'AZURE',
      member: MASTER,
      password: 'x',
      scheduled_run,
    });
    await grid.post(`${ref}?_function=vdiscovery_control`, { action: 'START' });
    expect(await grid.get('vdiscoverytask')).toEqual([
      { _ref: refTo('vdiscoverytask', 'cloud%201'), name: 'cloud 1', state: 'RUNNING' },
    ]);
    await expect(grid.field(ref, 'password')).rejects.toThrow('not readable');
  });

  it('finds the permissions on an object by its ref, with or without the name', async () => {
    const grid = await startGrid();
    const object = grid.zone.split(':')[0];
    await grid.post('permission', { role: 'DNS Admin', permission: 'DENY', object });
    for (const ref of [object, grid.zone]) {
      expect(await grid.get(`permission?object=${ref}&_return_fields=object`)).toMatchObject([
        { object: grid.zone },
      ]);
    }
  });

  it.each(['role', 'group'])('finds the permissions of a %s', async (holder) => {
    const grid = await startGrid();
    await grid.post(`admin${holder}`, { name: 'night shift' });
    const permission = { [holder]: 'night shift', permission: 'READ', resource_type: 'VIEW' };
    await grid.post('permission', permission);
    expect(await grid.get(`permission?${holder}=night%20shift`)).toEqual([
      { _ref: refTo('permission', 'night%20shift/READ'), ...permission },
    ]);
  });
});

describe('tasks', () => {
  const record = { name: 'a.corp.test', ipv4addr: '10.9.0.1' };
  const inAnHour = () => `_schedinfo.scheduled_time=${Math.floor(Date.now() / 1000) + 3600}`;
  const withClerk = (behaviour = {}) =>
    startGrid({ behaviour, users: [{ name: 'kim', password: 'secret', needsApproval: true }] });
  afterEach(() => vi.useRealTimers());

  it('runs a write at its time, and still answers to its old ref', async () => {
    const grid = await startGrid();
    const task = await grid.post(`record:a?${inAnHour()}&_return_fields=name`, record);
    expect([task, await grid.get('record:a')]).toEqual([
      refTo('scheduledtask', '1/WAITING_EXECUTION'),
      [],
    ]);
    vi.setSystemTime(Date.now() + 3_601_000);
    expect(await grid.get('record:a')).toMatchObject([record]);
    expect((await grid.get(task))._ref).toEqual(refTo('scheduledtask', '1/COMPLETED'));
  });

  it('runs one early on request, and then the one that follows it', async () => {
    const grid = await startGrid();
    const first = await grid.post(`record:a?${inAnHour()}`, record);
    await grid.post('request', {
      method: 'PUT',
      object: grid.zone,
      data: { comment: 'then' },
      args: { '_schedinfo.predecessor_task': first },
    });
    expect(await grid.field(grid.zone, 'comment')).toBeUndefined();
    await grid.put(first, { execute_now: true });
    expect(await grid.field(grid.zone, 'comment')).toBe('then');
  });

  it('refuses a bad write at once', async () => {
    await expect(
      (await startGrid()).post(`record:a?${inAnHour()}`, { name: 'a.corp.test' }),
    ).rejects.toThrow('missing: ipv4addr');
  });

  it('fails when the write can no longer be made', async () => {
    const grid = await startGrid();
    const task = await grid.post(`record:a?${inAnHour()}`, record);
    await grid.post('record:a', record);
    await grid.put(task, { execute_now: true });
    expect(await grid.field(task, 'execution_status')).toBe('FAILED');
  });

  it.each([
    ['APPROVED', 1],
    ['REJECTED', 0],
  ])('holds a write until it is %s', async (approval_status, made) => {
    const grid = await withClerk();
    const task = await grid
      .as('kim')
      .post('record:a?_approvalinfo.ticket_number=T-1&_approvalinfo.comment=please', record);
    expect(
      await grid.get(`${task}?_return_fields%2B=submitter,submitter_comment,ticket_number`),
    ).toMatchObject({
      approval_status: 'PENDING',
      submitter: 'kim',
      submitter_comment: 'please',
      ticket_number: 'T-1',
    });
    await expect(grid.as('kim').put(task, { approval_status })).rejects.toThrow('Only an approver');
    expect(await grid.get('record:a')).toEqual([]);
    await grid.put(task, { approval_status });
    expect(await grid.get('record:a')).toHaveLength(made);
  });

  it('can answer a write that waits with the task as an object', async () => {
    const kim = (await withClerk({ approvalAnswer: 'object' })).as('kim');
    expect(await kim.post('record:a?_return_fields=name', record)).toMatchObject({
      _ref: refTo('scheduledtask', '1/PENDING'),
    });
  });

  it('takes no write that needs approval in a list', async () => {
    const kim = (await withClerk()).as('kim');
    await expect(
      kim.post('request', [{ method: 'POST', object: 'record:a', data: record }]),
    ).rejects.toThrow('needs approval');
  });
});
