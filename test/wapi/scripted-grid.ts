import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import type { WapiCall } from '../../src/wapi/connection.js';
import type { GridOptions } from '../../src/wapi/options.js';
import { openGrid } from '../../src/wapi/open-grid.js';

export const ALICE = { username: 'alice', password: 'right' };
export const BOB = { username: 'bob', password: 'right' };
export const READ: WapiCall = { method: 'GET', path: 'network', effect: 'read' };
export const WRITE: WapiCall = { method: 'POST', path: 'network', body: {}, effect: 'write' };

export interface Seen {
  method: string;
  url: string;
  headers: http.IncomingHttpHeaders;
  body: Buffer;
  /** Undefined for a request that got a 401. */
  user: string | undefined;
}

export type Script = (response: http.ServerResponse, seen: Seen, count: number) => unknown;

export const reply =
  (status: number, body: unknown, headers = {}): Script =>
  (response) =>
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));

/** A script that answers nothing until it is opened. */
export function heldBack(then: Script = reply(200, [])) {
  let open = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  const script: Script = (...request) => opened.then(() => then(...request));
  return { script, open };
}

/** Listens on a free loopback port until the test ends. */
export async function listen(server: http.Server, scheme = 'http') {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(stop);
  return { url: `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}`, stop };
}

/** For answers that the simulator never gives. It takes the password "right" from any user. */
export async function startScriptedGrid(
  script: Script = reply(200, []),
  tls?: https.ServerOptions,
) {
  const seen: Seen[] = [];
  const sessions = new Map<string, string>();
  const state = { script, setsCookies: true };
  let answered = 0;

  function logIn({ headers }: http.IncomingMessage, response: http.ServerResponse) {
    const basic = Buffer.from(headers.authorization?.slice(6) ?? '', 'base64').toString();
    const [user = '', password] = basic.split(':');
    if (password !== 'right') return undefined;
    if (!state.setsCookies) return user;
    const cookie = `ibapauth="client=API,timeout=600,user=${user},${seen.length}"`;
    sessions.set(cookie, user);
    response.setHeader('set-cookie', `${cookie}; httponly; Path=/`);
    return user;
  }

  const listener: http.RequestListener = async (request, response) => {
    const { method = '', url = '', headers } = request;
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    const user = sessions.get(headers.cookie ?? '') ?? logIn(request, response);
    const entry = { method, url, headers, body, user };
    seen.push(entry);
    if (user === undefined) {
      response.writeHead(401).end('<html><title>401 Authorization Required</title></html>');
    } else if (url.endsWith('/logout')) {
      sessions.delete(headers.cookie ?? '');
      response.end();
    } else {
      state.script(response, entry, ++answered);
    }
  };
  const server = tls ? https.createServer(tls, listener) : http.createServer(listener);
  const { url, stop } = await listen(server, tls ? 'https' : 'http');
  const refusals = () => seen.filter((each) => each.user === undefined).length;
  return { url, stop, server, seen, sessions, state, refusals };
}

/** Opens a grid without contacting it, and closes it when the test ends. */
export async function openTestGrid(url: string, options: Partial<GridOptions> = {}) {
  const grid = await openGrid({ url, snapshotVersion: '2.12', account: ALICE, ...options });
  onTestFinished(() => grid.close());
  return grid;
}

export async function setUp(script?: Script, options?: Partial<GridOptions>) {
  const server = await startScriptedGrid(script);
  const grid = await openTestGrid(server.url, options);
  return { ...server, grid, alice: grid.connect(ALICE) };
}

/** As `setUp`, with Alice logged in and that login forgotten by `seen`. */
export async function setUpLoggedIn(script?: Script, options?: Partial<GridOptions>) {
  const scene = await setUp(undefined, options);
  await scene.alice.logIn();
  scene.seen.length = 0;
  if (script) scene.state.script = script;
  return scene;
}

export const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 30_000 });
