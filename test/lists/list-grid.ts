import { gatewayForTest, startTestGateway, type TestOptions } from '../support/gateway.js';

const OBJECTS =
  'record:host,record:a,record:txt,zone_auth,allrecords,network,ipv6network,ipv4address,lease';

export const attributes = (values: object) =>
  Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, { value }]],
    ),
  );

function optionsFor(options: TestOptions): TestOptions {
  return {
    simulator: { empty: true, ...options.simulator },
    gateway: { objects: OBJECTS, jit: false, ...options.gateway },
  };
}

function furnish(grid) {
  const { seed } = grid.simulator;
  seed('zone_auth', { fqdn: 'example.com' });
  seed('extensibleattributedef', { name: 'Place', type: 'STRING' });
  seed('extensibleattributedef', { name: 'Tags', type: 'STRING', flags: 'V' });
  seed('extensibleattributedef', { name: 'Floor', type: 'INTEGER' });
  seed('extensibleattributedef', { name: 'Due', type: 'DATE' });
  const addHost = (name: string, addresses: string | string[] = '10.9.0.1', rest = {}) =>
    seed('record:host', {
      name: `${name}.example.com`,
      ipv4addrs: [addresses].flat().map((ipv4addr) => ({ ipv4addr })),
      ...rest,
    });
  /** Hosts from h0000 on, each in one of four racks. */
  const addHosts = (count: number) =>
    Array.from({ length: count }, (_, n) =>
      addHost(numbered(n), `10.1.${n >> 8}.${n & 255}`, { comment: `rack ${n % 4}` }),
    );
  /** The first labels of the hosts' names, and the rest of the answer. */
  const hosts = async (args: string, more = '', headers = {}) => {
    const result = await grid.run(
      `{ hosts${args && `(${args})`} {
        nodes { name } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } ${more}
      } }`,
      {},
      headers,
    );
    const list = result.data?.hosts;
    return { ...result, ...list, ...list?.pageInfo, names: list?.nodes.map(labelOf) };
  };
  return { ...grid, seed, addHost, addHosts, hosts };
}

export const numbered = (n: number) => `h${String(n).padStart(4, '0')}`;
export const labelOf = ({ name }) => name.split('.')[0];

/** An empty example.com and a few attributes, closed when the running test ends. */
export const listGrid = async (options: TestOptions = {}) =>
  furnish(await gatewayForTest(optionsFor(options)));

/** The same, which the caller closes. */
export const startListGrid = async (options: TestOptions = {}) =>
  furnish(await startTestGateway(optionsFor(options)));

/** Each read among some calls, as its search terms and options. */
export function readsIn(calls) {
  return calls.flatMap((call) =>
    call.path === 'request'
      ? [call.body].flat().map(({ object, data, args }) => ({ object, ...data, ...args }))
      : [{ object: call.path, ...Object.fromEntries(call.query) }],
  );
}

/** The search terms of each search among some calls. */
export function searchesIn(calls) {
  return readsIn(calls)
    .filter((read) => !read.object.includes('/'))
    .map((read) =>
      Object.fromEntries(Object.entries(read).filter(([key]) => !/^(_|object$)/.test(key))),
    );
}
