import { expect, it } from 'vitest';
import { idOf, writesIn } from '../support/seeds.js';
import { addressesOf, hostAt, MEMBER, onEachGrid } from './each-grid.js';

onEachGrid(({ data, read, seed, run }) => {
  /** The data of an atomic mutation, whose writes must have left in one call. */
  async function atomically(steps: string) {
    const { data, errors, calls } = await run(`mutation @atomic { ${steps} }`);
    expect(errors).toEqual([]);
    expect(calls.filter((call) => writesIn([call]).length > 0)).toHaveLength(1);
    return data;
  }

  it('reads records of three types in one call [ex. 187]', async () => {
    seed('zone_auth', { fqdn: '10.54.0.0/24', zone_format: 'IPV4' });
    seed('record:host', hostAt('trio', '10.54.0.1', { aliases: ['triple'] }));
    seed('record:a', { name: 'duo.example.org', ipv4addr: '10.54.0.2' });
    seed('record:ptr', { ptrdname: 'duo.example.org', ipv4addr: '10.54.0.2' });
    const { data, calls } = await run(`{
      hosts { nodes { name dnsName aliases dnsAliases configureForDns ipv4addrs { ipv4addr } } }
      aRecords { nodes { name } }
      ptrRecords { nodes { ptrdname } }
    }`);
    expect(data.hosts.nodes).toContainEqual({
      name: 'trio.example.org',
      dnsName: 'trio.example.org',
      aliases: ['triple.example.org'],
      dnsAliases: ['triple.example.org'],
      configureForDns: true,
      ipv4addrs: [{ ipv4addr: '10.54.0.1' }],
    });
    expect(await read('record:a')).toMatchObject(data.aRecords.nodes);
    expect(await read('record:ptr')).toMatchObject(data.ptrRecords.nodes);
    expect(calls.map(({ path }) => path)).toEqual(['request']);
  });

  it('deletes a host by its name [ex. 188]', async () => {
    const ref = seed('record:host', hostAt('retired', '10.54.0.3'));
    expect(
      await atomically('deleteHost(where: { name: { eq: "retired.example.org" } }) { id }'),
    ).toEqual({ deleteHost: { id: idOf(ref) } });
    expect(await read('record:host?name=retired.example.org')).toEqual([]);
  });

  it("offers a network's next address [ex. 189]", async () => {
    seed('network', { network: '10.54.1.0/24' });
    expect(await atomically('nextAvailableIp(from: { network: "10.54.1.0/24" }) { ips }')).toEqual({
      nextAvailableIp: { ips: ['10.54.1.1'] },
    });
  });

  it('creates a member and provisions it before it joins [ex. 190]', async () => {
    const { provisioned } = await atomically(`
      member: createMember(input: {
        hostName: "branch.example.org", configAddrType: IPV4, platform: VNIOS
        vipSetting: { address: "10.54.2.10", gateway: "10.54.2.1", subnetMask: "255.255.255.0" }
      }) { id }
      provisioned: updateMember(input: { preProvisioning: {
        hardwareInfo: [{ hwtype: IB_VNIOS, hwmodel: "IB-VM-1410" }], licenses: [DNS, ENTERPRISE, VNIOS]
      } }) @use(step: "member", take: "id", into: "id") { id }`);
    expect(await read(provisioned.id, 'pre_provisioning')).toMatchObject({
      host_name: 'branch.example.org',
      pre_provisioning: {
        hardware_info: [{ hwtype: 'IB-VNIOS', hwmodel: 'IB-VM-1410' }],
        licenses: ['dns', 'enterprise', 'vnios'],
      },
    });
  });

  it('turns DHCP on for a member found by its name [ex. 191]', async () => {
    const { dhcp } = await atomically(`dhcp: updateMemberDhcpProperties(
      where: { hostName: { eq: "${MEMBER.name}" } }, input: { enableDhcp: true }
    ) { id }`);
    expect(await read(dhcp.id, 'enable_dhcp')).toMatchObject({
      host_name: MEMBER.name,
      enable_dhcp: true,
    });
  });

  it('grants a permission on a new zone, and reads those of the zone [ex. 192]', async () => {
    seed('admingroup', { name: 'editors' });
    const { zone } = await atomically(`
      zone: createZone(input: { fqdn: "press.test" }) { id }
      createPermission(input: { group: "editors", permission: WRITE })
        @use(step: "zone", take: "id", into: "input.object") { id }`);
    expect(await read('permission?group=editors', 'object')).toMatchObject([
      { object: expect.stringContaining(zone.id) },
    ]);
    const { permissions } = await data(`{ permissions(where: { object: { eq: "${zone.id}" } }) {
      nodes { group permission object { ... on Zone { fqdn } } }
    } }`);
    expect(permissions.nodes).toEqual([
      { group: 'editors', permission: 'WRITE', object: { fqdn: 'press.test' } },
    ]);
  });

  it('names the address that an earlier step was given', async () => {
    seed('networkcontainer', { network: '10.55.0.0/16' });
    const { host } = await atomically(`
      net: createNetwork(input: { nextAvailableNetwork: { container: "10.55.0.0/16", prefixLength: 24 } }) { id }
      router: createFixedAddress(input: { nextAvailableIp: { step: "net" }, matchClient: RESERVED }) { id }
      host: createHost(input: { name: "router.example.org" })
        @use(step: "router", take: "ipv4addr", into: "input.ipv4addrs[0].ipv4addr") { id }`);
    expect(addressesOf(await read(host.id))).toEqual(['10.55.0.1']);
  });
});
