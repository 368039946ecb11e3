import { describe, expect, it } from 'vitest';
import {
  argsOf,
  catalogWith,
  field,
  idOf,
  objectType,
  smallGrid,
  writesIn,
} from '../support/seeds.js';

const UPDATE_HOST = `mutation ($input: UpdateHostInput!) {
  updateHost(where: { name: { eq: "a.example.com" } }, input: $input) {
    host { comment aliases ttl useTtl extattrs { name value } ipv4addrs { ipv4addr } }
  }
}`;

async function oneHost(rest = {}) {
  const grid = await smallGrid();
  const ref = grid.addHost('a', '10.0.1.1', rest);
  const update = async (input: object) => {
    const result = await grid.run(UPDATE_HOST, { input });
    return {
      ...result,
      host: result.data?.updateHost?.host,
      sent: writesIn(result.calls).map((write) => write.data),
    };
  };
  return { ...grid, ref, update };
}

it('creates an object and gets its selection in the same call', async () => {
  const { run, rest } = await smallGrid();
  const { data, calls } = await run(`mutation {
    createARecord(input: { name: "a.example.com", ipv4addr: "10.0.1.1", extattrs: [{ name: "Floor", value: 3 }] }) {
      id task { id } aRecord { zone extattr(name: "Floor") { value } }
    }
  }`);
  const [stored] = await rest('GET', 'record:a?name=a.example.com');
  expect(data.createARecord).toEqual({
    id: idOf(stored._ref),
    task: null,
    aRecord: { zone: 'example.com', extattr: { value: 3 } },
  });
  expect(calls.map((call) => [call.method, argsOf(call)._return_fields])).toEqual([
    ['POST', 'extattrs,zone'],
  ]);
});

it('returns the new id when a key changes', async () => {
  const { data, ref } = await oneHost();
  const { updateHost } = await data(
    `mutation { updateHost(id: "${ref}", input: { name: "b.example.com" }) { id } }`,
  );
  expect(
    await data(`{ old: node(id: "${ref}") { id } host(id: "${updateHost.id}") { name } }`),
  ).toEqual({
    old: null,
    host: { name: 'b.example.com' },
  });
});

it('sends only the fields given, so no create-only one', async () => {
  const { update } = await oneHost();
  expect((await update({ comment: 'hello' })).sent).toEqual([{ comment: 'hello' }]);
});

it('clears a text and a list with null', async () => {
  const { update } = await oneHost({ comment: 'hello', aliases: ['b.example.com'] });
  const { host, sent } = await update({ comment: null, aliases: null });
  expect(sent).toEqual([{ comment: '', aliases: [] }]);
  expect([host.comment || null, host.aliases]).toEqual([null, []]);
});

it('sets ttl to 60, leaves it alone, sets 0 and 4294967295, and inherits it again', async () => {
  const { update } = await oneHost();
  expect((await update({ ttl: 60 })).host).toMatchObject({ ttl: 60, useTtl: true });
  expect((await update({ comment: 'x' })).host).toMatchObject({ ttl: 60, useTtl: true });
  expect((await update({ ttl: 0 })).host).toMatchObject({ ttl: 0, useTtl: true });
  expect((await update({ ttl: 4294967295 })).host).toMatchObject({ ttl: 4294967295, useTtl: true });
  expect(await update({ ttl: null })).toMatchObject({
    host: { useTtl: false },
    sent: [{ use_ttl: false }],
  });
});

it("lets the caller's own use flag stand", async () => {
  const { update } = await oneHost();
  expect((await update({ ttl: 60, useTtl: false })).sent).toEqual([{ ttl: 60, use_ttl: false }]);
});

it.each([
  {},
  { ttl: null, useTtl: true },
  { disable: null },
  { ipv4addrs: [], addIpv4addrs: [{ ipv4addr: '10.0.1.2' }] },
  { addIpv4addrs: [{ ipv4addr: '10.0.1.2', nextAvailableIp: { network: '10.0.1.0/24' } }] },
  { removeIpv4addrs: [{ nextAvailableIp: { network: '10.0.1.0/24' } }] },
  { extattrs: { replace: [], remove: ['Team'] } },
  { extattrs: { set: [{ name: 'Team', value: 'a' }], remove: ['Team'] } },
])('refuses the update %j', async (input) => {
  const { update } = await oneHost();
  expect(await update(input)).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
});

