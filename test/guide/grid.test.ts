import { expect, it } from 'vitest';
import { MASTER, MEMBER, onEachGrid, sorted } from './each-grid.js';

const PENDING = 'grid:servicerestart:request:changedobject';

onEachGrid(({ data, write, read, seed, list, run }) => {
  it("gives the grid's ref [ex. 152]", async () => {
    const { grid } = await data('{ grid { _ref: ref } }');
    expect(await read('grid')).toEqual([grid]);
  });

  it('lists the members [ex. 157]', async () => {
    const members = await list('members', 'host_name: hostName platform');
    expect(sorted(members, 'host_name')).toEqual([MEMBER.name, MASTER.name]);
    expect(await read('member')).toMatchObject(members);
  });

  it("reports the members' nodes [ex. 158]", async () => {
    const members = await list(
      'members',
      'node_info: nodeInfo { ha_status: haStatus hwtype service_status: serviceStatus { service status } }',
    );
    expect(members.flatMap(({ node_info }) => node_info[0].service_status)).toContainEqual({
      service: 'NODE_STATUS',
      status: 'WORKING',
    });
    expect(await read('member', 'node_info')).toMatchObject(members);
  });

  it('turns DHCP on for a member, and reports its services [ex. 159-160]', async () => {
    const { id } = await write(`updateMemberDhcpProperties(
      where: { hostName: { eq: "${MASTER.name}" } }, input: { enableDhcp: true }
    ) { id }`);
    expect(await read(id, 'enable_dhcp')).toMatchObject({ enable_dhcp: true });
    const members = await list('members', 'service_status: serviceStatus { service status }');
    expect(members.flatMap(({ service_status }) => service_status)).toContainEqual({
      service: 'DHCP',
      status: 'WORKING',
    });
    expect(await read('member', 'service_status')).toMatchObject(members);
  });

  it('lists the changes that wait for a restart [ex. 164]', async () => {
    await write('createZone(input: { fqdn: "waiting.test" }) { id }');
    const changes = await list('gridServiceRestartRequestChangedObjects', 'ref objectName');
    expect(sorted(changes, 'objectName')).toContain('waiting.test');
    expect(sorted(changes, 'ref')).toEqual(sorted(await read(PENDING), '_ref'));
  });

  it('asks whether services need a restart [ex. 161]', async () => {
    await write('createZone(input: { fqdn: "asking.test" }) { id }');
    expect(
      await write('gridRequestRestartServiceStatus(input: { serviceOption: ALL }) { ok }'),
    ).toEqual({ ok: true });
    const statuses = await list('restartServiceStatuses', 'dns_status: dnsStatus');
    expect(statuses).toContainEqual({ dns_status: 'YES' });
    expect(await read('restartservicestatus')).toMatchObject(statuses);
  });

  it.each([
    ['where needed [ex. 162]', 'needed.test', '', {}],
    [
      'by force [ex. 163]',
      'forced.test',
      'restartOption: FORCE_RESTART',
      { restart_option: 'FORCE_RESTART' },
    ],
  ])('restarts services %s', async (_how, fqdn, option, sent) => {
    await write(`createZone(input: { fqdn: "${fqdn}" }) { id }`);
    const { data: answer, calls } = await run(`mutation {
      gridRestartServices(input: { memberOrder: SEQUENTIALLY, serviceOption: ALL ${option} }) { ok }
    }`);
    expect(answer).toEqual({ gridRestartServices: { ok: true } });
    expect(calls.at(-1).body).toEqual({
      member_order: 'SEQUENTIALLY',
      service_option: 'ALL',
      ...sent,
    });
    expect(await read(PENDING)).toEqual([]);
  });

  it('creates and lists a vDiscovery task [ex. 165-166]', async () => {
    const { id } = await write(`createVdiscoveryTask(input: {
      name: "cloud north", driverType: AWS, fqdnOrIp: "compute.example.net", port: 8443
      protocol: HTTPS, username: "finder", password: "for the tests", member: "${MEMBER.name}"
      autoConsolidateCloudEa: true, autoConsolidateManagedTenant: false
      autoConsolidateManagedVm: true, mergeData: true, updateMetadata: false
      privateNetworkView: "default", privateNetworkViewMappingPolicy: DIRECT
      publicNetworkView: "default", publicNetworkViewMappingPolicy: DIRECT
      scheduledRun: { frequency: HOURLY, repeat: RECUR, minutesPastHour: 20, disable: true }
    }) { id }`);
    expect(await read(id, 'driver_type,port,scheduled_run')).toMatchObject({
      driver_type: 'AWS',
      port: 8443,
      scheduled_run: { frequency: 'HOURLY', repeat: 'RECUR', minutes_past_hour: 20 },
    });
    expect(await list('vdiscoveryTasks', 'name state')).toContainEqual({
      name: 'cloud north',
      state: 'IDLE',
    });
  });

  it('starts a vDiscovery task [ex. 167]', async () => {
    const ref = seed('vdiscoverytask', {
      name: 'racks',
      driver_type: 'VMWARE',
      member: MASTER.name,
    });
    expect(
      await write(`vdiscoveryTaskVdiscoveryControl(
        where: { name: { eq: "racks" } }, input: { action: START }
      ) { ok }`),
    ).toEqual({ ok: true });
    expect(await read(ref)).toMatchObject({ state: 'RUNNING' });
  });

  it('lists the permissions [ex. 168]', async () => {
    const permissions = await list('permissions', 'permission resource_type: resourceType');
    expect(permissions).toContainEqual({ permission: 'WRITE', resource_type: 'VIEW' });
    expect(await read('permission')).toMatchObject(permissions);
  });

  it.each([
    ['role [ex. 169]', 'role'],
    ['group [ex. 170]', 'group'],
  ])('grants a permission, and lists those of a %s', async (_title, holder) => {
    seed(`admin${holder}`, { name: 'Night Desk' });
    const { id } = await write(`createPermission(input: {
      ${holder}: "Night Desk", resourceType: "NETWORK_VIEW", permission: READ
    }) { id }`);
    expect(await read(id)).toMatchObject({ [holder]: 'Night Desk', permission: 'READ' });
    expect(await list(`permissions(where: { ${holder}: { eq: "Night Desk" } })`, 'id')).toEqual([
      { id },
    ]);
  });

  it('has a mutation for every function of the grid', async () => {
    const { __type } = await data('{ __type(name: "Mutation") { fields { name } } }');
    const mutations = __type.fields.map(({ name }) => name.toLowerCase());
    const types = (await read('?_schema')).supported_objects.filter((type) => type !== 'request');
    const expected = [];
    for (const type of types) {
      const { fields } = await read(`${type}?_schema&_schema_version=2`);
      const functions = fields.filter(({ wapi_primitive }) => wapi_primitive === 'funccall');
      expected.push(...functions.map(({ name }) => `${type}${name}`.replace(/[:_]/g, '')));
    }
    expect(expected).toContain('gridrestartservices');
    expect(mutations).toEqual(expect.arrayContaining(expected));
  });
});
