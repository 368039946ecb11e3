import { expect, it } from 'vitest';
import { startSimulator } from '../../src/simulator/index.js';
import { startGrid } from './start-grid.js';

it.each([
  [1, ['slow', 'quick']],
  [2, ['quick', 'slow']],
])('with %i at work, answers a slow call and a quick one as %j', async (workers, order) => {
  const grid = await startGrid({ workers, latencyMs: 1, memberLatencyMs: 400, recordCalls: true });
  const answered = [];
  const slow = grid.post('request', [{ method: 'GET', object: 'grid' }]);
  await expect.poll(() => grid.simulator.calls[0]?.user, { interval: 1 }).toBe('admin');
  await Promise.all([
    slow.then(() => answered.push('slow')),
    grid.get('grid').then(() => answered.push('quick')),
  ]);
  expect(answered).toEqual(order);
});

it.each([0, 1.5, NaN])('refuses %s workers', async (workers) => {
  await expect(startSimulator({ workers })).rejects.toThrow('workers must be a whole number');
});
