import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { createGateway } from '../../src/server/create-gateway.js';
import { loadDefaultCatalog, startSimulator } from '../../src/simulator/index.js';
import { listen } from '../wapi/scripted-grid.js';

export const ADMIN = { username: 'admin', password: 'infoblox' };

// The whole catalog would cost every test half a second.
const TYPES =
  /^(fileop|csvimporttask|allrecords|record:(a|host.*)|zone_auth|network|(network)?view|range)$/;
const catalog = loadDefaultCatalog();
const SNAPSHOT = {
  ...catalog,
  objects: Object.fromEntries(Object.entries(catalog.objects).filter(([type]) => TYPES.test(type))),
};

export const basic = ({ username, password }) => ({
  authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`,
});

export async function startTestSimulator(options = {}) {
  const simulator = await startSimulator({ recordCalls: true, ...options });
  onTestFinished(() => simulator.close());
  /** Reads from the simulator, past the gateway. */
  const rest = async (target: string) =>
    (await fetch(`${simulator.url}/wapi/v2.12/${target}`, { headers: basic(ADMIN) })).json();
  return { simulator, rest };
}

/** A gateway on a real socket, where streams push back and callers can hang up. */
export async function serveGateway(gridUrl: string, { wapi = {}, ...options } = {}) {
  const audit = [];
  const gateway = await createGateway({
    wapi: { url: gridUrl, ...ADMIN, ...wapi },
    snapshot: SNAPSHOT,
    auth: { mode: 'none' },
    logger: {
      info: (fields) => fields.audit && audit.push(fields),
      warn: () => undefined,
      error: console.error,
    },
    ...options,
  });
  onTestFinished(() => gateway.close());
  const { url } = await listen(createServer(gateway.handle));
  const post = (route: string, init = {}) =>
    fetch(`${url}/files/${route}`, { method: 'POST', duplex: 'half', ...init });
  const errorOf = async (route: string, init = {}) => {
    const response = await post(route, init);
    const [{ message, extensions }] = (await response.json()).errors;
    return { status: response.status, message, code: extensions.code };
  };
  return { url, gateway, audit, post, errorOf };
}

export async function setUpFiles({ simulator: simulatorOptions = {}, gateway = {} } = {}) {
  const { simulator, rest } = await startTestSimulator(simulatorOptions);
  return { simulator, rest, ...(await serveGateway(simulator.url, gateway)) };
}

export function graphql(url: string, query: string, variables = {}, headers = {}) {
  return fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query, variables }),
  }).then((response) => response.json());
}
