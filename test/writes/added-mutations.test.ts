import { beforeEach, expect, it } from 'vitest';
import { writesIn } from '../support/seeds.js';
import { sharedDemo } from './grids.js';

let runs = 0;
const grid = sharedDemo({
  gateway: {
    objects: 'view',
    extendSchema(builder) {
      builder.mutationField('openTicket', (t) => t.int({ resolve: () => ++runs }));
    },
  },
});
const both = (directive: string) =>
  grid.run(
    `mutation ${directive} { before: openTicket createView(input: { name: "v" }) { view { name } } after: openTicket }`,
  );

beforeEach(() => {
  runs = 0;
});

it("refuses a team's own mutation under @atomic, and sends nothing", async () => {
  const { codes, calls } = await both('@atomic');
  expect([codes, calls, runs]).toEqual([
    ['BAD_USER_INPUT', 'ROLLED_BACK', 'BAD_USER_INPUT'],
    [],
    0,
  ]);
});

it('does not run it under @dryRun, and plans the rest', async () => {
  const { data, codes, calls } = await both('@dryRun');
  expect([codes, writesIn(calls), runs]).toEqual([['BAD_USER_INPUT', 'BAD_USER_INPUT'], [], 0]);
  expect(data.createView).toEqual({ view: { name: 'v' } });
});

it('runs it beside ours otherwise', async () => {
  expect((await both('')).data).toEqual({
    before: 1,
    createView: { view: { name: 'v' } },
    after: 2,
  });
});
