import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ERROR_CODES } from '../../src/wapi/gateway-error.js';
import { graphql, serveGateway, startTestSimulator } from '../files/served-gateway.js';
import { times } from '../wapi/scripted-grid.js';
import { startFaultProxy } from './fault-proxy.js';

const SEED = 7;
const OPERATIONS = 2000;
const CALLERS = 8;
const ZONE = 'faults.test';
// Many, since each write in doubt keeps its network locked for a while.
const NETWORKS = times(32, (index) => `10.200.${index}.0/24`);
const networkOf = (mark: string) => NETWORKS[Number(/\d+/.exec(mark)) % NETWORKS.length];

// A name can hold several A records, so the grid would accept an allocation that was sent twice.
const allocate = (name: string, comment: string) =>
  `createARecord(input: { name: "${name}.${ZONE}", comment: "${comment}", nextAvailableIp: { network: "${networkOf(comment)}" } }) { id aRecord { parentZone { fqdn } } }`;

/** For each kind of operation: its text, and how many records bear its mark without and with it. */
const KINDS = {
  list: () => ({
    query: `{ aRecords(first: 5, where: { zone: { eq: "${ZONE}" } }) { nodes { name parentZone { fqdn } } } }`,
  }),
  batch: () => ({
    query: `{ zone(fqdn: "${ZONE}") { id } network(network: "${NETWORKS[0]}") { id } }`,
  }),
  create: (mark) => ({ query: `mutation { ${allocate(mark, mark)} }`, marked: [0, 1] }),
  atomic: (mark) => ({
    query: `mutation @atomic { one: ${allocate(`a${mark}`, mark)} two: ${allocate(`b${mark}`, mark)} }`,
    marked: [0, 2],
  }),
  update: (mark, seedRecord) => ({
    query: `mutation { updateARecord(id: "${seedRecord('old')}", input: { comment: "${mark}" }) { id } }`,
    marked: [0, 1],
  }),
  delete: (mark, seedRecord) => ({
    query: `mutation { deleteARecord(id: "${seedRecord(mark)}") { id } }`,
    marked: [1, 0],
  }),
};

function verdictOf({ data, errors = [] }) {
  if (Object.values(data ?? {}).some((payload) => payload?.id)) return 'done';
  return errors.some((error) => error.extensions.code === 'OUTCOME_UNKNOWN')
    ? 'unknown'
    : 'refused';
}

it('neither loses nor repeats a write in 2,000 operations over a faulty line', async () => {
  const { simulator, rest } = await startTestSimulator({ empty: true });
  simulator.seed('zone_auth', { fqdn: ZONE });
  for (const network of NETWORKS) simulator.seed('network', { network });
  const proxy = await startFaultProxy(simulator, SEED);
  const { url } = await serveGateway(proxy.url, { wapi: { timeoutMs: 1000 } });

  const kinds = fc.sample(fc.constantFrom(...Object.keys(KINDS)), {
    seed: SEED,
    numRuns: OPERATIONS,
    unbiased: true,
  });
  const operations = kinds.map((kind, index) => {
    const mark = `op${index}x`;
    const seedRecord = (comment: string) =>
      simulator.seed('record:a', { name: `s${index}.${ZONE}`, ipv4addr: '192.0.2.1', comment });
    return { mark, ...KINDS[kind](mark, seedRecord) };
  });
  const pending = operations.values();
  const work = async () => {
    for (const operation of pending) operation.answer = await graphql(url, operation.query);
  };
  await Promise.all(times(CALLERS, work));

  const records = await rest(`record:a?_return_fields=comment&_max_results=${2 * OPERATIONS}`);
  const writes = operations
    .filter((operation) => operation.marked)
    .map(({ mark, marked: [without, withIt], answer }) => {
      const verdict = verdictOf(answer);
      const allowed = { done: [withIt], refused: [without], unknown: [without, withIt] }[verdict];
      const found = records.filter((record) => record.comment === mark).length;
      return { mark, verdict, found, isRight: allowed.includes(found) };
    });
  expect(writes.filter((write) => !write.isRight)).toEqual([]);

  const sent = simulator.calls
    .filter(
      ({ method, status, body }) =>
        status !== 401 && (method === 'DELETE' || /op\d+x/.test(JSON.stringify(body))),
    )
    .map(({ method, path, body }) => JSON.stringify([method, path, body]));
  expect(new Set(sent).size).toBe(sent.length);

  const codes = operations
    .flatMap(({ answer }) => answer.errors ?? [])
    .map((error) => error.extensions.code);
  expect(ERROR_CODES).toEqual(expect.arrayContaining([...new Set(codes)]));
  expect(
    operations.filter(({ answer }) => !answer.errors && Object.values(answer.data).includes(null)),
  ).toEqual([]);
  expect(codes).not.toContain('GRID_ERROR');
  expect(simulator.calls.filter((call) => call.status === 403)).toEqual([]);

  // The run proves nothing unless faults struck and most work still got done.
  const count = (verdict: string) => writes.filter((write) => write.verdict === verdict).length;
  expect(proxy.unplayed()).toEqual([]);
  expect(count('unknown')).toBeGreaterThan(50);
  expect(count('done')).toBeGreaterThan(writes.length / 2);
  expect((await fetch(`${url}/healthz`)).status).toBe(200);
}, 300_000);
