import { search } from '../clients/wapi-client.js';
import { atLeast, atMost } from '../report/outcome.js';
import { HAND_WRITTEN, MESH, PARALLEL, runRace, type Race } from './race.js';
import type { Scenario } from './scenario.js';

export const NETWORKS = 50;
const NETWORK_FIELDS = 'network,network_view,comment';
const LEASE_FIELDS = 'address,hardware,client_hostname';
const RANGE_FIELDS = 'start_addr,end_addr';
const FIXED_FIELDS = 'ipv4addr,mac,name';

export const PORTAL_QUERY = `{
  networks(first: ${NETWORKS}) {
    nodes {
      network networkView comment
      leases { nodes { address hardware clientHostname } }
      ranges { nodes { startAddr endAddr } }
      fixedAddresses { nodes { ipv4addr mac name } }
    }
  }
}`;

const MESH_QUERY = `{
  networks(_max_results: ${NETWORKS}, _return_fields: "${NETWORK_FIELDS}") {
    ${NETWORK_FIELDS}
    leases { ${LEASE_FIELDS} }
    ranges { ${RANGE_FIELDS} }
    fixedAddresses { ${FIXED_FIELDS} }
  }
}`;

type Row = Record<string, unknown>;

function withoutRef(row: Row): Row {
  delete row._ref;
  return row;
}

export const portalPage: Omit<Race, 'grid' | 'checks'> = {
  rows: NETWORKS,
  async overRest(wapi, sendAll) {
    const first = search('network', NETWORK_FIELDS, {}, { _max_results: NETWORKS });
    const networks = await wapi.plain<Row[]>(first);
    const children = await sendAll<Row[]>(
      networks.flatMap(({ network, network_view }) => [
        search('lease', LEASE_FIELDS, { network, network_view }),
        search('range', RANGE_FIELDS, { network, network_view }),
        search('fixedaddress', FIXED_FIELDS, { network, network_view }),
      ]),
    );
    return networks.map((network, at) => {
      const own = children.slice(3 * at, 3 * at + 3);
      const [leases, ranges, fixedAddresses] = own.map((rows) => rows.map(withoutRef));
      return { ...withoutRef(network), leases, ranges, fixedAddresses };
    });
  },
  overMesh: async (client) => (await client.data<{ networks: Row[] }>(MESH_QUERY)).networks,
  overGateway: async (client) =>
    (await client.data<{ networks: { nodes: Row[] } }>(PORTAL_QUERY)).networks.nodes,
};

export const portal: Scenario = {
  name: 'portal',
  title: 'Portal page',
  run: (setup) =>
    runRace(setup, {
      ...portalPage,
      grid: { networks: NETWORKS, workers: 8 },
      checks: (relative) => [
        atMost('time ÷ hand-written client', 1 / relative(HAND_WRITTEN), 0.65),
        atLeast('times faster than Mesh', relative(MESH), 6),
        atLeast('times faster than parallel REST', relative(PARALLEL), 3),
      ],
    }),
};
