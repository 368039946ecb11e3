import { expect, it, vi } from 'vitest';
import { BatchSupport } from '../../src/wapi/batching/batch-support.js';
import { Reader } from '../../src/wapi/batching/reader.js';
import { ADMIN, graphql, serveGateway, startTestSimulator } from '../files/served-gateway.js';
import { openTestGrid, times } from './scripted-grid.js';

const VIEWS = { wapiType: 'networkview', fields: ['name'] };

async function setUp({ behaviour = {}, batchSize = undefined } = {}) {
  const { simulator } = await startTestSimulator({ empty: true, behaviour });
  const grid = await openTestGrid(simulator.url, { account: ADMIN, batchSize });
  const counted = { rows: 0 };
  const reader = new Reader({
    connection: grid.connect(ADMIN),
    support: new BatchSupport(),
    batchSize: batchSize ?? 250,
    countReads() {},
    countRows: (rows) => (counted.rows += rows),
  });
  const sizes = () => simulator.calls.map(({ body }) => body?.length ?? 1);
  return { simulator, reader, counted, sizes };
}

it('gives two selections of one object each its own fields', async () => {
  const { simulator } = await startTestSimulator({ empty: true });
  simulator.seed('view', { name: 'lab', comment: 'Tests' });
  const { url } = await serveGateway(simulator.url);
  const query = '{ a: view(name: "lab") { comment } b: view(name: "lab") { isDefault } }';
  expect(await graphql(url, query)).toEqual({
    data: { a: { comment: 'Tests' }, b: { isDefault: false } },
  });
});

it.each([
  ['type', { wapiType: 'view' }],
  ['search', { search: [['name', 'default']] }],
  ['fields', { fields: ['comment'] }],
  ['number of rows', { maxRows: 1 }],
  ['wish for inherited values', { withInheritance: true }],
])('sends equal reads once, and apart from one with another %s', async (_, difference) => {
  const { reader, sizes } = await setUp();
  await Promise.all(
    [VIEWS, { ...VIEWS }, { ...VIEWS, ...difference }].map((read) => reader.read(read)),
  );
  expect(sizes()[0]).toBe(2);
});

it('neither counts nor keeps the rows of a scan', async () => {
  const { reader, counted, sizes } = await setUp();
  const scan = { ...VIEWS, isScan: true };
  for (const read of [scan, scan, VIEWS, VIEWS]) await reader.read(read);
  expect([sizes(), counted.rows]).toEqual([[1, 1, 1], 1]);
});

it.each([
  [undefined, [300]],
  [250, [250, 50]],
])('reads a page of 300 together, with WAPI_BATCH_SIZE %s, as %j', async (batchSize, expected) => {
  const { reader, sizes } = await setUp({ batchSize });
  await reader.readTogether(times(300, () => ({ ...VIEWS })));
  expect(sizes()).toEqual(expected);
});

it('cuts a batch by the rows that it may bring back', async () => {
  const { reader, sizes } = await setUp();
  await Promise.all(times(100, (n) => reader.read({ ...VIEWS, maxRows: 901 + n })));
  expect(sizes()).toEqual([64, 36]);
});

it('sends 250 counts in one call', async () => {
  const { reader, sizes } = await setUp();
  await Promise.all(times(250, (n) => reader.read({ ...VIEWS, maxRows: 901 + n, isScan: true })));
  expect(sizes()).toEqual([250]);
});

it('knows when the grid refuses batches', async () => {
  const { reader } = await setUp({ behaviour: { request: 'refused' } });
  expect(reader.canBatch).toBe(true);
  await Promise.all([reader.read(VIEWS), reader.read({ ...VIEWS, maxRows: 5 })]);
  expect(reader.canBatch).toBe(false);
});

it('puts a search for an address outside every network apart, without halving', async () => {
  const { reader, sizes } = await setUp();
  const outside = { wapiType: 'ipv4address', fields: [], search: [['ip_address', '192.0.2.1']] };
  const reads = [...times(30, (n) => ({ ...VIEWS, maxRows: n + 1 })), outside];
  const outcomes = await Promise.allSettled(reads.map((read) => reader.read(read)));
  expect(outcomes.findIndex(({ status }) => status === 'rejected')).toBe(30);
  expect(sizes().sort()).toEqual([1, 30, 31]);
});

function readerOver(connection) {
  const counters = { countReads() {}, countRows() {} };
  const reader = new Reader({
    connection,
    support: new BatchSupport(),
    batchSize: 250,
    ...counters,
  });
  return () => Promise.allSettled([reader.read(VIEWS), reader.read({ ...VIEWS, maxRows: 5 })]);
}

it('takes an answer that lacks a member for an error, and not for an empty list', async () => {
  const outcomes = await readerOver({ send: async () => [[{ name: 'default' }]] })();
  expect(outcomes.map(({ reason }) => reason?.code)).toEqual(['GRID_ERROR', 'GRID_ERROR']);
});

it('learns from the time of a batch only if it succeeded', async () => {
  const done = vi.fn();
  const batchPlanner = { plan: () => ({ calls: 1, done }) };
  await readerOver({ batchPlanner, send: () => Promise.reject(new Error('timed out')) })();
  expect(done).not.toHaveBeenCalled();
  await readerOver({ batchPlanner, send: async () => [[], []] })();
  expect(done).toHaveBeenCalledOnce();
});
