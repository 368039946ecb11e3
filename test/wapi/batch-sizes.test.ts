import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BatchSizer } from '../../src/wapi/batching/batch-sizer.js';
import { times } from './scripted-grid.js';

const MEMBERS = 150;

/** A sizer over a grid that exists only as arithmetic. `noise` adds to each measured time. */
function playGrid(costs = {}, noise = () => 0) {
  const grid = { callMs: 50, memberMs: 1, workers: 8, ...costs };
  const load = { active: 0, spareSlots: 8, admitted: 0 };
  let now = 0;
  const sizer = new BatchSizer(load, () => now);
  const timeOf = (calls, members = MEMBERS) =>
    Math.ceil(calls / grid.workers) * (grid.callMs + grid.memberMs * Math.ceil(members / calls));
  const spend = (calls, ms) => {
    load.admitted += calls;
    now += ms + noise();
  };
  /** One single read and one batch. Gives the calls that the batch took. */
  const page = ({ kind = 'portal', members = MEMBERS, otherCalls = 0 } = {}) => {
    const noteAnswer = sizer.timeCall();
    spend(1, timeOf(1, 1));
    noteAnswer?.(1000);
    const plan = sizer.plan(kind, [members]);
    const calls = plan?.calls ?? 1;
    spend(calls + otherCalls, timeOf(calls, members));
    plan?.done();
    return calls;
  };
  const pages = (count, options?) => times(count, () => page(options));
  const pageMs = (calls) => timeOf(1, 1) + timeOf(calls);
  const bestMs = () => Math.min(...times(8, (index) => pageMs(index + 1)));
  return { grid, load, sizer, page, pages, pageMs, bestMs };
}

const GRIDS = [0.1, 1, 10].flatMap((memberMs) =>
  [1, 2, 4, 8].map((workers) => [memberMs, workers]),
);

it.each(GRIDS)(
  'comes within 1.2 of the best split in five pages, at %d ms a member and %i workers',
  (memberMs, workers) => {
    const delays = fc.array(fc.nat(6), { minLength: 50, maxLength: 50 });
    const property = fc.property(delays, (noise) => {
      const { pages, pageMs, bestMs } = playGrid({ memberMs, workers }, () => noise.pop() ?? 0);
      pages(5);
      expect(Math.max(...pages(20).map(pageMs)) / bestMs()).toBeLessThanOrEqual(1.2);
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
  },
);

it('shows what it has learnt', () => {
  const { sizer, pages } = playGrid({ memberMs: 10, workers: 4 });
  expect(sizer.learnt).toEqual({});
  pages(5);
  expect(sizer.learnt).toEqual({
    callMs: 60,
    memberMs: expect.closeTo(10, 0),
    parallelGain: expect.closeTo(4, 0),
  });
});

describe('a batch stays whole', () => {
  it('on a grid with no latency, whatever noise there is under a tenth of a second', () => {
    const delays = fc.array(fc.nat(100), { minLength: 40, maxLength: 40 });
    const property = fc.property(delays, (noise) => {
      let turn = 0;
      const batchesOnly = () => (turn++ % 2 === 1 ? noise.pop() : 0);
      const { pages } = playGrid({ callMs: 1, memberMs: 0.02 }, batchesOnly);
      expect(pages(40)).toEqual(times(40, () => 1));
    });
    fc.assert(property, { seed: 5 });
  });

  it('after any single stall, however long', () => {
    for (let stalled = 0; stalled < 12; stalled++) {
      let turn = 0;
      const { pages } = playGrid({ memberMs: 0.01 }, () => (turn++ === stalled ? 5000 : 0));
      expect(pages(10)).toEqual(times(10, () => 1));
    }
  });

  it('where a split would gain less than a tenth', () => {
    expect(playGrid({ callMs: 2000, memberMs: 1 }).pages(10)).toEqual(times(10, () => 1));
  });

  it('when it is small, or of a kind that is cheap', () => {
    const { grid, page, pages } = playGrid({ memberMs: 10 });
    expect(pages(5).at(-1)).toBe(8);
    expect(pages(5, { members: 15 })).toEqual(times(5, () => 1));
    grid.memberMs = 0.01;
    expect(times(5, () => page({ kind: 'by ref' }))).toEqual(times(5, () => 1));
  });

  it('if it was only ever timed beside other calls', () => {
    expect(playGrid({ memberMs: 10 }).pages(10, { otherCalls: 1 })).toEqual(times(10, () => 1));
  });
});

it('takes only spare slots', () => {
  const { load, page, pages } = playGrid({ memberMs: 10 });
  pages(5);
  const callsWith = (spareSlots) => ((load.spareSlots = spareSlots), page());
  expect([0, 1, 3, 7, 8, 32].map(callsWith)).toEqual([1, 1, 2, 4, 8, 8]);
});

it('ends its trials on a grid with one worker that is never left to it alone', () => {
  const { pages } = playGrid({ workers: 1 });
  pages(2);
  expect(pages(6, { otherCalls: 1 })).toEqual([8, 8, 1, 1, 1, 1]);
});

it('stops splitting within three pages when the grid loses its workers', () => {
  const { grid, pages } = playGrid();
  pages(10);
  grid.workers = 1;
  expect(pages(5)).toEqual([8, 8, 8, 1, 1]);
});

it('tries again now and then, and so notices a grid that has gained workers', () => {
  const { grid, pages } = playGrid({ workers: 1 });
  expect(pages(1000).filter((calls) => calls > 1)).toHaveLength(10);
  grid.workers = 8;
  expect(pages(210).at(-1)).toBe(8);
});
