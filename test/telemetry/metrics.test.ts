import { expect, test } from 'vitest';
import { ERROR_CODES } from '../../src/index.js';
import { metric, newGrid, serve, VIEWS } from '../server/serve.js';

test('every error code has a series from the start', async () => {
  const { origin } = await serve();
  for (const code of ERROR_CODES)
    expect(await metric(origin, `errors_total{code="${code}"}`)).toBe(0);
  const unknownWrites =
    'wapi_call_duration_seconds_count{effect="write",outcome="OUTCOME_UNKNOWN"}';
  expect(await metric(origin, unknownWrites)).toBe(0);
});

test('what is learnt of the grid shows once it is known', async () => {
  const { origin, post } = await serve({ grid: await newGrid({ latencyMs: 5 }) });
  expect(await metric(origin, 'grid_parallel_gain')).toBeUndefined();
  const learnt = async () => {
    await post(VIEWS);
    return metric(origin, 'grid_call_seconds');
  };
  await expect.poll(learnt, { timeout: 30_000 }).toBeGreaterThan(0);
});