it('refuses a value and a null that share a flag', async () => {
  const { run } = await smallGrid();
  const { errors } = await run(`mutation {
    updateZone(where: { view: { eq: "default.lab" } }, input: { soaDefaultTtl: 5, soaExpire: null }) { id }
  }`);
  expect(errors[0].message).toContain('disagree on "useGridZoneTimer"');
});

it('adds and removes addresses of a host', async () => {
  const { update } = await oneHost();
  await update({ addIpv4addrs: [{ ipv4addr: '10.0.1.2' }] });
  const { host } = await update({
    addIpv4addrs: [{ ipv4addr: '10.0.1.3' }],
    removeIpv4addrs: [{ ipv4addr: '10.0.1.1' }],
  });
  expect(host.ipv4addrs.map(({ ipv4addr }) => ipv4addr).sort()).toEqual(['10.0.1.2', '10.0.1.3']);
});

describe('attributes', () => {
  const START = { extattrs: { Team: { value: 'net' }, Floor: { value: 1 } } };
  const asMap = (host) => Object.fromEntries(host.extattrs.map(({ name, value }) => [name, value]));

  it.each([
    [{ set: [{ name: 'Tags', value: ['a', 'b'] }] }, { Team: 'net', Floor: 1, Tags: ['a', 'b'] }],
    [{ remove: ['Team'] }, { Floor: 1 }],
    [{ set: [{ name: 'Floor', value: 2 }], remove: ['Team'] }, { Floor: 2 }],
    [{ replace: [{ name: 'Place', value: 'Oslo' }] }, { Place: 'Oslo' }],
    [{ replace: [] }, {}],
  ])('%j leaves %j', async (extattrs, expected) => {
    const { update } = await oneHost(START);
    expect(asMap((await update({ extattrs })).host)).toEqual(expected);
  });

  it('can be overridden and then inherited again', async () => {
    const { data } = await smallGrid();
    await data(`mutation {
      updateNetworkContainer(where: { network: { eq: "10.0.0.0/16" } }, input: {
        extattrs: { set: [{ name: "Place", value: "Oslo", descendantsAction: { optionWithoutEa: INHERIT } }] }
      }) { id }
    }`);
    const edit = async (extattrs: string) =>
      (
        await data(`mutation {
          updateNetwork(where: { network: { eq: "10.0.1.0/24" } }, input: { extattrs: ${extattrs} }) {
            network { extattr(name: "Place") { value inheritedFrom { ... on NetworkContainer { network } } } }
          }
        }`)
      ).updateNetwork.network.extattr;
    expect(await edit('{ set: [{ name: "Place", value: "Bergen" }] }')).toEqual({
      value: 'Bergen',
      inheritedFrom: null,
    });
    expect(await edit('{ inherit: ["Place"] }')).toEqual({
      value: 'Oslo',
      inheritedFrom: { network: '10.0.0.0/16' },
    });
  });
});

describe('deleteHost', () => {
  it('deletes the one host that matches', async () => {
    const { data, ref, rest } = await oneHost();
    const answer = await data(
      'mutation { deleteHost(where: { name: { eq: "a.example.com" } }) { id } }',
    );
    expect([answer.deleteHost.id, await rest('GET', 'record:host')]).toEqual([idOf(ref), []]);
  });

  it.each([
    ['mutation { deleteHost { id } }', 'BAD_USER_INPUT'],
    ['mutation { deleteHost(where: {}) { id } }', 'BAD_USER_INPUT'],
    [
      'mutation { deleteHost(where: { name: { contains: " " }, view: { eq: "default" } }) { id } }',
      'BAD_USER_INPUT',
    ],
    ['mutation { deleteHost(where: { extattrs: [] }) { id } }', 'BAD_USER_INPUT'],
    ['mutation ($w: HostWhere) { deleteHost(where: $w) { id } }', 'BAD_USER_INPUT'],
    ['mutation ($n: String) { deleteHost(where: { name: { eq: $n } }) { id } }', 'BAD_USER_INPUT'],
    [
      'mutation ($n: StringCaseRegexFilter) { deleteHost(where: { name: $n, view: { eq: "default" } }) { id } }',
      'BAD_USER_INPUT',
    ],
    ['mutation { deleteHost(id: "network/ZG5z") { id } }', 'BAD_USER_INPUT'],
    ['mutation { deleteHost(where: { name: { eq: "a.example.com" } }) { id } }', 'AMBIGUOUS'],
    ['mutation { deleteHost(where: { name: { eq: "z.example.com" } }) { id } }', 'NOT_FOUND'],
  ])('deletes nothing for %s', async (query, code) => {
    const { run, addHost, rest } = await oneHost();
    addHost('a', '192.168.0.1', { view: 'default.lab' });
    const { data, codes, calls } = await run(query);
    expect([data, codes, writesIn(calls)]).toEqual([{ deleteHost: null }, [code], []]);
    expect(await rest('GET', 'record:host')).toHaveLength(2);
  });
});

