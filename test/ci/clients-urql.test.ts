import { expect, onTestFinished, test, vi } from 'vitest';
import { urqlCacheConfig } from '../../src/clients/index.js';
import {
  clientGrid,
  DELETE,
  HOSTS,
  namesIn,
  RENAME,
  runSetUp,
  VLANS,
  vlansIn,
} from './clients-set-up.js';

const PATIENCE = { timeout: 30_000 };

async function setUp() {
  const grid = await clientGrid();
  const { client } = await runSetUp('urql', grid.url);
  // Graphcache warns of each type for which it finds no key.
  const warn = vi.spyOn(console, 'warn');
  let data;
  const watcher = client.query(HOSTS, {}).subscribe((result) => (data = result.data));
  onTestFinished(() => {
    watcher.unsubscribe();
    expect(warn.mock.calls).toEqual([]);
    warn.mockRestore();
  });
  const expectNames = (...names) => expect.poll(() => namesIn(data), PATIENCE).toEqual(names);
  await expectNames('a.example.com', 'b.example.com');
  return { ...grid, client, expectNames, id: data.hosts.nodes[0].id };
}

test('two structs with one id keep their own values', async () => {
  const { client } = await setUp();
  expect(vlansIn((await client.query(VLANS, {})).data)).toEqual(['office', 'storage']);
});

test('a deleted host leaves its lists', async () => {
  const { client, expectNames, id } = await setUp();
  const { data } = await client.mutation(DELETE, { id });
  expect(data.deleteHost.deletedId).toBe(id);
  await expectNames('b.example.com');
});

test('the hosts of a bulk deletion leave their lists', async () => {
  const { client, expectNames } = await setUp();
  const where = '{ view: { eq: "default" } }';
  await client.mutation(`mutation { deleteHosts(where: ${where}, max: 2) { deletedId } }`, {});
  await expectNames();
});

test('a renamed host is listed under its new name alone', async () => {
  const { client, expectNames, id } = await setUp();
  await client.mutation(RENAME, { id });
  await expectNames('aa.example.com', 'b.example.com');
});

test('an update that keeps the id gives its result, and fetches no list again', async () => {
  const { client, requests, id } = await setUp();
  const update = RENAME.replace('name: "aa.example.com"', 'comment: "x"');
  const { data } = await client.mutation(update, { id });
  expect(data.updateHost.host.name).toBe('a.example.com');
  await client.query(HOSTS, {});
  expect(requests).toHaveLength(2);
});

test('a live query keeps the cache current', async () => {
  const { client, data, id } = await setUp();
  const comments = [];
  const live = client
    .subscription('subscription ($id: ID) { live { host(id: $id) { id comment } } }', { id })
    .subscribe((result) => comments.push(result.data?.live.host.comment));
  onTestFinished(live.unsubscribe);
  await expect.poll(() => comments, PATIENCE).toEqual([null]);
  await data(`mutation { updateHost(id: "${id}", input: { comment: "x" }) { id } }`);
  await expect.poll(() => comments, PATIENCE).toEqual([null, 'x']);
});

test("a user's own options are kept", () => {
  const deleteHost = vi.fn();
  const own = {
    keys: { Ticket: () => 'one' },
    updates: { Mutation: { deleteHost } },
    globalIDs: true,
  };
  const { keys, updates, globalIDs } = urqlCacheConfig(own);
  expect([keys.Ticket(), keys.Host({ id: 'x' }), globalIDs]).toEqual(['one', 'x', true]);
  const invalidate = vi.fn();
  const payload = { __typename: 'DeleteHostPayload', deletedId: 'x' };
  updates.Mutation.deleteHost({ deleteHost: payload }, {}, { invalidate });
  expect(deleteHost).toHaveBeenCalledOnce();
  expect(invalidate).toHaveBeenCalledWith({ __typename: 'Host', id: 'x' });
});
