import { once } from 'node:events';
import { createServer } from 'node:http';
import { request } from 'undici';
import { expect, onTestFinished } from 'vitest';
import { createGateway, startSimulator } from '../../src/index.js';
import { loadDefaultCatalog } from '../../src/simulator/index.js';

export const ADMIN = { username: 'admin', password: 'infoblox' };
export const VIEWS = '{ views { nodes { name } } }';
export const CREATE_VIEW = 'mutation { createView(input: { name: "lab" }) { id } }';

const catalog = loadDefaultCatalog();

export function basic(username, password, encoding = 'utf8') {
  const login = Buffer.from(`${username}:${password}`, encoding).toString('base64');
  return { authorization: `Basic ${login}` };
}

export function codesOf({ errors = [] }) {
  return errors.map((error) => error.extensions.code);
}

/** Serves a request listener on loopback until the test ends. */
export async function listenOn(listener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Unlike `fetch`, this sends every header as given and decodes nothing. */
export async function send(url, { json, ...options } = {}) {
  const response = await request(url, {
    ...(json !== undefined && { method: 'POST', body: JSON.stringify(json) }),
    ...options,
    headers: {
      ...(json !== undefined && { 'content-type': 'application/json' }),
      ...options.headers,
    },
  });
  const bytes = Buffer.from(await response.body.arrayBuffer());
  const { statusCode: status, headers } = response;
  const text = bytes.toString();
  const isJson = headers['content-type']?.includes('json') && !headers['content-encoding'];
  return { status, headers, bytes, text, ...(isJson && JSON.parse(text)) };
}

export async function newGrid(options = {}) {
  const simulator = await startSimulator({ empty: true, recordCalls: true, ...options });
  onTestFinished(() => simulator.close());
  return simulator;
}

/** A gateway with a few types over a new grid, on a real port, with its log lines kept. */
export async function serve({ grid, wapi, ...options } = {}) {
  const simulator = grid ?? (await newGrid());
  const logs = [];
  const keep = (level) => (fields, msg) => logs.push({ level, msg, ...fields });
  const gateway = await createGateway({
    wapi: { url: simulator.url, ...ADMIN, ...wapi },
    snapshot: catalog,
    objects: 'view,networkview,zone_auth,record:a,permission,fileop',
    auth: { mode: 'none' },
    jit: process.env.JIT === 'false' ? false : 'always',
    logger: { info: keep('info'), warn: keep('warn'), error: keep('error') },
    ...options,
  });
  onTestFinished(() => gateway.close());
  const origin = await listenOn(gateway.handle);
  const url = `${origin}${options.basePath ?? ''}/graphql`;
  const post = (query, { variables, ...rest } = {}) =>
    send(url, { json: { query, variables }, ...rest });
  return { simulator, gateway, logs, origin, url, post };
}

/** Stands between gateway and grid, and keeps each call waiting while `hold` says so. */
export async function holdingProxy(simulator) {
  const proxy = { hold: () => false, held: [] };
  proxy.release = () => {
    proxy.hold = () => false;
    for (const go of proxy.held.splice(0)) go();
  };
  proxy.url = await listenOn(async (incoming, outgoing) => {
    const body = Buffer.concat(await incoming.toArray());
    if (proxy.hold(incoming)) await new Promise((go) => proxy.held.push(go));
    const { method, headers } = incoming;
    const answer = await request(simulator.url + incoming.url, { method, headers, body });
    answer.body.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
  });
  return proxy;
}

/** As `serve`, with a `holdingProxy` in front of the grid. */
export async function serveHeld(options = {}) {
  const grid = await newGrid();
  const proxy = await holdingProxy(grid);
  const served = await serve({ ...options, grid, wapi: { url: proxy.url, ...options.wapi } });
  onTestFinished(() => proxy.release());
  await served.post(VIEWS);
  grid.calls.length = 0;
  return { ...served, proxy };
}

export async function metric(origin, name) {
  const { text } = await send(`${origin}/metrics`);
  const line = text.split('\n').find((candidate) => candidate.startsWith(`wapi_graphql_${name} `));
  return line && Number(line.split(' ').at(-1));
}

export function expectLimit({ errors }, setting) {
  expect(errors).toContainEqual(
    expect.objectContaining({
      message: expect.stringContaining(setting),
      extensions: { code: 'LIMIT_EXCEEDED' },
    }),
  );
}
