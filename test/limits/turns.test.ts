import DataLoader from 'dataloader';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Pacer } from '../../src/planning/pacer.js';
import { RunningOperation } from '../../src/planning/running-operation.js';
import { seedHosts, smallGrid, writesIn } from '../support/seeds.js';
import { onEachTurn, slowField, stoppedClock } from '../support/turns.js';

const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const lookUps = (count, selection) =>
  `{ ${list(count, (n) => `a${n}: host(name: "h${n}.example.com") { ${selection} }`).join(' ')} }`;
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

async function gridOfHosts(count, gateway = {}) {
  const grid = await smallGrid({ gateway: { wapi: { batchSize: 250 }, ...gateway } });
  seedHosts(grid.simulator, count);
  // So that the login is no part of what is counted.
  await grid.data('{ views { nodes { name } } }');
  return grid;
}

/** The turns of the event loop that pass before the grid gets a request's first call. */
async function turnsOfPlanning(grid, query, variables) {
  stoppedClock({ msALook: 1 });
  const before = grid.simulator.calls.length;
  let turns = 0;
  onEachTurn(() => grid.simulator.calls.length === before && turns++);
  const answer = await grid.run(query, variables);
  return { ...answer, turns };
}

test('many results of one call are built over many turns, and their next reads stay together', async () => {
  const { extendSchema, rowsByTurn } = slowField('Host');
  const grid = await gridOfHosts(200, { extendSchema });
  const { data, calls } = await grid.run(lookUps(200, 'name slow parentZone { fqdn }'));
  expect(data.a199).toMatchObject({
    name: 'h199.example.com',
    parentZone: { fqdn: 'example.com' },
  });
  expect(sum(rowsByTurn)).toBe(200);
  expect(Math.max(...rowsByTurn)).toBeLessThan(30);
  expect(calls).toHaveLength(2);
});

test('another request is answered while those results are being built', async () => {
  const { extendSchema, rowsByTurn } = slowField('Host');
  const grid = await gridOfHosts(200, { extendSchema });
  let builtMeanwhile;
  onEachTurn(() => {
    if (sum(rowsByTurn) === 0) return;
    // It is refused in a step of its own, and so waits for no socket.
    builtMeanwhile ??= grid.run('{ node(id: "x") { id } }').then(() => sum(rowsByTurn));
  });
  await grid.data(lookUps(200, 'slow'));
  expect(await builtMeanwhile).toBeLessThan(100);
});

test.each(['nodes { name FIELDS }', 'edges { node { name FIELDS } }'])(
  'a wide page of %s is built in parts, in its order',
  async (selection) => {
    const { extendSchema, rowsByTurn } = slowField('Host');
    const grid = await gridOfHosts(200, { extendSchema });
    const page = async (fields) => {
      const { hosts } = await grid.data(
        `{ hosts(first: 200) { ${selection.replace('FIELDS', fields)} } }`,
      );
      return (hosts.nodes ?? hosts.edges.map(({ node }) => node)).map(({ name }) => name);
    };
    const wide = await page(`slow ${list(100, (n) => `a${n}: name`).join(' ')}`);
    expect(wide).toEqual(await page(''));
    expect(sum(rowsByTurn)).toBe(200);
    expect(Math.max(...rowsByTurn)).toBeLessThan(60);
  },
);

test('the steps of a transaction are planned over many turns, and read in one call', async () => {
  const grid = await gridOfHosts(200);
  const step = (n) =>
    `a${n}: updateHost(where: { name: { eq: "h${n}.example.com" } }, input: { comment: "x" }) { id }`;
  const query = `mutation @atomic { ${list(200, step).join(' ')} }`;
  const { errors, calls, turns } = await turnsOfPlanning(grid, query, {});
  expect(errors).toEqual([]);
  expect(calls.map(({ body }) => body.length)).toEqual([200, 200]);
  expect(writesIn(calls)).toHaveLength(200);
  expect(turns).toBeGreaterThan(100);
});

