import { beforeAll, expect, it } from 'vitest';
import { hostAt, onEachGrid, sorted } from './each-grid.js';

onEachGrid(({ data, write, read, seed, list }) => {
  beforeAll(() => {
    seed('network', { network: '10.49.0.0/29' });
    seed('record:host', hostAt('scale', '10.49.0.2'));
    seed('network', { network: '10.49.1.0/24' });
  });

  it.each([
    ['the next free address [ex. 123]', '', ['10.49.0.1']],
    ['several free addresses [ex. 124]', 'count: 3', ['10.49.0.1', '10.49.0.3', '10.49.0.4']],
  ])('offers %s, and takes none', async (_what, count, ips) => {
    expect(
      await write(`nextAvailableIp(from: { network: "10.49.0.0/29" } ${count}) { ips reserved }`),
    ).toEqual({ ips, reserved: false });
    expect(await read('ipv4address?ip_address=10.49.0.1')).toMatchObject([{ status: 'UNUSED' }]);
  });

  it('lists the addresses of a network, used or not [ex. 125]', async () => {
    const { network } = await data(`{ network(network: "10.49.0.0/29") {
      addresses { nodes { ip_address: ipAddress status types names usage } }
    } }`);
    expect(network.addresses.nodes).toHaveLength(7);
    expect(await read('ipv4address?network=10.49.0.0/29')).toMatchObject(network.addresses.nodes);
  });

  it('lists the addresses between two bounds [ex. 126]', async () => {
    const where = '{ ipAddress: { gte: "10.49.1.9", lte: "10.49.1.11" } }';
    expect(await list(`ipv4Addresses(where: ${where})`, 'ipAddress')).toEqual(
      ['10.49.1.9', '10.49.1.10', '10.49.1.11'].map((ipAddress) => ({ ipAddress })),
    );
  });

  it('tells that an address is unused [ex. 133]', async () => {
    expect(
      await data('{ ipv4Address(ipAddress: "10.49.0.5") { status network objects { id } } }'),
    ).toEqual({ ipv4Address: { status: 'UNUSED', network: '10.49.0.0/29', objects: [] } });
  });

  it('tells what uses an address [ex. 134]', async () => {
    const where = '{ ipAddress: { eq: "10.49.0.2" }, status: { eq: "USED" } }';
    expect(
      await list(`ipv4Addresses(where: ${where})`, 'types usage objects { ... on Host { name } }'),
    ).toEqual([{ types: ['HOST'], usage: ['DNS'], objects: [{ name: 'scale.example.org' }] }]);
  });

  it('searches the whole grid for an address [ex. 135]', async () => {
    seed('record:a', { name: 'lift.example.org', ipv4addr: '10.49.1.30', comment: 'Shaft B' });
    const nodes = await list(
      'search(where: { address: { eq: "10.49.1.30" } })',
      'ref ... on ARecord { comment } ... on Network { network }',
    );
    expect(nodes).toMatchObject([{ comment: 'Shaft B' }, { network: '10.49.1.0/24' }]);
    expect(sorted(nodes, 'ref')).toEqual(sorted(await read('search?address=10.49.1.30'), '_ref'));
  });

  it('reclaims an address, with all that uses it [ex. 136]', async () => {
    seed('record:a', { name: 'gone.example.org', ipv4addr: '10.49.1.40' });
    seed('fixedaddress', { ipv4addr: '10.49.1.40', mac: '02:00:00:49:01:40' });
    await write('deleteIpv4Address(where: { ipAddress: { eq: "10.49.1.40" } }) { id }');
    expect(await read('ipv4address?ip_address=10.49.1.40')).toMatchObject([{ status: 'UNUSED' }]);
    expect(await read('record:a?name=gone.example.org')).toEqual([]);
  });
});
