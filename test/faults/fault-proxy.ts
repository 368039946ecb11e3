import { createServer, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { request as forward } from 'undici';
import { listen } from '../wapi/scripted-grid.js';

const page = (status: number) => (response: ServerResponse) =>
  response.writeHead(status, { 'content-type': 'text/html' }).end('<title>Try later</title>');

/** Each can strike before the grid has seen a request, or after it has acted on it. */
const FAULTS = {
  reset: (response: ServerResponse) => response.socket?.resetAndDestroy(),
  stall: () => undefined,
  cut: (response: ServerResponse) =>
    response.writeHead(200, { 'content-length': 100 }).write('[{"', () => response.destroy()),
  unavailable: page(503),
  html: page(200),
};

const WEIGHTS = { none: 870, reset: 30, cut: 30, unavailable: 30, html: 25, stall: 5, expire: 10 };
const PLAN_LENGTH = 10_000;

/** Stands between gateway and simulator, and spoils calls by a plan that follows from the seed. */
export async function startFaultProxy(simulator, seed: number) {
  const kinds = Object.entries(WEIGHTS).map(([kind, weight]) => ({
    arbitrary: fc.constant(kind),
    weight,
  }));
  const step = fc.record({ kind: fc.oneof(...kinds), isAfter: fc.boolean() });
  const plan = fc.sample(step, { seed, numRuns: PLAN_LENGTH, unbiased: true });
  const struck = new Set<string>();
  let calls = 0;

  async function relay(request, response: ServerResponse) {
    const { kind, isAfter } = plan[calls++ % PLAN_LENGTH];
    const fault = FAULTS[kind];
    const body = await buffer(request);
    struck.add(kind);
    if (kind === 'expire') simulator.expireSessions();
    if (fault && !isAfter) return fault(response);
    const { method, headers } = request;
    const answer = await forward(simulator.url + request.url, { method, headers, body });
    const answerBody = await buffer(answer.body);
    if (fault) return fault(response);
    return response.writeHead(answer.statusCode, answer.headers).end(answerBody);
  }

  const server = createServer((request, response) => {
    relay(request, response).catch(() => response.destroy());
  });
  const { url } = await listen(server);
  return { url, unplayed: () => Object.keys(WEIGHTS).filter((kind) => !struck.has(kind)) };
}
