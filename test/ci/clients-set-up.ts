import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { expect } from 'vitest';
import { folderWith, ROOT, start } from '../cli/run-cli.js';
import { listenOn } from '../server/serve.js';
import { gatewayForTest } from '../support/gateway.js';

const page = readFileSync(join(ROOT, 'docs/clients.md'), 'utf8');

/** The first `ts` block under a heading of the manual. */
export function setUpOf(heading) {
  return /```ts\n([^]*?)```/.exec(page.slice(page.indexOf(`# ${heading}\n`)))[1];
}

/** A user's project, with our packages installed. */
export function projectWith(files) {
  const cwd = folderWith({ 'package.json': '{ "type": "module" }' });
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  mkdirSync(join(cwd, 'src'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

export async function runTool(name, args, cwd) {
  const tool = start(join(ROOT, 'node_modules/.bin', name), args, { cwd });
  const { code, stdout, stderr } = await tool.ended;
  expect(code, stdout + stderr).toBe(0);
}

/** Runs the manual's set-up of a client against a gateway. Gives its exports. */
export function runSetUp(heading, url) {
  const source = setUpOf(heading)
    .replace('http://127.0.0.1:4000/graphql', url)
    .replace('wapi-graphql/clients', pathToFileURL(join(ROOT, 'src/clients/index.ts')).href);
  const cwd = projectWith({ 'client.js': transformSync(source, { loader: 'ts' }).code });
  return import(join(cwd, 'client.js'));
}

export const CLIENT_OBJECTS = 'record:host,network,zone_auth,allrecords,vlan*,view,networkview';

/** Two hosts, and VLAN 10 under two names. `requests` counts what reaches the gateway. */
export async function clientGrid(gateway = {}) {
  const grid = await gatewayForTest({
    simulator: { empty: true },
    gateway: { objects: CLIENT_OBJECTS, ...gateway },
  });
  const { seed } = grid.simulator;
  seed('zone_auth', { fqdn: 'example.com' });
  const addHost = (name, ...addresses) =>
    seed('record:host', { name, ipv4addrs: addresses.map((ipv4addr) => ({ ipv4addr })) });
  addHost('a.example.com', '10.0.1.1', '10.0.1.2');
  addHost('b.example.com', '10.0.1.3');
  for (const [index, name] of ['office', 'storage'].entries()) {
    const parent = seed('vlanview', { name, start_vlan_id: 1, end_vlan_id: 100 });
    const vlan = seed('vlan', { id: 10, name, parent });
    seed('network', { network: `10.0.${index + 1}.0/24`, vlans: [{ vlan }] });
  }
  const requests = [];
  const origin = await listenOn((request, response) => {
    requests.push(request.method);
    grid.gateway.handle(request, response);
  });
  return { ...grid, requests, url: `${origin}/graphql` };
}

export const HOSTS = 'query Hosts { hosts(orderBy: [{ field: NAME }]) { nodes { id name } } }';
export const VLANS = 'query Vlans { networks { nodes { id vlans { id name } } } }';
export const RENAME = `mutation Rename($id: ID!) {
  updateHost(id: $id, input: { name: "aa.example.com" }) { previousId id host { id name } }
}`;
export const DELETE = 'mutation Delete($id: ID!) { deleteHost(id: $id) { deletedId } }';

export const namesIn = (data) => data?.hosts.nodes.map((node) => node?.name);
export const vlansIn = (data) => data.networks.nodes.map(({ vlans }) => vlans[0].name).sort();
