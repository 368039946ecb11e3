import { expect, it } from 'vitest';
import { argsOf, smallGrid, writesIn } from '../support/seeds.js';

const objects = '*network,*networkcontainer,range,ipv6range,fixedaddress,networkview,view';
const VIEWS = ['default', 'lab'];
const FAMILIES = [
  {
    prefix: '',
    query: 'networkContainer',
    outer: '172.16.0.0/12',
    inner: '172.16.0.0/16',
    network: '172.17.0.0/24',
    address: '172.17.0.5',
  },
  {
    prefix: 'ipv6',
    query: 'ipv6NetworkContainer',
    outer: '2001:db8::/32',
    inner: '2001:db8::/48',
    network: '2001:db8:1::/64',
    address: '2001:db8:1::5',
  },
];

/** The same containers and networks in two network views, each with its view as its comment. */
async function twinGrid() {
  const grid = await smallGrid({ gateway: { objects } });
  for (const view of VIEWS) {
    const place = { network_view: view, comment: view };
    for (const { prefix, outer, inner, network } of FAMILIES) {
      grid.seed(`${prefix}networkcontainer`, { network: outer, ...place });
      grid.seed(`${prefix}networkcontainer`, { network: inner, ...place });
      grid.seed(`${prefix}network`, { network, ...place });
    }
    grid.seed('range', { start_addr: '172.17.0.2', end_addr: '172.17.0.9', ...place });
  }
  return grid;
}

const viewsSearchedIn = (calls) =>
  calls
    .flatMap((call) =>
      call.path === 'request' ? call.body.map(({ data }) => data) : [argsOf(call)],
    )
    .map((terms) => terms.network_view);

it.each(FAMILIES)('keeps the relations of $query to its network view', async ({ query, outer }) => {
  const { run } = await twinGrid();
  const { data, errors, calls } = await run(`{
    container: ${query}(network: "${outer}", networkView: "lab") {
      networks { nodes { comment parentContainer { comment } } }
      containers { nodes { comment parentContainer { comment } } }
    }
  }`);
  const children = { nodes: [{ comment: 'lab', parentContainer: { comment: 'lab' } }] };
  expect(errors).toEqual([]);
  expect(data.container).toEqual({ networks: children, containers: children });
  expect(new Set(viewsSearchedIn(calls))).toEqual(new Set(['lab']));
});

it.each(FAMILIES)("gives $address the container of its network's view", async ({ address }) => {
  const { run } = await twinGrid();
  const { data, errors, calls } = await run(`{
    lookupAddress(address: "${address}", networkView: "lab") { container { comment } range { comment } }
  }`);
  expect(errors).toEqual([]);
  expect(data.lookupAddress.container).toEqual({ comment: 'lab' });
  expect(new Set(viewsSearchedIn(calls))).toEqual(new Set(['lab']));
});

it('allocates each item of a bulk write from the network in its own view', async () => {
  const { run, seed } = await twinGrid();
  seed('fixedaddress', { ipv4addr: '172.17.0.1', match_client: 'RESERVED', network_view: 'lab' });
  const inputs = VIEWS.map((networkView) => ({
    networkView,
    matchClient: 'RESERVED',
    nextAvailableIp: { network: '172.17.0.0/24' },
  }));
  const { data, errors, calls } = await run(
    `mutation ($inputs: [CreateFixedAddressInput!]!) {
      createFixedAddresses(inputs: $inputs) { fixedAddress { networkView ipv4addr } }
    }`,
    { inputs },
  );
  expect(errors).toEqual([]);
  const [first, second] = data.createFixedAddresses.map(({ fixedAddress }) => fixedAddress);
  expect(first).toEqual({ networkView: 'default', ipv4addr: '172.17.0.1' });
  expect(second.networkView).toBe('lab');
  expect(second.ipv4addr).not.toBe('172.17.0.1');
  const creates = writesIn(calls).filter(({ object }) => object === 'fixedaddress');
  expect(creates.map(({ data }) => data.network_view)).toEqual(VIEWS);
});
