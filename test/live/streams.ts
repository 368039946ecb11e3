import { once } from 'node:events';
import { createServer } from 'node:http';
import { inspect } from 'node:util';
import { createClient as createEventClient } from 'graphql-sse';
import { createClient as createSocketClient } from 'graphql-ws';
import { expect, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { metric } from '../server/serve.js';
import { gatewayForTest } from '../support/gateway.js';

export const TRANSPORTS = ['events', 'socket'];
export const PATIENCE = { timeout: 30_000, interval: 10 };
export const until = (read) => expect.poll(read, PATIENCE);

/** So long that only a write through the gateway can bring a second result. */
export const SELDOM = 'everySeconds: 3600';
export const commentOf = (period = SELDOM, network = '10.0.1.0/24') =>
  `subscription { live(${period}) { network(network: "${network}") { comment } } }`;
export const setComment = (comment) =>
  `mutation { updateNetwork(where: { network: { eq: "10.0.1.0/24" } }, input: { comment: "${comment}" }) { id } }`;

/** Mounts a gateway as a user's own server would. */
export async function mount(gateway, basePath = '') {
  const server = createServer(gateway.handle).on('upgrade', gateway.upgrade);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}${basePath}`;
  return { server, origin, url: `${origin}/graphql` };
}

/** The libraries' own clients. */
export function clientOf(transport, url, { headers = {}, ...options } = {}) {
  const client =
    transport === 'events'
      ? createEventClient({ url, headers, retryAttempts: 0 })
      : createSocketClient({
          url: url.replace('http', 'ws'),
          webSocketImpl: WebSocket,
          connectionParams: headers,
          retryAttempts: 0,
          ...options,
        });
  // A socket's client rejects here if its connection was refused.
  onTestFinished(() => Promise.resolve(client.dispose()).catch(() => undefined));
  return client;
}

/** Collects what a subscription sends. `end` is 'complete' or the error. */
export function follow(client, query, variables?) {
  const stream = {
    results: [],
    end: undefined,
    /** Waits for the result with this number, from 1. */
    async result(number) {
      await until(() => stream.results.length >= number || stream.end).toBeTruthy();
      const { end } = stream;
      if (stream.results.length < number) throw new Error(`Ended: ${end.reason ?? inspect(end)}`);
      return stream.results[number - 1];
    },
    async ended() {
      await until(() => stream.end).toBeDefined();
      return stream.end;
    },
    codes: () => stream.results.map(({ errors }) => errors?.[0].extensions.code),
    leave: client.subscribe(typeof query === 'string' ? { query, variables } : query, {
      next: (result) => stream.results.push(result),
      error: (error) => (stream.end = error),
      complete: () => (stream.end ??= 'complete'),
    }),
  };
  return stream;
}

/** A small grid with one network, behind a mounted gateway. */
export async function liveGrid({ simulator = {}, gateway = {} } = {}) {
  const grid = await gatewayForTest({
    simulator: { empty: true, changeTracking: true, ...simulator },
    gateway: { objects: 'network,lease,record:host,zone_auth,ipv4address,namedacl', ...gateway },
  });
  const network = grid.simulator.seed('network', { network: '10.0.1.0/24', comment: 'first' });
  grid.simulator.seed('zone_auth', { fqdn: 'example.com' });
  const mounted = await mount(grid.gateway, gateway.basePath);
  const connect = (transport, options?) => clientOf(transport, mounted.url, options);
  const gauge = (name) => metric(mounted.origin, name);
  return { ...grid, ...mounted, network, connect, gauge };
}
