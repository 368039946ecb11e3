import { expect, it } from 'vitest';
import { idOf, writesIn } from '../support/seeds.js';
import { MAIN_TYPES, sharedDemo } from './grids.js';

const grid = sharedDemo({ gateway: { objects: `${MAIN_TYPES},adminuser,namedacl` } });
let hosts = 0;
const newHost = (rest = {}) =>
  grid.simulator.seed('record:host', {
    name: `c${++hosts}.example.com`,
    ipv4addrs: [{ ipv4addr: `10.0.5.${100 + hosts}` }],
    ...rest,
  });

/** The changes by field, which a dry run must foresee just as the write then reports them. */
async function changesOf(field: string) {
  const run = async (directive: string) =>
    (
      await grid.data(
        `mutation ${directive} { result: ${field} { changes { field before after } } }`,
      )
    ).result.changes;
  const foreseen = await run('@dryRun');
  expect(await run('')).toEqual(foreseen);
  return Object.fromEntries(foreseen.map(({ field, before, after }) => [field, [before, after]]));
}

it('leaves out what stays the same, and names fields as GraphQL does', async () => {
  const id = newHost({ comment: 'same', aliases: ['one'], device_type: 'printer' });
  const input = 'comment: "same", aliases: ["ONE"], ttl: 60, deviceType: null';
  expect(await changesOf(`updateHost(id: "${id}", input: { ${input} })`)).toEqual({
    deviceType: ['printer', null],
    ttl: [null, 60],
    useTtl: [false, true],
  });
});

it('shows only the attributes that differ', async () => {
  const id = newHost({
    extattrs: { Site: { value: 'Oslo' }, Owner: { value: 'a' }, Tags: { value: 'x' } },
  });
  const edits =
    'set: [{ name: "Site", value: "Oslo" }, { name: "Owner", value: "b" }], remove: ["Tags"]';
  expect(await changesOf(`updateHost(id: "${id}", input: { extattrs: { ${edits} } })`)).toEqual({
    extattrs: [
      [
        { name: 'Owner', value: 'a' },
        { name: 'Tags', value: 'x' },
      ],
      [{ name: 'Owner', value: 'b' }],
    ],
  });
});

it("shows a host's addresses, allocated ones and their details too", async () => {
  newHost({ name: 'many.example.com', ipv4addrs: [{ ipv4addr: '10.0.6.5', bootfile: 'old' }] });
  const list =
    '{ ipv4addr: "10.0.6.5", bootfile: "new" }, { bootfile: "b", nextAvailableIp: { network: "10.0.7.0/24" } }';
  const { ipv4addrs } = await changesOf(
    `upsertHost(where: { name: { eq: "many.example.com" } }, input: { ipv4addrs: [${list}] })`,
  );
  expect(ipv4addrs).toMatchObject([
    [{ ipv4addr: '10.0.6.5', bootfile: 'old' }],
    [
      { ipv4addr: '10.0.6.5', bootfile: 'new' },
      { ipv4addr: '10.0.7.1', bootfile: 'b' },
    ],
  ]);
});

it('shows all of a create, and nothing of its repeat', async () => {
  const field =
    'upsertARecord(where: { name: { eq: "NEW.example.com" } }, input: { nextAvailableIp: { network: "10.0.8.0/24" } })';
  expect(await changesOf(field)).toEqual({
    ipv4addr: [null, '10.0.8.1'],
    name: [null, 'new.example.com'],
    view: [null, 'default'],
  });
  expect(await changesOf(field)).toEqual({});
});

it('redacts secrets, also inside structs', async () => {
  const user = await changesOf(
    'createAdminUser(input: { name: "u", password: "hunter2-hunter2", adminGroups: ["helpdesk"] })',
  );
  expect(user.password).toEqual([null, '[redacted]']);
  const key = '{ struct: TSIGAC, tsigKey: "c2VjcmV0", tsigKeyAlg: HMAC_MD5, tsigKeyName: "k" }';
  const zone = await changesOf(
    `createZone(input: { fqdn: "keys.example", allowTransfer: [${key}] })`,
  );
  expect(zone.allowTransfer[1]).toEqual([
    { tsigKey: '[redacted]', tsigKeyAlg: 'HMAC_MD5', tsigKeyName: 'k' },
  ]);
});

