import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR } from '../../src/simulator/behaviour.js';
import { gatewayForTest } from '../support/gateway.js';
import { copyOf, FEED_OBJECTS, writeHosts } from './feed-copy.js';

const pick = fc.nat(50);
const first = fc.integer({ min: 1, max: 7 });
const action = fc.oneof(
  fc.record({ kind: fc.constant('create'), count: fc.integer({ min: 1, max: 9 }) }),
  fc.record({ kind: fc.constantFrom('rename', 'comment', 'delete', 'network'), pick }),
  fc.record({ kind: fc.constant('commentAll') }),
  { arbitrary: fc.record({ kind: fc.constant('page'), first }), weight: 3 },
);

const ALL = `{
  hosts(first: 1000) { nodes { id name comment } }
  networks(first: 1000) { nodes { id network comment } }
}`;
const byId = (nodes) => nodes.toSorted((a, b) => a.id.localeCompare(b.id));

it.each([
  ['usual', {}],
  ['contrary', CONTRARY_BEHAVIOUR],
])('a copy made from the feed equals a %s grid after random writes', async (_name, behaviour) => {
  const grid = await gatewayForTest({
    simulator: { empty: true, changeTracking: true, behaviour },
    gateway: { objects: FEED_OBJECTS },
  });
  grid.simulator.seed('zone_auth', { fqdn: 'example.com' });
  const hosts = [];
  let serial = 0;
  const comment = () => ({ comment: `c${serial++}` });

  async function perform({ kind, count, pick }) {
    const index = pick % hosts.length;
    if (kind === 'create') {
      hosts.push(...(await writeHosts(grid, (serial += count) - count, count)));
    } else if (kind === 'network') {
      await grid.rest('POST', 'network', {
        network: `10.${100 + (serial >> 8)}.${serial++ & 255}.0/24`,
      });
    } else if (hosts.length === 0) {
      return;
    } else if (kind === 'commentAll') {
      const members = hosts.map((object) => ({ method: 'PUT', object, data: comment() }));
      await grid.rest('POST', 'request', members);
    } else if (kind === 'delete') {
      await grid.rest('DELETE', hosts.splice(index, 1)[0]);
    } else {
      const change = kind === 'rename' ? { name: `r${serial++}.example.com` } : comment();
      hosts[index] = await grid.rest('PUT', hosts[index], change);
    }
  }

  // Each run makes a new copy of the grid as the runs before have left it.
  const actions = fc.array(action, { minLength: 6, maxLength: 16 });
  const property = fc.asyncProperty(actions, first, fc.boolean(), async (steps, size, purges) => {
    while (hosts.length > 8) await grid.rest('DELETE', hosts.shift());
    if (purges) grid.simulator.purgeDeletions();
    const copy = copyOf(grid, ['Host', 'Network']);
    await copy.readPage(size);
    await copy.readPage(size);
    for (const step of steps)
      await (step.kind === 'page' ? copy.readPage(step.first) : perform(step));
    await copy.catchUp(size);
    const { hosts: allHosts, networks } = await grid.data(ALL);
    expect(byId([...copy.objects.values()])).toEqual(byId([...allHosts.nodes, ...networks.nodes]));
  });
  await fc.assert(property, { seed: 20_250_117, numRuns: 15, endOnFailure: true });
});
