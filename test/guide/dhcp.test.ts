import { beforeAll, expect, it } from 'vitest';
import { MEMBER, onEachGrid, sorted } from './each-grid.js';

onEachGrid(({ data, write, read, seed, list }) => {
  beforeAll(() => {
    const members = [{ _struct: 'dhcpmember', ipv4addr: MEMBER.address, name: MEMBER.name }];
    seed('network', { network: '10.50.0.0/24', members });
    seed('network', { network: '10.50.1.0/24' });
    for (const [last, client_hostname] of [
      [31, 'tablet-kitchen'],
      [32, 'tablet-hall'],
      [33, 'phone-hall'],
    ]) {
      const hardware = `02:00:00:50:00:${last}`;
      seed('lease', {
        address: `10.50.0.${last}`,
        hardware,
        client_hostname,
        fingerprint: 'Android',
      });
    }
  });
  const fixed = async (input: string) =>
    read((await write(`createFixedAddress(input: { ${input} }) { id }`)).id, 'mac,match_client');
  const range = async (input: string) =>
    read((await write(`createRange(input: { ${input} }) { id }`)).id, 'member');

  it('fixes an address for a MAC address, and finds it by that [ex. 129, 132]', async () => {
    expect(await fixed('ipv4addr: "10.50.0.5", mac: "02:00:00:50:00:0a"')).toMatchObject({
      ipv4addr: '10.50.0.5',
      mac: '02:00:00:50:00:0a',
    });
    expect(
      await list('fixedAddresses(where: { mac: { eq: "02:00:00:50:00:0A" } })', 'ipv4addr'),
    ).toEqual([{ ipv4addr: '10.50.0.5' }]);
  });

  it('reserves an address for no client [ex. 130]', async () => {
    expect(await fixed('ipv4addr: "10.50.0.6", mac: "00:00:00:00:00:00"')).toMatchObject({
      ipv4addr: '10.50.0.6',
      match_client: 'RESERVED',
    });
  });

  it('fixes the next free address [ex. 131]', async () => {
    expect(
      await fixed('nextAvailableIp: { network: "10.50.1.0/24" }, mac: "02:00:00:50:01:01"'),
    ).toMatchObject({ ipv4addr: '10.50.1.1' });
  });

  it('creates and lists a range that a member serves [ex. 145-146]', async () => {
    expect(
      await range(`startAddr: "10.50.0.30", endAddr: "10.50.0.39"
        serverAssociationType: MEMBER, member: { ipv4addr: "${MEMBER.address}" }`),
    ).toMatchObject({ network: '10.50.0.0/24', member: { name: MEMBER.name } });
    expect(await list('ranges', 'startAddr member { name } leases { totalCount }')).toContainEqual({
      startAddr: '10.50.0.30',
      member: { name: MEMBER.name },
      leases: { totalCount: 3 },
    });
  });

  it('creates a reserved range [ex. 147]', async () => {
    const stored = await range('startAddr: "10.50.0.50", endAddr: "10.50.0.59"');
    expect(stored).toMatchObject({ start_addr: '10.50.0.50', end_addr: '10.50.0.59' });
    expect(stored).not.toHaveProperty('member');
  });

  it('finds ranges by an attribute [ex. 148]', async () => {
    const extattrs = { Building: { value: 'Tower' } };
    seed('range', { start_addr: '10.50.0.70', end_addr: '10.50.0.79', extattrs });
    expect(
      await list('ranges(where: { extattrs: [{ name: "Building", iEq: "tower" }] })', 'startAddr'),
    ).toEqual([{ startAddr: '10.50.0.70' }]);
  });

  it('lists the leases of the grid, and of a network [ex. 149]', async () => {
    const { leases, network } = await data(`{
      leases { nodes { address } }
      network(network: "10.50.0.0/24") { leases { nodes { address } } }
    }`);
    const addresses = sorted(await read('lease'), 'address');
    expect(addresses).toHaveLength(3);
    expect(sorted(leases.nodes, 'address')).toEqual(addresses);
    expect(sorted(network.leases.nodes, 'address')).toEqual(addresses);
  });

  it('finds a lease by its address [ex. 150]', async () => {
    const { lease } = await data(
      '{ lease(address: "10.50.0.33") { bindingState hardware clientHostname fingerprint } }',
    );
    expect(lease).toEqual({
      bindingState: 'ACTIVE',
      hardware: '02:00:00:50:00:33',
      clientHostname: 'phone-hall',
      fingerprint: 'Android',
    });
  });

  it("finds the first lease by a part of the client's name [ex. 151]", async () => {
    expect(
      await list(
        'leases(first: 1, where: { clientHostname: { contains: "let" } })',
        'clientHostname',
      ),
    ).toEqual([{ clientHostname: expect.stringMatching(/^tablet-/) }]);
  });
});
