import { search, type Call } from '../clients/wapi-client.js';
import { nearHandWritten, runRace } from './race.js';
import type { Scenario } from './scenario.js';

const HOSTS = 100;
const HOST_FIELDS = 'name,zone,view,ipv4addrs.ipv4addr,ipv4addrs.network,ipv4addrs.network_view';
const ZONE_FIELDS = 'fqdn,comment';
const NETWORK_FIELDS = 'network,comment';

const QUERY = `{
  hosts(first: ${HOSTS}) {
    nodes {
      name
      parentZone { ${ZONE_FIELDS} }
      ipv4addrs { ipv4addr parentNetwork { ${NETWORK_FIELDS} } }
    }
  }
}`;

const MESH_QUERY = `{
  hosts(_max_results: ${HOSTS}, _return_fields: "${HOST_FIELDS}") {
    name
    ipv4addrs { ipv4addr }
    parentZones { ${ZONE_FIELDS} }
    parentNetworks { ${NETWORK_FIELDS} }
  }
}`;

interface Address {
  readonly ipv4addr: string;
  readonly network: string;
  readonly network_view: string;
}

interface Host {
  readonly name: string;
  readonly zone: string;
  readonly view: string;
  readonly ipv4addrs: readonly Address[];
}

type Row = Readonly<Record<string, unknown>>;
type MeshHost = Host & { readonly parentZones: Row[]; readonly parentNetworks: Row[] };

function zoneOf({ zone, view }: Host): Call {
  return search('zone_auth', ZONE_FIELDS, { fqdn: zone, view });
}

function networkOf({ network, network_view }: Address): Call {
  return search('network', NETWORK_FIELDS, { network, network_view });
}

function joined(host: Host, zone: Row = {}, networks: (Row | undefined)[]): Row {
  return {
    name: host.name,
    parentZone: { fqdn: zone.fqdn, comment: zone.comment },
    ipv4addrs: host.ipv4addrs.map(({ ipv4addr }, at) => ({
      ipv4addr,
      parentNetwork: { network: networks[at]?.network, comment: networks[at]?.comment },
    })),
  };
}

export const hosts: Scenario = {
  name: 'hosts',
  title: '100 hosts with zone and network',
  run: (setup) =>
    runRace(setup, {
      grid: { hosts: HOSTS, networks: 25 },
      rows: HOSTS,
      async overRest(wapi, sendAll) {
        const first = search('record:host', HOST_FIELDS, {}, { _max_results: HOSTS });
        const found = await wapi.plain<Host[]>(first);
        const calls = found.flatMap((host) => [zoneOf(host), ...host.ipv4addrs.map(networkOf)]);
        const distinct = new Map(calls.map((call) => [JSON.stringify(call.data), call]));
        const answers = await sendAll<Row[]>([...distinct.values()]);
        const parents = new Map([...distinct.keys()].map((key, at) => [key, answers[at]?.[0]]));
        const parent = ({ data }: Call): Row | undefined => parents.get(JSON.stringify(data));
        return found.map((host) =>
          joined(host, parent(zoneOf(host)), host.ipv4addrs.map(networkOf).map(parent)),
        );
      },
      async overMesh(client) {
        const data = await client.data<{ hosts: MeshHost[] }>(MESH_QUERY);
        return data.hosts.map((host) => joined(host, host.parentZones[0], host.parentNetworks));
      },
      overGateway: async (client) =>
        (await client.data<{ hosts: { nodes: Row[] } }>(QUERY)).hosts.nodes,
      checks: (relative) => [nearHandWritten(relative)],
    }),
};
