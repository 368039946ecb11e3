// These tests follow Infoblox's REST API Reference Guide for NIOS 8.3. "[ex. 12]" in a title means
// its twelfth curl example; test/ci/guide-coverage.test.ts checks that none is left out.
import { afterAll, beforeAll, describe } from 'vitest';
import { CONTRARY_BEHAVIOUR, DEFAULT_BEHAVIOUR } from '../../src/simulator/index.js';
import { startTestGateway, type TestGateway, type TestOptions } from '../support/gateway.js';

export const MASTER = { name: 'gm.example.com', address: '172.16.0.10' };
export const MEMBER = { name: 'edge.example.org', address: '172.16.0.20' };

const GRIDS = [
  { name: 'WAPI 2.7', version: '2.7', behaviour: DEFAULT_BEHAVIOUR },
  { name: 'the newest WAPI, unknowns reversed', version: undefined, behaviour: CONTRARY_BEHAVIOUR },
];

function toolsFor(started: () => TestGateway) {
  const rest: TestGateway['rest'] = (...args) => started().rest(...args);
  return {
    started,
    rest,
    run: (query: string, variables = {}, headers = {}) => started().run(query, variables, headers),
    data: (query: string, variables = {}, headers = {}) =>
      started().data(query, variables, headers),
    seed: (type: string, fields: object) => started().simulator.seed(type, fields),
    /** A ref, an id or a search over plain REST, with these fields beside the standard ones. */
    read: (target: string, fields?: string) =>
      rest(
        'GET',
        fields ? `${target}${target.includes('?') ? '&' : '?'}_return_fields%2B=${fields}` : target,
      ),
    /** The payload of one mutation field. */
    write: async (field: string, variables = {}) =>
      (await started().data(`mutation { payload: ${field} }`, variables)).payload,
    /** The nodes of one connection field. */
    list: async (field: string, selection: string) =>
      (await started().data(`{ list: ${field} { nodes { ${selection} } } }`)).list.nodes,
  };
}

/**
 * Runs the tests twice, each time on a new grid with a second member and the zone example.org. The
 * tests share that grid, so each works on names and addresses of its own.
 */
export function onEachGrid(
  tests: (tools: ReturnType<typeof toolsFor>) => void,
  options: TestOptions = {},
) {
  describe.each(GRIDS)('on $name', ({ version, behaviour }) => {
    let grid: TestGateway;
    beforeAll(async () => {
      grid = await startTestGateway({
        simulator: { empty: true, behaviour, ...options.simulator },
        gateway: { wapi: { version }, ...options.gateway },
      });
      const vip_setting = {
        address: MEMBER.address,
        gateway: '172.16.0.1',
        subnet_mask: '255.255.255.0',
      };
      grid.simulator.seed('member', { host_name: MEMBER.name, vip_setting });
      grid.simulator.seed('zone_auth', { fqdn: 'example.org' });
    });
    afterAll(() => grid.close());
    tests(toolsFor(() => grid));
  });
}

export const hostAt = (label: string, ipv4addr: string, rest = {}) => ({
  name: `${label}.example.org`,
  ipv4addrs: [{ ipv4addr }],
  ...rest,
});

export const addressesOf = (host) => host.ipv4addrs.map(({ ipv4addr }) => ipv4addr);

/** The values of one field, sorted, since a grid promises no order. */
export const sorted = (rows: object[], field: string) => rows.map((row) => row[field]).sort();

const snakeCase = (name: string) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** An input of plain values as WAPI spells it. */
export function onTheWire(value) {
  if (Array.isArray(value)) return value.map(onTheWire);
  if (typeof value !== 'object') return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [snakeCase(name), onTheWire(inner)]),
  );
}
