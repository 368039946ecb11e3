import { expect, it } from 'vitest';
import { MASTER, MEMBER, onEachGrid, sorted } from './each-grid.js';

const ofMember = `where: { hostName: { eq: "${MEMBER.name}" } }`;
const KEY = btoa('a key for the tests');

onEachGrid(({ data, write, read, seed, list }) => {
  it("reads and changes the grid's default TTL [ex. 83]", async () => {
    const [{ default_ttl }] = await read('grid:dns', 'default_ttl');
    expect(await data('{ gridDns { defaultTtl } }')).toEqual({
      gridDns: { defaultTtl: default_ttl },
    });
    const { id } = await write('updateGridDns(input: { defaultTtl: 14400 }) { id }');
    expect(await read(id, 'default_ttl')).toMatchObject({ default_ttl: 14_400 });
  });

  it("reads a zone's TTL, which is the grid's at first [ex. 84]", async () => {
    const { zone, gridDns } = await data(`{
      zone(fqdn: "example.org") { useGridZoneTimer soaDefaultTtl }
      gridDns { defaultTtl }
    }`);
    expect(zone).toEqual({ useGridZoneTimer: false, soaDefaultTtl: gridDns.defaultTtl });
  });

  it("overrides a zone's TTL [ex. 85]", async () => {
    const ref = seed('zone_auth', { fqdn: 'quick.test', grid_primary: [{ name: MASTER.name }] });
    await write(`updateZone(id: "${ref}", input: { soaDefaultTtl: 900 }) { id }`);
    expect(await read(ref, 'soa_default_ttl,use_grid_zone_timer')).toMatchObject({
      soa_default_ttl: 900,
      use_grid_zone_timer: true,
    });
  });

  it("lets a zone go back to the grid's TTL", async () => {
    const zone = { fqdn: 'calm.test', soa_default_ttl: 900, use_grid_zone_timer: true };
    const ref = seed('zone_auth', zone);
    await write(`updateZone(id: "${ref}", input: { soaDefaultTtl: null }) { id }`);
    expect(await read(ref, 'use_grid_zone_timer')).toMatchObject({ use_grid_zone_timer: false });
  });

  it.each([
    ['overrides [ex. 86]', 120, { ttl: 120, use_ttl: true }],
    ['zeroes', 0, { ttl: 0, use_ttl: true }],
    ['inherits', null, { use_ttl: false }],
  ])("%s a record's TTL", async (_verb, ttl, stored) => {
    const record = { name: 'ttl.example.org', text: `${ttl}`, ttl: 60, use_ttl: ttl === null };
    const ref = seed('record:txt', record);
    await write(`updateTxtRecord(id: "${ref}", input: { ttl: ${ttl} }) { id }`);
    expect(await read(ref, 'ttl,use_ttl')).toMatchObject(stored);
  });

  it.each([
    ['the grid [ex. 87]', 'GridDns', '', {}],
    ['a member [ex. 88]', 'MemberDns', ofMember, { use_allow_transfer: true }],
    [
      'a zone [ex. 89]',
      'Zone',
      'where: { fqdn: { eq: "example.org" } }',
      { use_allow_transfer: true },
    ],
  ])('allows zone transfers by address and by key for %s', async (_level, type, where, flag) => {
    const { id } = await write(`update${type}(${where} input: { allowTransfer: [
      { address: "198.51.100.0/24", permission: ALLOW }
      { tsigKeyName: "transfer", tsigKey: "${KEY}", tsigKeyAlg: HMAC_SHA256 }
      { address: "Any", permission: DENY }
    ] }) { id }`);
    expect(await read(id, ['allow_transfer', ...Object.keys(flag)].join())).toMatchObject({
      ...flag,
      allow_transfer: [
        { _struct: 'addressac', address: '198.51.100.0/24', permission: 'ALLOW' },
        {
          _struct: 'tsigac',
          tsig_key_name: 'transfer',
          tsig_key: KEY,
          tsig_key_alg: 'HMAC-SHA256',
        },
        { _struct: 'addressac', address: 'Any', permission: 'DENY' },
      ],
    });
    const { node } = await data(
      `{ node(id: "${id}") { ... on ${type} { allowTransfer { address tsigKeyAlg } } } }`,
    );
    expect(node.allowTransfer).toEqual([
      { address: '198.51.100.0/24', tsigKeyAlg: null },
      { address: null, tsigKeyAlg: 'HMAC_SHA256' },
      { address: 'Any', tsigKeyAlg: null },
    ]);
  });

  it("changes and reads one of the grid's DNS settings [ex. 153-154]", async () => {
    const { id } = await write('updateGridDns(input: { maxCachedLifetime: 43200 }) { id }');
    expect(await read(id, 'max_cached_lifetime')).toMatchObject({ max_cached_lifetime: 43_200 });
    expect(await data('{ gridDns { maxCachedLifetime } }')).toEqual({
      gridDns: { maxCachedLifetime: 43_200 },
    });
  });

  it('overrides that setting for one member [ex. 155-156]', async () => {
    const { id } = await write(
      `updateMemberDns(${ofMember}, input: { maxCachedLifetime: 7200 }) { id }`,
    );
    expect(await read(id, 'max_cached_lifetime,use_max_cached_lifetime')).toMatchObject({
      max_cached_lifetime: 7200,
      use_max_cached_lifetime: true,
    });
    const members = await list('memberDnsList', 'hostName maxCachedLifetime');
    expect(sorted(members, 'hostName')).toEqual([MEMBER.name, MASTER.name]);
    expect(members).toContainEqual({ hostName: MEMBER.name, maxCachedLifetime: 7200 });
  });
});
