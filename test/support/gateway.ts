import { onTestFinished } from 'vitest';
import { createGateway } from '../../src/server/create-gateway.js';
import type { GatewayOptions } from '../../src/server/options/gateway-options.js';
import { type SimulatorOptions, startSimulator } from '../../src/simulator/index.js';

export interface TestOptions {
  simulator?: SimulatorOptions;
  gateway?: Partial<Omit<GatewayOptions, 'wapi'>> & { wapi?: Partial<GatewayOptions['wapi']> };
}

export type TestGateway = Awaited<ReturnType<typeof startTestGateway>>;

/** A gateway over a simulator of its own. The caller closes it. */
export async function startTestGateway(options: TestOptions = {}) {
  const simulator = await startSimulator({ recordCalls: true, ...options.simulator });
  const gateway = await createGateway({
    auth: { mode: 'none' },
    logger: { info() {}, warn() {}, error: console.error },
    jit: process.env.JIT === 'false' ? false : 'always',
    ...options.gateway,
    wapi: { url: simulator.url, username: 'admin', password: 'infoblox', ...options.gateway?.wapi },
    limits: { rateLimit: 0, ...options.gateway?.limits },
  });
  const version =
    simulator.calls.at(-1)?.version ?? options.simulator?.catalog?.wapiVersion ?? '2.13.7';

  /** The answer, with the WAPI calls that were made while it was awaited. */
  async function run(query: string, variables = {}, headers = {}) {
    const before = simulator.calls.length;
    const response = await gateway.fetch('http://localhost/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });
    const { data, errors = [], extensions } = await response.json();
    const calls = simulator.calls.slice(before);
    const codes = errors.map((error) => error.extensions.code);
    return { status: response.status, data, errors, codes, extensions, calls };
  }

  /** The data of an answer that must have no errors. */
  async function data(query: string, variables = {}, headers = {}) {
    const result = await run(query, variables, headers);
    if (result.errors.length > 0) throw new Error(JSON.stringify(result.errors, null, 2));
    return result.data;
  }

  /** Plain WAPI, past the gateway. */
  async function rest(method: string, path: string, body?: unknown) {
    const response = await fetch(`${simulator.url}/wapi/v${version}/${path}`, {
      method,
      headers: {
        authorization: `Basic ${btoa('admin:infoblox')}`,
        'content-type': 'application/json',
      },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return JSON.parse(text);
  }

  async function close() {
    await gateway.close();
    await simulator.close();
  }

  return { simulator, gateway, run, data, rest, close };
}

/** As `startTestGateway`, closed when the running test ends. */
export async function gatewayForTest(options: TestOptions = {}) {
  const started = await startTestGateway(options);
  onTestFinished(started.close);
  return started;
}
