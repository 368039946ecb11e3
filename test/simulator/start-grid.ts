import { expect, onTestFinished } from 'vitest';
import { startSimulator, type SimulatorOptions } from '../../src/simulator/index.js';

export const basic = (name, password) => ({
  authorization: `Basic ${btoa(`${name}:${password}`)}`,
});

/** Matches a ref of this type with this display name. */
export function refTo(type, name) {
  const escaped = name.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  return expect.stringMatching(new RegExp(`^${type}/[A-Za-z0-9+/]+:${escaped}$`));
}

export const pluck = (rows, field) => rows.map((row) => row[field]).sort();

/** A plain REST client. `call` gives the whole answer; the verbs give the body, or throw its text. */
export function restClient(url, { headers = basic('admin', 'infoblox'), version = '2.7' } = {}) {
  async function call(method, path, body?) {
    const response = await fetch(`${url}/wapi/v${version}/${path}`, {
      method,
      headers: { 'content-type': 'application/json', ...headers },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type') === 'application/json' && text !== '';
    return {
      status: response.status,
      headers: response.headers,
      body: isJson ? JSON.parse(text) : text,
    };
  }
  const verb = (method) => async (path, body?) => {
    const answer = await call(method, path, body);
    if (answer.status >= 300) throw new Error(answer.body.text ?? answer.body);
    return answer.body;
  };
  const get = verb('GET');
  return {
    call,
    get,
    post: verb('POST'),
    put: verb('PUT'),
    delete: verb('DELETE'),
    field: async (ref, name) => (await get(`${ref}?_return_fields=${name}`))[name],
    refOf: async (search) => (await get(search))[0]._ref,
  };
}

/** A new grid with one zone and one network, for the length of one test. */
export async function startGrid(options: SimulatorOptions = {}) {
  const simulator = await startSimulator({ empty: true, ...options });
  onTestFinished(() => simulator.close());
  const zone = simulator.seed('zone_auth', { fqdn: 'corp.test' });
  const network = simulator.seed('network', { network: '10.9.0.0/24' });
  const client = (settings) => restClient(simulator.url, settings);
  return {
    ...client({}),
    simulator,
    zone,
    network,
    client,
    as: (name, password = 'secret') => client({ headers: basic(name, password) }),
    async logIn() {
      const { headers } = await client({}).call('GET', 'grid');
      return client({ headers: { cookie: headers.get('set-cookie').split(';')[0] } });
    },
    host: (label, ipv4addr = '10.9.0.5', rest = {}) =>
      simulator.seed('record:host', {
        name: `${label}.corp.test`,
        ipv4addrs: [{ ipv4addr }],
        ...rest,
      }),
  };
}