test.each([
  ['steps', (inputs) => inputs.map((input, n) => `a${n}: createTxtRecord(input: ${input}) { id }`)],
  ['items', (inputs) => `createTxtRecords(inputs: [${inputs}]) { __typename }`],
])('%s that need no read are planned over many turns too', async (_kind, fieldsOf) => {
  const grid = await gridOfHosts(0);
  const clock = stoppedClock();
  const plannedByTurn = [0];
  onEachTurn(() => plannedByTurn.push(0));
  // Planning a write begins with this check.
  const authorize = vi.spyOn(RunningOperation.prototype, 'authorize').mockImplementation(() => {
    clock.spend(1);
    plannedByTurn[plannedByTurn.length - 1] += 1;
  });
  onTestFinished(() => authorize.mockRestore());
  const inputs = list(200, (n) => `{ name: "t${n}.example.com", text: "x" }`);
  const { errors, calls } = await grid.run(`mutation @atomic { ${fieldsOf(inputs)} }`);
  expect([errors, calls.length, writesIn(calls).length]).toEqual([[], 1, 200]);
  expect(sum(plannedByTurn)).toBeGreaterThanOrEqual(200);
  expect(Math.max(...plannedByTurn)).toBeLessThan(30);
});

test('one long filter is parsed over many turns', async () => {
  const grid = await gridOfHosts(3);
  const or = list(1000, (n) => ({ name: { eq: `h${n + 1}.example.com` } }));
  const { data, turns } = await turnsOfPlanning(
    grid,
    'query ($where: HostWhere) { hosts(where: $where) { nodes { name } } }',
    { where: { not: { or } } },
  );
  expect(data.hosts.nodes).toEqual([{ name: 'h0.example.com' }]);
  expect(turns).toBeGreaterThan(100);
});

test("a DataLoader in a user's resolver gets the keys of a small operation together", async () => {
  const batches = [];
  const loader = new DataLoader(async (ids) => (batches.push(ids.length), ids.map(() => 1)));
  const extendSchema = (builder) =>
    builder.objectField('Host', 'own', (t) => t.int({ resolve: ({ id }) => loader.load(id) }));
  const grid = await gridOfHosts(50, { extendSchema });
  stoppedClock();
  await grid.data(lookUps(50, 'own'));
  expect(batches).toEqual([50]);
});

test("a group's reads wait for its quick members, and not for a long one", async () => {
  const clock = stoppedClock();
  const group = new Pacer();
  const done = { long: 0, quick: 0 };
  const steps = (name, count) => {
    const pacer = new Pacer(group);
    return list(count, () => pacer.turn().then(() => (clock.spend(5), done[name]++)));
  };
  const all = [...steps('long', 200), ...steps('quick', 10)];
  const atSending = await new Promise((resolve) => group.whenIdle(() => resolve({ ...done })));
  expect(atSending.quick).toBe(10);
  expect(atSending.long).toBeLessThan(50);
  await Promise.all(all);
});

test('two loaders that each wait for the last step both get it', async () => {
  const pacer = new Pacer();
  const order = [];
  const last = (name) => new Promise((resolve) => pacer.whenLast(() => resolve(order.push(name))));
  const steps = () =>
    pacer
      .turn()
      .then(() => pacer.turn())
      .then(() => order.push('step'));
  await Promise.all([last('loader'), last('loader'), steps()]);
  expect(order).toEqual(['step', 'loader', 'loader']);
});

test('the reads of a batch are in the order of the query, wherever the pauses fall', async () => {
  const grid = await gridOfHosts(3);
  const query = `{
    a: hosts(where: { name: { eq: "h0.example.com" }, comment: { eq: "a" } }) { nodes { name } }
    b: hosts(where: { name: { eq: "h1.example.com" } }) { nodes { name } }
  }`;
  stoppedClock({ msALook: 5 });
  const { calls } = await grid.run(query);
  expect(calls[0].body.map(({ data }) => data.name)).toEqual(['h0.example.com', 'h1.example.com']);
});
