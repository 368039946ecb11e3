import { expect, onTestFinished, test, vi } from 'vitest';
import { gatewayForTest } from '../support/gateway.js';

/** Whether other work gets a turn between the validation of a query and its execution. */
async function isPaused(query) {
  // Each look at the clock finds that a long step has passed.
  let now = performance.now();
  let hadTurn, wasPaused;
  const plugin = {
    onValidate: () => () => void setImmediate(() => (hadTurn = true)),
    onExecute: () => void (wasPaused = hadTurn === true),
  };
  const { run } = await gatewayForTest({ gateway: { objects: 'view', plugins: [plugin] } });
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
  onTestFinished(() => clock.mockRestore());
  expect((await run(query)).data).toEqual({ __typename: 'Query' });
  return wasPaused;
}

test('a long request that is slow to check lets others go first', async () => {
  expect(await isPaused(`{ __typename } # ${'x'.repeat(10_000)}`)).toBe(true);
});

test('a short request is never paused', async () => {
  expect(await isPaused('{ __typename }')).toBe(false);
});
