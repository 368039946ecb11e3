import {
  loadDefaultCatalog,
  type RecordedCall,
  type Simulator,
} from '../../src/simulator/index.js';
import { gatewayForTest, type TestOptions } from './gateway.js';

/**
 * A small grid: example.com in the DNS views `default` and `default.lab`, and 10.0.1.0/24 in the
 * network view `default`, with 192.168.0.0/24 in both that and `lab`.
 */
export async function smallGrid(options: TestOptions = {}) {
  const started = await gatewayForTest({
    ...options,
    simulator: { empty: true, ...options.simulator },
  });
  const { seed } = started.simulator;
  seed('networkview', { name: 'lab' });
  seed('zone_auth', { fqdn: 'example.com' });
  seed('zone_auth', { fqdn: 'example.com', view: 'default.lab' });
  seed('networkcontainer', { network: '10.0.0.0/16' });
  seed('network', { network: '10.0.1.0/24' });
  seed('network', { network: '192.168.0.0/24' });
  seed('network', { network: '192.168.0.0/24', network_view: 'lab' });
  seed('extensibleattributedef', { name: 'Place', type: 'STRING', flags: 'I' });
  seed('extensibleattributedef', { name: 'Team', type: 'STRING' });
  seed('extensibleattributedef', { name: 'Tags', type: 'STRING', flags: 'V' });
  seed('extensibleattributedef', { name: 'Floor', type: 'INTEGER' });
  const addHost = (name: string, address: string, rest = {}) =>
    seed('record:host', {
      name: `${name}.example.com`,
      ipv4addrs: [{ ipv4addr: address }],
      ...rest,
    });
  return { ...started, seed, addHost };
}

export function seedHosts(simulator: Simulator, count: number) {
  return Array.from({ length: count }, (_, index) =>
    simulator.seed('record:host', {
      name: `h${index}.example.com`,
      ipv4addrs: [{ ipv4addr: `10.0.${1 + Math.floor(index / 250)}.${1 + (index % 250)}` }],
    }),
  );
}

export function catalogWith(objects: Record<string, object>) {
  const catalog = loadDefaultCatalog();
  return { ...catalog, objects: { ...catalog.objects, ...objects } };
}

export function field(name: string, type: string, supports = 'rwu', rest = {}) {
  return { name, type: [type], is_array: false, supports, standard_field: false, ...rest };
}

export function objectType(type: string, fields: object[]) {
  return {
    type,
    version: '2.13.7',
    schema_version: '2',
    wapi_primitive: 'object',
    restrictions: [],
    cloud_additional_restrictions: [],
    fields,
  };
}

export const idOf = (ref: string) => ref.replace(/(\/[^:]*):.*/, '$1');

export const argsOf = (call: RecordedCall) => Object.fromEntries(call.query);

/** The calls that change something, each member of a `/request` on its own. */
export function writesIn(calls: RecordedCall[]) {
  return calls
    .flatMap((call) =>
      call.path === 'request'
        ? [call.body].flat()
        : [{ method: call.method, object: call.path, data: call.body }],
    )
    .filter((member) => member.method !== 'GET');
}
