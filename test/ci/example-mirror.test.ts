import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, start } from '../cli/run-cli.js';
import { hostData, writeHosts } from '../live/feed-copy.js';
import { liveGrid, until } from '../live/streams.js';

function mirror(GATEWAY_URL, file) {
  const args = ['--import', 'tsx', 'examples/mirror/mirror-hosts.ts', file];
  return start(process.execPath, args, { cwd: ROOT, env: { GATEWAY_URL } });
}

test('the file follows the hosts, through a restart and an expired cursor', async () => {
  const grid = await liveGrid();
  const file = join(folderWith({}), 'hosts.json');
  const hosts = () => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).hosts : {});
  const names = () => Object.values(hosts()).map(({ name }) => name);
  const refs = await writeHosts(grid, 0, 600);
  const first = mirror(grid.url, file);
  await until(() => names().length).toBe(600);
  await grid.rest('PUT', refs[0], { name: 'other.example.com' });
  await until(names).toContain('other.example.com');
  expect(names()).toHaveLength(600);

  first.child.kill();
  await first.ended;
  await grid.rest('DELETE', refs[1]);
  grid.simulator.calls.length = 0;
  mirror(grid.url, file);
  await until(() => names().length).toBe(599);
  expect(JSON.stringify(grid.simulator.calls)).not.toContain('record:host/');

  await grid.rest('DELETE', refs[2]);
  grid.simulator.changeDatabaseId();
  grid.simulator.seed('record:host', hostData(700));
  await until(names).toContain('h700.example.com');
  expect(names()).toHaveLength(599);
});

test('the hosts of a deleted zone leave the file, though the feed does not report them', async () => {
  const grid = await liveGrid();
  const file = join(folderWith({}), 'hosts.json');
  const count = () =>
    existsSync(file) && Object.keys(JSON.parse(readFileSync(file, 'utf8')).hosts).length;
  const zone = await grid.rest('POST', 'zone_auth', { fqdn: 'example.org' });
  grid.simulator.seed('record:host', hostData(1));
  grid.simulator.seed('record:host', { ...hostData(2), name: 'h2.example.org' });
  mirror(grid.url, file);
  await until(count).toBe(2);
  await grid.rest('DELETE', zone);
  await until(count).toBe(1);
});

test("somebody else's file is left alone", async () => {
  const file = join(folderWith({ 'hosts.json': '[1]' }), 'hosts.json');
  const { code, stderr } = await mirror((await liveGrid()).url, file).ended;
  expect([code, readFileSync(file, 'utf8')]).toEqual([1, '[1]']);
  expect(stderr).toContain('was not written by this program');
});
