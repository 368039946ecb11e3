import { expect, test } from 'vitest';
import { ERROR_CODES } from '../../src/index.js';
import { metric, serve } from '../server/serve.js';

test('every error code has a series from the start', async () => {
  const { origin } = await serve();
  for (const code of ERROR_CODES)
    expect(await metric(origin, `errors_total{code="${code}"}`)).toBe(0);
  const unknownWrites =
    'wapi_call_duration_seconds_count{effect="write",outcome="OUTCOME_UNKNOWN"}';
  expect(await metric(origin, unknownWrites)).toBe(0);
});
