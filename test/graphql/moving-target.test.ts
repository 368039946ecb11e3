import { expect, it } from 'vitest';
import { idOf, writesIn } from '../support/seeds.js';
import { gatedDemo } from '../writes/grids.js';

const SEARCH = /^GET \S*\/network\?\S*comment=chosen/;
const disable = (where: string) => `mutation {
  updateNetwork(where: { ${where} }, expect: { disable: { eq: false } }, input: { disable: true }) { id }
}`;
const DISABLE_CHOSEN = disable('comment: { eq: "chosen" }');

/** Two networks, between which someone outside the gateway moves the comment "chosen". */
async function gridWithTwoNetworks() {
  const grid = await gatedDemo();
  const { seed, url, calls } = grid.simulator;
  const ids = [
    idOf(seed('network', { network: '172.20.0.0/24', comment: 'chosen' })),
    idOf(seed('network', { network: '172.20.1.0/24' })),
  ];
  async function choose(chosen: number) {
    for (const [index, id] of ids.entries()) {
      const response = await fetch(`${url}/wapi/v2.13.7/${id}`, {
        method: 'PUT',
        headers: {
          authorization: `Basic ${btoa('admin:infoblox')}`,
          'content-type': 'application/json',
        },
        body: JSON.stringify({ comment: index === chosen ? 'chosen' : '' }),
      });
      expect(await response.json()).toContain(id);
    }
  }
  const disabled = () =>
    writesIn(calls).flatMap(({ object, data }) => (data?.disable ? [object] : []));
  return { ...grid, ids, choose, disabled };
}

it('tests "expect" under the lock of the object that "where" has come to match', async () => {
  const grid = await gridWithTwoNetworks();
  const rivalsWrite = grid.hold(/^PUT /);
  const rival = grid.run(disable('network: { eq: "172.20.1.0/24" }'));
  await rivalsWrite.arrived;

  grid.hold(SEARCH).open();
  const lockedSearch = grid.hold(SEARCH);
  const late = grid.run(DISABLE_CHOSEN);
  await lockedSearch.arrived;
  await grid.choose(1);
  lockedSearch.open();
  await grid.letOthersRun();
  rivalsWrite.open();

  expect([(await rival).codes, (await late).codes]).toEqual([[], ['CONFLICT']]);
  expect(grid.disabled()).toEqual([grid.ids[1]]);
});

it('writes nothing when "where" matches another object each time that it has the lock', async () => {
  const grid = await gridWithTwoNetworks();
  for (const chosen of [0, 1, 0, 1]) {
    const search = grid.hold(SEARCH);
    void search.arrived.then(() => grid.choose(chosen)).finally(search.open);
  }
  expect((await grid.run(DISABLE_CHOSEN)).errors).toMatchObject([
    { message: expect.stringContaining('keep changing'), extensions: { code: 'CONFLICT' } },
  ]);
  expect(grid.disabled()).toEqual([]);
});
