import { expect, it, onTestFinished, vi } from 'vitest';
import { DEFAULT_GRID_LIMITS } from '../../src/wapi/options.js';
import { CallGate } from '../../src/wapi/protection/call-gate.js';
import { CallQueue } from '../../src/wapi/protection/call-queue.js';
import { Reader } from '../../src/wapi/batching/reader.js';
import { BatchSupport } from '../../src/wapi/batching/batch-support.js';
import { eventually, heldBack, READ, reply, setUpLoggedIn, times } from './scripted-grid.js';

const ORDINARY = { caller: 'portal', isBackground: false, signal: undefined };
const BACKGROUND = { ...ORDINARY, isBackground: true };

it('leaves half of the slots to ordinary calls', async () => {
  const { script, open } = heldBack();
  const { alice, grid, seen } = await setUpLoggedIn(script, { concurrency: 4 });
  const sent = times(6, () => alice.withOptions({ isBackground: true }).send(READ));
  await eventually(() => [seen.length, grid.stats.queued]).toEqual([2, 4]);
  sent.push(...times(2, () => alice.send(READ)));
  await eventually(() => [seen.length, grid.stats.queued]).toEqual([4, 4]);
  open();
  await Promise.all(sent);
  expect(grid.stats).toMatchObject({ active: 0, queued: 0 });
});

it('sends the pages of scans in the background', async () => {
  const { script, open } = heldBack(reply(200, { result: [] }));
  const { alice, grid, seen } = await setUpLoggedIn(script, { concurrency: 2 });
  const counters = { countReads() {}, countRows() {} };
  const support = new BatchSupport();
  const reader = new Reader({ connection: alice, support, batchSize: 250, ...counters });
  const scan = { wapiType: 'network', fields: [], isScan: true };
  const pages = times(2, () => reader.readPage(scan, undefined));
  await eventually(() => [seen.length, grid.stats.queued]).toEqual([1, 1]);
  open();
  await Promise.all(pages);
});

it('gives background calls one turn in eight while others wait', async () => {
  const queue = new CallQueue(1, 100);
  queue.enter(ORDINARY);
  let order = '';
  const run = async (ticket) => {
    await queue.enter(ticket);
    order += ticket.isBackground ? 'B' : '.';
    queue.leave(ticket);
  };
  const runs = [...times(4, () => run(BACKGROUND)), ...times(16, () => run(ORDINARY))];
  queue.leave(ORDINARY);
  await Promise.all(runs);
  expect(order).toBe('.......B.......B..BB');
});

it('refuses a background call to make room for an ordinary one, and never the reverse', async () => {
  const queue = new CallQueue(1, 1);
  queue.enter(ORDINARY);
  const background = queue.enter(BACKGROUND);
  const ordinary = queue.enter(ORDINARY);
  await expect(background).rejects.toThrow(/WAPI_QUEUE_SIZE/);
  expect(() => queue.enter({ ...BACKGROUND, caller: 'other' })).toThrow(/WAPI_QUEUE_SIZE/);
  queue.leave(ORDINARY);
  await ordinary;
  expect([queue.active, queue.queued]).toEqual([1, 0]);
});

it('plans no splits for background calls', async () => {
  const { alice } = await setUpLoggedIn();
  expect(alice.batchPlanner).toBeDefined();
  expect(alice.withOptions({ isBackground: true }).batchPlanner).toBeUndefined();
});

it('has no spare slots for a second after a call has had to wait', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const gate = new CallGate(DEFAULT_GRID_LIMITS, undefined);
  const nothing = async () => undefined;
  const burst = (calls) => Promise.all(times(calls, () => gate.pass(ORDINARY, nothing, nothing)));
  await burst(8);
  expect(gate.spareSlots).toBe(8);
  await burst(9);
  expect(gate.spareSlots).toBe(0);
  vi.advanceTimersByTime(1000);
  expect(gate.spareSlots).toBe(8);
});
