import { expect, it } from 'vitest';
import { idOf } from '../support/seeds.js';
import { onEachGrid } from './each-grid.js';

onEachGrid(({ data, write, read, seed, list }) => {
  const addServer = (name: string) => seed('dtc:server', { name, host: '203.0.113.40' });
  const addPool = (name: string, server: string) =>
    seed('dtc:pool', { name, lb_preferred_method: 'RATIO', servers: [{ server, ratio: 1 }] });

  it('creates and lists a server [ex. 108-109]', async () => {
    const { id } = await write(
      'createDtcServer(input: { name: "north", host: "203.0.113.41" }) { id }',
    );
    const server = { name: 'north', host: '203.0.113.41' };
    expect(await read(id)).toMatchObject(server);
    expect(await list('dtcServers', 'name host')).toContainEqual(server);
  });

  it('creates and lists a pool, with monitors of two kinds [ex. 110-111]', async () => {
    const server = addServer('south');
    const { dtcIcmpMonitor: ping } = await data('{ dtcIcmpMonitor(name: "icmp") { id ref } }');
    const { id: probe, dtcTcpMonitor } = await write(
      'createDtcTcpMonitor(input: { name: "imap", port: 143 }) { id dtcTcpMonitor { ref } }',
    );
    const { id } = await write(`createDtcPool(input: {
      name: "mail", availability: ANY, lbPreferredMethod: GLOBAL_AVAILABILITY
      monitors: ["${ping.id}", "${probe}"], servers: [{ server: "${idOf(server)}", ratio: 2 }]
    }) { id }`);
    expect(await read(id, 'availability,monitors,servers')).toMatchObject({
      availability: 'ANY',
      monitors: [ping.ref, dtcTcpMonitor.ref],
      servers: [{ server, ratio: 2 }],
    });
    expect(
      await list('dtcPools', 'name monitors { __typename } servers { server { name } }'),
    ).toContainEqual({
      name: 'mail',
      monitors: [{ __typename: 'DtcIcmpMonitor' }, { __typename: 'DtcTcpMonitor' }],
      servers: [{ server: { name: 'south' } }],
    });
  });

  it('adds a server to a pool [ex. 112]', async () => {
    const [east, west] = [addServer('east'), addServer('west')];
    const pool = addPool('chat', east);
    await write(`updateDtcPool(id: "${pool}", input: {
      servers: [{ server: "${east}", ratio: 1 }, { server: "${west}", ratio: 3 }]
    }) { id }`);
    expect((await read(pool, 'servers')).servers).toEqual([
      { server: east, ratio: 1 },
      { server: west, ratio: 3 },
    ]);
  });

  it('creates and lists a load-balanced name [ex. 113-114]', async () => {
    const pool = addPool('video', addServer('centre'));
    const { zone } = await data('{ zone(fqdn: "example.org") { id ref } }');
    const { id } = await write(`createDtcLbdn(input: {
      name: "video", lbMethod: RATIO, patterns: ["video.example.org"]
      authZones: ["${zone.id}"], pools: [{ pool: "${idOf(pool)}", ratio: 5 }]
    }) { id }`);
    expect(await read(id, 'patterns,auth_zones,pools')).toMatchObject({
      patterns: ['video.example.org'],
      auth_zones: [zone.ref],
      pools: [{ pool, ratio: 5 }],
    });
    expect(
      await list('dtcLbdns', 'authZones { fqdn } pools { pool { servers { server { name } } } }'),
    ).toEqual([
      {
        authZones: [{ fqdn: 'example.org' }],
        pools: [{ pool: { servers: [{ server: { name: 'centre' } }] } }],
      },
    ]);
  });
});
