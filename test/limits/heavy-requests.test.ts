import { introspectionFromSchema } from 'graphql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { heavyRequests } from '../../bench/src/heavy/heavy-requests.js';
import { knownCases } from '../../bench/src/heavy/known-cases.js';
import { pickFrom, seededRandom } from '../../bench/src/measure/random.js';
import { ERROR_CODES } from '../../src/index.js';
import { startTestGateway } from '../support/gateway.js';

const NETWORK = '10.0.1.0/24';
const DRAWN = 120;
const objects = 'record:host*,record:txt,zone_auth,view,network,networkview,fixedaddress,search';

const failures = [];
let grid;
beforeAll(async () => {
  const logger = { info() {}, warn() {}, error: (fields) => failures.push(fields) };
  // Lower limits on what is read keep the run quick; those on arguments are the defaults.
  grid = await startTestGateway({ gateway: { objects, logger, limits: { maxReads: 300 } } });
});
afterAll(() => grid.close());

async function expectHandled({ name, query, variables, isPastBound }) {
  // By the trace, since the grid may still be getting the reads of the request before.
  const { status, codes, extensions } = await grid.run(query, variables, {
    'x-wapi-trace': 'true',
  });
  const calls = extensions?.wapiCalls;
  expect(status, name).not.toBe(500);
  expect(failures, name).toEqual([]);
  expect(ERROR_CODES, name).toEqual(expect.arrayContaining([...new Set(codes)]));
  if (isPastBound) expect({ codes, calls }, name).toEqual({ codes: ['LIMIT_EXCEEDED'], calls: [] });
}

test.each(knownCases(NETWORK))('$name is refused or answered', expectHandled);

test('arguments at their bounds are refused or answered, and past them refused unsent', async () => {
  const random = seededRandom('heavy');
  const { __schema: schema } = introspectionFromSchema(grid.gateway.schema);
  const all = heavyRequests(schema, { name: 'heavy.example.com', network: NETWORK }, random);
  let pastBound = 0;
  for (let run = 0; run < DRAWN; run++) {
    const request = pickFrom(all, random)();
    await expectHandled(request);
    if (request.isPastBound) pastBound++;
  }
  expect(pastBound).toBeGreaterThan(DRAWN / 10);
  expect(pastBound).toBeLessThan(DRAWN / 2);
  expect((await grid.data('{ views(first: 1) { nodes { name } } }')).views.nodes).toHaveLength(1);
}, 180_000);
