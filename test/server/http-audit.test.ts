import { auditServer } from 'graphql-http';
import { expect, test } from 'vitest';
import { serve } from './serve.js';

test('all 61 checks of the GraphQL over HTTP audit pass', async () => {
  const { url } = await serve();
  const results = await auditServer({ url });
  const failed = results.filter(({ status }) => status !== 'ok');
  expect(failed.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
  expect(results).toHaveLength(61);
});
