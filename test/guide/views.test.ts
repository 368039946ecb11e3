import { beforeAll, expect, it } from 'vitest';
import { hostAt, onEachGrid, sorted } from './each-grid.js';

onEachGrid(({ write, read, seed, list }) => {
  beforeAll(() => {
    seed('networkview', { name: 'tenant' });
    seed('networkview', { name: 'guests' });
    seed('zone_auth', { fqdn: 'example.org', view: 'default.guests' });
    seed('record:host', hostAt('portal', '10.51.0.1'));
    seed('record:host', hostAt('portal', '10.51.0.2', { view: 'default.guests' }));
  });

  it('creates and lists a network view [ex. 140-141]', async () => {
    const { id } = await write('createNetworkView(input: { name: "factory" }) { id }');
    expect(await read(id)).toMatchObject({ name: 'factory', is_default: false });
    const views = await list('networkViews', 'name');
    expect(sorted(views, 'name')).toEqual(['default', 'factory', 'guests', 'tenant']);
  });

  it('lists the DNS views [ex. 137]', async () => {
    const views = await list('views', '_ref: ref is_default: isDefault name');
    expect(await read('view')).toMatchObject(views);
  });

  it('lists the zones of a DNS view [ex. 138]', async () => {
    expect(await list('zones(where: { view: { eq: "default.guests" } })', 'fqdn view')).toEqual([
      { fqdn: 'example.org', view: 'default.guests' },
    ]);
  });

  it('lists the hosts of a zone in one DNS view [ex. 139]', async () => {
    const where = '{ zone: { eq: "example.org" }, view: { eq: "default.guests" } }';
    expect(await list(`hosts(where: ${where})`, 'ipv4addrs { ipv4addr }')).toEqual([
      { ipv4addrs: [{ ipv4addr: '10.51.0.2' }] },
    ]);
  });

  it('creates a zone and a host in another network view [ex. 142-143]', async () => {
    const zone = await write(
      'createZone(input: { fqdn: "crm.test", view: "default.tenant" }) { id }',
    );
    const host = await write(`createHost(input: {
      name: "app.crm.test", view: "default.tenant", ipv4addrs: [{ ipv4addr: "10.51.0.3" }]
    }) { id }`);
    for (const { id } of [zone, host]) {
      expect(await read(id, 'network_view')).toMatchObject({
        view: 'default.tenant',
        network_view: 'tenant',
      });
    }
  });

  it('creates the same network in a second network view [ex. 144]', async () => {
    seed('network', { network: '10.51.0.0/24' });
    await write('createNetwork(input: { network: "10.51.0.0/24", networkView: "tenant" }) { id }');
    const networks = await read('network?network=10.51.0.0/24');
    expect(sorted(networks, 'network_view')).toEqual(['default', 'tenant']);
  });
});