it("keeps the grid's own code and text in an error", async () => {
  const { run } = await oneHost();
  const { errors } = await run(
    'mutation { createHost(input: { name: "a.example.com", ipv4addrs: [{ ipv4addr: "10.0.1.2" }] }) { id } }',
  );
  expect(errors[0].extensions).toMatchObject({
    code: 'CONFLICT',
    wapi: { code: 'Client.Ibap.Data.Conflict', text: "The record 'a.example.com' already exists." },
  });
});

it('works out _struct from the members given, and asks where they do not tell', async () => {
  const { run } = await smallGrid();
  const update = (entries: string) =>
    run(`mutation {
      updateZone(where: { view: { eq: "default.lab" }, fqdn: { eq: "example.com" } }, input: { allowTransfer: ${entries} }) {
        zone { allowTransfer { struct address tsigKeyAlg } }
      }
    }`);
  const { data } = await update(
    '[{ address: "10.0.0.0/8", permission: ALLOW }, { tsigKeyName: "k", tsigKey: "c2VjcmV0", tsigKeyAlg: HMAC_MD5 }]',
  );
  expect(data.updateZone.zone.allowTransfer).toEqual([
    { struct: 'ADDRESSAC', address: '10.0.0.0/8', tsigKeyAlg: null },
    { struct: 'TSIGAC', address: null, tsigKeyAlg: 'HMAC_MD5' },
  ]);
  expect((await update('[{ address: "Any", tsigKeyName: "k" }]')).codes).toEqual([
    'BAD_USER_INPUT',
  ]);
});

it('reports a write as done although reading its selection fails', async () => {
  const { run, rest } = await smallGrid({ gateway: { limits: { maxReads: 1 } } });
  const { data, codes } = await run(`mutation {
    createHost(input: { name: "a.example.com", ipv4addrs: [{ ipv4addr: "10.0.1.2" }] }) {
      id host { name parentZone { fqdn } parentView { name } }
    }
  }`);
  const [stored] = await rest('GET', 'record:host');
  expect(data.createHost).toEqual({
    id: idOf(stored._ref),
    host: { name: 'a.example.com', parentZone: null, parentView: null },
  });
  expect(codes).toEqual(['LIMIT_EXCEEDED', 'LIMIT_EXCEEDED']);
});

it('queries and changes a type that it has never seen', async () => {
  const widget = objectType('acme:widget', [
    field('name', 'string', 'rwus', { searchable_by: '=~', standard_field: true }),
    field('id', 'uint'),
    field('cipher', 'enum', 'rwu', { enum_values: ['3DES', 'SHA-256'] }),
    field('due', 'timestamp'),
  ]);
  const { data } = await smallGrid({
    simulator: { catalog: catalogWith({ 'acme:widget': widget }) },
  });
  await data(`mutation {
    a: createAcmeWidget(input: { name: "one", acmeWidgetId: 7, cipher: _3DES, due: "2030-01-01T01:00:00+01:00" }) { id }
    b: createAcmeWidget(input: { name: "two" }) { id }
    updateAcmeWidget(where: { name: { startsWith: "o" } }, input: { cipher: SHA_256 }) { id }
    deleteAcmeWidget(where: { name: { eq: "two" } }) { id }
  }`);
  expect(
    (await data('{ acmeWidgets { nodes { name acmeWidgetId cipher due } } }')).acmeWidgets.nodes,
  ).toEqual([{ name: 'one', acmeWidgetId: 7, cipher: 'SHA_256', due: '2030-01-01T00:00:00Z' }]);
});
