import { expect, test } from 'vitest';
import { gatewayForTest } from '../support/gateway.js';
import { stoppedClock } from '../support/turns.js';

const LONG = `{ __typename } # ${'x'.repeat(10_000)}`;

/** Whether other work gets a turn between the validation of a query and its execution. */
async function isPaused(query) {
  let hadTurn, wasPaused;
  const plugin = {
    onValidate: () => () => void setImmediate(() => (hadTurn = true)),
    onExecute: () => void (wasPaused = hadTurn === true),
  };
  const { run } = await gatewayForTest({ gateway: { objects: 'view', plugins: [plugin] } });
  // Each look at the clock finds that a long step has passed.
  stoppedClock({ msALook: 100 });
  expect((await run(query)).data).toEqual({ __typename: 'Query' });
  return wasPaused;
}

test('a long request that is slow to check lets others go first', async () => {
  expect(await isPaused(LONG)).toBe(true);
});

test('a short request is never paused', async () => {
  expect(await isPaused('{ __typename }')).toBe(false);
});

test('a pause ends though another request does not', async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const plugin = { onParams: ({ params }) => (params.query.includes('held') ? held : undefined) };
  const { run } = await gatewayForTest({ gateway: { objects: 'view', plugins: [plugin] } });
  const other = run('{ held: __typename }');
  stoppedClock({ msALook: 20 });
  expect((await run(LONG)).data).toEqual({ __typename: 'Query' });
  release();
  expect((await other).data).toEqual({ held: 'Query' });
});