it('costs a read only when it is selected', async () => {
  const id = newHost();
  const update = (selection: string) =>
    grid.run(`mutation { updateHost(id: "${id}", input: { comment: "x" }) { ${selection} } }`);
  expect((await update('id')).calls.map((call) => call.method)).toEqual(['PUT']);
  expect((await update('changes { field }')).calls.map((call) => call.method)).toEqual([
    'GET',
    'PUT',
  ]);
});

it('gives the id before a rename, and the id of what is gone', async () => {
  const id = newHost();
  const { updateHost } = await grid.data(
    `mutation { updateHost(id: "${id}", input: { name: "renamed.example.com" }) { id previousId } }`,
  );
  expect(updateHost.previousId).toBe(idOf(id));
  expect(updateHost.id).not.toBe(idOf(id));
  const remove = (more: string) =>
    grid.data(`mutation { deleteHost(id: "${updateHost.id}", ${more}) { deletedId } }`);
  expect((await remove('scheduledAt: "2099-01-01T00:00:00Z"')).deleteHost.deletedId).toBeNull();
  expect((await remove('')).deleteHost.deletedId).toBe(updateHost.id);
});

it('adds and removes aliases in any spelling, and writes only what changes', async () => {
  const id = newHost({ aliases: ['keep', 'drop'] });
  const field = `updateHost(id: "${id}", input: { addAliases: ["New2", "keep.example.com."], removeAliases: ["drop"] })`;
  expect(await changesOf(field)).toEqual({
    aliases: [
      ['keep.example.com', 'drop.example.com'],
      ['keep.example.com', 'new2.example.com'],
    ],
  });
  expect(writesIn((await grid.run(`mutation { ${field} { id } }`)).calls)).toEqual([]);
});

it('loses no alias when many are added at once', async () => {
  const id = newHost();
  const add = (n: number) =>
    grid.data(`mutation { updateHost(id: "${id}", input: { addAliases: ["many${n}"] }) { id } }`);
  await Promise.all([1, 2, 3, 4, 5].map(add));
  expect((await grid.rest('GET', `${idOf(id)}?_return_fields=aliases`)).aliases).toHaveLength(5);
});

it.each([
  '{ updateHost(id: $id, input: { addAliases: ["a"], removeAliases: ["A.example.com"] }) { id } }',
  '{ updateHost(id: $id, input: { addAliases: ["a"], aliases: [] }) { id } }',
  '{ updateHost(id: $id, input: { addAliases: ["a"] }, scheduledAt: "2099-01-01T00:00:00Z") { id } }',
  '@atomic { a: updateHost(id: $id, input: { addAliases: ["a"] }) { id } b: updateHost(id: $id, input: { addAliases: ["b"] }) { id } }',
])('refuses the edit of aliases %s', async (operation) => {
  const { codes, calls } = await grid.run(`mutation ($id: ID) ${operation}`, { id: newHost() });
  expect([codes.at(-1), writesIn(calls)]).toEqual(['BAD_USER_INPUT', []]);
});

it('reads afresh after a write, though an earlier payload has read the same', async () => {
  const update = (comment: string) =>
    `updateZone(where: { fqdn: { eq: "dev.example.com" } }, input: { comment: "${comment}" }) { zone { hosts { nodes { parentZone { comment } } } } }`;
  const { b } = await grid.data(`mutation { a: ${update('a')} b: ${update('b')} }`);
  expect(b.zone.hosts.nodes[0].parentZone.comment).toBe('b');
});

it('reads afresh after a write what it has read to plan that write', async () => {
  const id = newHost({
    name: 'fresh.example.com',
    ipv4addrs: [{ ipv4addr: '10.0.6.9', bootfile: 'old' }],
  });
  const input = 'ipv4addrs: [{ ipv4addr: "10.0.6.9", bootfile: "new" }]';
  const { upsertHost } = await grid.data(`mutation {
    upsertHost(where: { name: { eq: "fresh.example.com" } }, input: { ${input} }) {
      id host { ipv4addrs { ipv4addr bootfile useBootfile } }
    }
  }`);
  expect(upsertHost).toMatchObject({ id: idOf(id), host: { ipv4addrs: [{ bootfile: 'new' }] } });
});
