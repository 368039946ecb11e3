import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { request as forward } from 'undici';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { type RecordedCall, startSimulator } from '../../src/simulator/index.js';
import { startTestGateway, type TestGateway, type TestOptions } from '../support/gateway.js';
import { smallGrid, writesIn } from '../support/seeds.js';

/** A gateway with only these types is built in a fraction of the time. */
export const MAIN_TYPES =
  'record:host,record:a,record:aaaa,record:cname,record:txt,record:ptr,record:mx,record:ns,zone_auth,zone_delegated,view,networkview,*network,*networkcontainer,range,*fixedaddress,lease,ipv4address,scheduledtask';

const withMainTypes = (options: TestOptions) => ({
  ...options,
  gateway: { objects: MAIN_TYPES, ...options.gateway },
});

/** The small grid, for one test. */
export const testGrid = (options: TestOptions = {}) => smallGrid(withMainTypes(options));

/** The sample company, for all tests of a file. Each test keeps to objects of its own. */
export function sharedDemo(options: TestOptions = {}) {
  const grid = {} as TestGateway;
  beforeAll(async () => {
    Object.assign(grid, await startTestGateway(withMainTypes(options)));
  });
  afterAll(() => grid.close());
  return grid;
}

/** A gateway that reaches the sample company through a proxy, at which a test can stop calls. */
export async function gatedDemo(options: TestOptions = {}) {
  const simulator = await startSimulator({ recordCalls: true, ...options.simulator });
  const gates = [];
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const { method, headers, url } = request;
    const index = gates.findIndex((gate) => gate.pattern.test(`${method} ${url} ${body}`));
    const [gate] = index < 0 ? [] : gates.splice(index, 1);
    gate?.arrive(response);
    if ((await gate?.opened) === 'drop') return;
    const answer = await forward(simulator.url + url, { method, headers, body });
    const answerBody = await buffer(answer.body);
    if (!response.destroyed) response.writeHead(answer.statusCode, answer.headers).end(answerBody);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}`;
  const { gateway } = withMainTypes(options);
  const started = await startTestGateway({
    simulator: { empty: true },
    gateway: { ...gateway, wapi: { ...gateway.wapi, url } },
  });
  onTestFinished(async () => {
    server.closeAllConnections();
    // In this order, since the gateway logs out as it closes.
    await started.close();
    await simulator.close();
    server.close();
  });

  /** Holds the next call that matches, before the grid has seen it. */
  function hold(pattern: RegExp) {
    const gate = { pattern };
    const arrived = new Promise((resolve) => (gate.arrive = resolve));
    gate.opened = new Promise((resolve) => (gate.open = resolve));
    gates.push(gate);
    return { arrived, open: () => gate.open('pass'), drop: () => gate.open('drop') };
  }

  /** Long enough for any write that does not wait for a lock to reach the grid. */
  async function letOthersRun() {
    for (let round = 0; round < 4; round++) await started.data('{ views { nodes { name } } }');
  }

  return { ...started, simulator, hold, letOthersRun };
}

/** The calls that change something. Asking for free addresses is a POST, and changes nothing. */
export const changesIn = (calls: RecordedCall[]) =>
  writesIn(calls.filter((call) => !call.query.some(([name]) => name === '_function'))).filter(
    (member) => member.args?._function === undefined,
  );
